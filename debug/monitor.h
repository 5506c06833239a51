// The commands that gdb's `monitor` and every other console share.
#pragma once

#include "debug/target.h"

// Runs one command line and appends what it prints, which is UTF-8 and ends in a newline.
// Breakpoints that it sets belong to `client`. Files are written only below the launch's root.
bool monitor_run(Target *target, const Client *client, const char *line, Buffer *output,
                 Error *error);
