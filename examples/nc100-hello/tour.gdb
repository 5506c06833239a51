# The session that `./dev demo` plays when there is no terminal.
set breakpoint pending off
set trace-commands on
monitor keys Hi!{stop}
step
x/5i $pc
tbreak new_line
continue
backtrace
info registers
break echo if $c == '!'
continue
monitor screen
continue
