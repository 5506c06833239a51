// What the command line asks for, and the table of the options that are not about the machine.
#pragma once

#include "debug/launch.h"
#include "rsp/session.h"
#include "server/endpoint.h"

// Emulated time. The limit keeps the count of T-states far inside 64 bits. A run is looked at by
// the emulated clock, so that it ends at the same T-state on every host.
enum { DEFAULT_SECONDS = 600, MAX_SECONDS = 1000000000, LOOKS_PER_SECOND = 10 };

typedef enum OptionGroup {
    FOR_SERVE = 1,
    FOR_GDB = 2,
    FOR_RUN = 4,
    FOR_DAP = 8,
    FOR_TEST = 16,
    FOR_MACHINE = FOR_SERVE | FOR_GDB | FOR_RUN, // These take a program and the machine options.
} OptionGroup;

// All zeroes is "nothing given". Apart from the launch, it borrows its strings.
typedef struct Options {
    Launch launch;
    bool has_launch; // A program or a machine option was given.
    bool help;
    bool version;
    uint64_t given;   // One bit for each option in the table.
    char **passed_on; // What follows "--", up to a NULL.

    bool has_gdb;
    bool gdb_on_stdio; // In place of the endpoint.
    Endpoint gdb;
    RspView gdb_view;
    bool has_dap;
    Endpoint dap;
    bool has_web;
    Endpoint web;
    const char *root;
    bool once;
    const char *ready_file;
    const char *config;

    double seconds;
    const char *until;
    const char *expect;
    const char *screenshot;
    const char *record;
    const char *coverage;
    const char *profile;

    const char *test_file;
    const char *junit;
    const char *failures;
    bool update_pictures;
    uint32_t jobs;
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

// NULL if there is none.
const Option *option_find(const char *flag);

// Sets an option that is on the command line, and remembers that it was.
bool option_give(Options *options, const Option *option, const char *value, Error *error);
bool option_was_given(const Options *options, const char *flag);
