# Completion for actorssd. In ~/.bashrc: eval "$(actorssd completion bash)"
_actorssd() {
  local line=${COMP_LINE:0:COMP_POINT} candidate
  local word=${line##* }
  word=${word//[\'\"]/}
  # Bash replaces only what follows an equals sign, unless that is in quotes. That part is $2.
  local kept=${word%"$2"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("${candidate#"$kept"}")
  done < <(actorssd completion bash --line "$line" 2>/dev/null)
  if [[ ${COMPREPLY[0]-} == *[=.] ]]; then
    compopt -o nospace 2>/dev/null
  fi
}
complete -o default -F _actorssd actorssd
