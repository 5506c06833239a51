// The commands that gdb's `monitor` and every other console share.
#pragma once

#include "debug/target.h"

// Runs one command line and appends what it prints, which is UTF-8 with no control characters but
// tabs and the newline that ends each line. Some print nothing. Breakpoints that it sets belong to
// `client`. Files are written only below the launch's root.
bool monitor_run(Target *target, const Client *client, const char *line, Buffer *output,
                 Error *error);

// The commands' names, for completion. NULL past the last.
const char *monitor_command_name(size_t index);

// What `regs` and `backtrace` print, for reports of a fault.
void monitor_append_registers(const Target *target, Buffer *output);
void monitor_append_backtrace(const Target *target, Buffer *output);
