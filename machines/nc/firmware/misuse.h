// Telling the user that a program has broken one of the firmware's rules.
#pragma once

#include "machines/machine.h"

// Raises NOTICE_MISUSE as "rule: details". `rule` is a short name such as "bad-handle", and the
// details give the value. The routine then goes on as best it can. An earlier notice is kept.
void nc_misuse(Machine *machine, const char *rule, const char *format, ...) PRINTF_LIKE(3);
