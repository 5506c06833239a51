// The commands of the program, and the statuses that they end with.
#pragma once

#include "server/options.h"

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_CHECK_FAILED = 1, // Or the program faulted.
    EXIT_BAD_INPUT = 2,
    EXIT_TIMED_OUT = 124,
    EXIT_SIGNAL_BASE = 128, // Plus the signal's number, as shells report it.
} ExitStatus;

typedef struct Command {
    const char *name;
    OptionGroup group;
    const char *summary;
    const char *details;   // The paragraph in its own --help.
    const char *passes_on; // What may follow "--", or NULL if only the program may.
    int (*run)(Options *options);
} Command;

// Each takes over the launch in `options`, reports its own failures and returns an exit status.
int command_serve(Options *options);
int command_gdb(Options *options);
int command_dap(Options *options);
int command_run(Options *options);
int command_test(Options *options);
