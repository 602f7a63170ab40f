# Completion for actorssd. In ~/.config/fish/config.fish: actorssd completion fish | source
function __actorssd_complete
    set -l line (commandline --current-process --cut-at-cursor)
    set -l candidates (actorssd completion fish --line "$line" 2>/dev/null)
    if set -q candidates[1]
        printf '%s\n' $candidates
    else
        __fish_complete_path (commandline --current-token --cut-at-cursor)
    end
end
complete --command actorssd --no-files --arguments '(__actorssd_complete)'
