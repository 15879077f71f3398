# Completion for stacc and staccc. The flags and their values come from the tool's own help.
# shellcheck shell=bash

_stacc() {
  local tool=${1/#\~/$HOME} word=$2 previous=$3 choices
  # bash splits --emit=ir into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $word == = ]] && word=

  case $previous:$word in
  --lang:* | --emit:* | --depfile-format:*)
    choices=$("$tool" --help | sed -n "/^  $previous /{/: /!n; s/.*: //; s/,\| or / /gp}")
    ;;
  --disable:*)
    # The tool lists them when it is given one that it does not know. The last of a list is completed.
    choices=$("$tool" --disable '?' 2>&1 | sed -n 's/.* is none of: //; T; s/,//g; p')
    mapfile -t COMPREPLY < <(compgen -P "${word%"${word##*,}"}" -W "all $choices" -- "${word##*,}")
    return
    ;;
  --cpu:*) choices=native ;;
  -e:*)
    compopt +o default 2>/dev/null
    return
    ;;
  *:-*)
    choices=$("$tool" --help | awk '/^  -/ { gsub(",", " ", $1); sub(/^-O$/, "-O0 -O1 -O2 -O3", $1); print $1 }')
    ;;
  *) return ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _stacc stacc staccc
