// A target that is driven through monitor commands. Each of these fails the test if it cannot work.
#pragma once

#include "debug/monitor.h"

// Assembles the source as NAME's stem and opens it, with the scratch folder as the root. NAME ends
// in .bin or .com.
Target *console_open(const char *machine, const char *name, const char *source);

// Runs to the next stop.
const Stop *console_run(Target *target, RunMode mode);

// Checks that the command prints exactly `expected`, or holds `part`, or fails with `part`.
void console_expect(Target *target, const char *line, const char *expected);
void console_expect_part(Target *target, const char *line, const char *part);
void console_expect_error(Target *target, const char *line, const char *part);
