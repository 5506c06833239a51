#include "machines/nc/firmware/misuse.h"

#include <stdarg.h>
#include <stdio.h>

void nc_misuse(Machine *machine, const char *rule, const char *format, ...) {
    if (machine->notice.kind != NOTICE_NONE)
        return;
    char details[sizeof machine->notice.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(details, sizeof details, format, arguments);
    va_end(arguments);
    machine_notify(machine, NOTICE_MISUSE, "%s: %s", rule, details);
}
