// What the command line asks for, and the table of the options that are not about the machine.
#pragma once

#include "debug/launch.h"
#include "rsp/session.h"
#include "server/endpoint.h"

typedef enum OptionGroup {
    FOR_SERVE = 1,
    FOR_GDB = 2,
    FOR_RUN = 4,
    FOR_DAP = 8,
    FOR_MACHINE = FOR_SERVE | FOR_GDB | FOR_RUN, // These take a program and the machine options.
} OptionGroup;

// All zeroes is "nothing given". Apart from the launch, it borrows its strings.
typedef struct Options {
    Launch launch;
    bool has_launch; // A program or a machine option was given.
    bool help;
    bool version;
    char **passed_on; // What follows "--", up to a NULL.

    bool has_gdb;
    Endpoint gdb;
    RspView gdb_view;
    bool has_dap;
    Endpoint dap;
    const char *root;
    bool once;
    const char *ready_file;

    double seconds;
    const char *until;
    const char *expect;
    const char *screenshot;
    const char *record;
    const char *coverage;
    const char *profile;
} Options;

typedef struct Option {
    const char *flag;
    const char *value_name; // NULL for a switch.
    unsigned groups;        // The commands that take it.
    const char *help;
    bool (*set)(Options *options, const char *value, Error *error);
} Option;

// NULL past the last.
const Option *option_at(size_t index);
