# Completion for actorssd. In ~/.zshrc, after compinit: eval "$(actorssd completion zsh)"
_actorssd() {
  local -a candidates
  candidates=(${(f)"$(actorssd completion zsh --line "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
  if (( ! $#candidates )); then
    compset -P '*='
    _files
    return
  fi
  compadd -S '' -- ${(M)candidates:#*[=.]}
  compadd -- ${candidates:#*[=.]}
}
compdef _actorssd actorssd
