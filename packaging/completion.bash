# shellcheck shell=bash
# Completion for z80dbg in bash. It asks the program's --help, so it is never out of date.

# _z80dbg_names PROGRAM HEADING
_z80dbg_names() {
    "$1" --help 2>/dev/null | sed -n "/^$2:\$/,/^\$/s/^  \([^ ]*\).*/\1/p"
}

_z80dbg() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 words='' help value
    COMPREPLY=()
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)); then
        words="$(_z80dbg_names "$program" Commands) --help --version"
    elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " != *" -- "* ]]; then
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
        value=$(awk -F '  +' -v flag="$previous" \
            '{ split($2, term, " ") } flag ~ /^-/ && term[1] == flag { print term[2] }' <<<"$help")
        if [[ $previous == --machine ]]; then
            words=$(_z80dbg_names "$program" Machines)
        elif [[ $value =~ ^[a-z0-9]+(\|[a-z0-9]+)+$ ]]; then
            words=${value//|/ }
        elif [[ $value == DIR ]]; then
            compopt -o dirnames +o default 2>/dev/null
        elif [[ -z $value && $word == -* ]]; then
            words="$(grep -oE '^  --[a-z0-9-]+' <<<"$help") --help"
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _z80dbg z80dbg
