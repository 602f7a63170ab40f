# Completion for actorssd. In ~/.config/fish/config.fish: actorssd completion fish | source
function __actorssd_complete
    set -l line (commandline --current-process --cut-at-cursor)
    set -l candidates (actorssd completion fish --line "$line" 2>/dev/null)
    if set -q candidates[1]
        printf '%s\n' $candidates
    else
        set -l parts (commandline --current-token --cut-at-cursor | string match --regex '^(.*=|)(.*)$')
        for file in (__fish_complete_path $parts[3])
            printf '%s%s\n' "$parts[2]" $file
        end
    end
end
complete --command actorssd --no-files --arguments '(__actorssd_complete)'
