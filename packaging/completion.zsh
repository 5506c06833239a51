#compdef z80dbg
# Completion for z80dbg in zsh. It asks the program's --help, so it is never out of date.

setopt local_options extended_glob
local program=${~words[1]} line flag value text action
local -a specs commands machines match mbegin mend
local overview=$($program --help 2>/dev/null)
commands=(${(f)"$(sed -n '/^Commands:$/,/^$/s/^  \([^ ]*\) */\1:/p' <<<$overview)"})
machines=(${(f)"$(sed -n '/^Machines:$/,/^$/s/^  \([^ ]*\).*/\1/p' <<<$overview)"})

if ((CURRENT == 2)); then
    _describe command commands
    return
fi

for line in ${(f)"$($program $words[2] --help 2>/dev/null)"}; do
    [[ $line == (#b)'  '(--[a-z0-9-]##)' '(#c0,1)([^ ]#)' '#(*) ]] || continue
    flag=$match[1] value=$match[2] text=${match[3]//(#m)[\[\]\\]/\\$MATCH}
    case $flag:$value in
    --machine:*) action="($machines)" ;;
    *:[a-z0-9]##(\|[a-z0-9]##)##) action="(${value//\|/ })" ;;
    *:DIR) action='_files -/' ;;
    *:(FILE*|WHERE)) action=_files ;;
    *) action=' ' ;;
    esac
    specs+=("*${flag}${value:+=}[$text]${value:+:${value//:/\\:}:$action}")
done
shift words
((CURRENT--))
_arguments -S $specs '--help[List the options]' '*:file:_files'
