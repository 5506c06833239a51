// The machine options: one table for the command line and for every file and protocol that
// starts a machine.
#pragma once

#include "machines/config.h"

typedef struct TextList {
    char **items;
    size_t count, capacity;
} TextList;

typedef enum Speed { SPEED_DEFAULT, SPEED_REAL, SPEED_MAX } Speed;

// All zeroes is "nothing given". It owns its strings.
typedef struct Launch {
    char *program;
    char *machine;
    char *rom;
    bool has_load_at;
    uint16_t load_at;
    TextList symbols;
    TextList source_folders;
    char *keys;
    char *serial; // The server connects these three.
    char *printer;
    char *sound;
    char *clock; // Checked when set. NULL is 1992-09-01T12:00:00; "now" is the host's local time.
    Speed speed;
    char *disk;
    char *files;
    bool write_back;
    char *replay;     // With it, the program is only where symbols are looked for.
    bool has_history; // Otherwise it has the default budget.
    uint32_t history_mib;
    TextList setting_flags; // Machines' own options, and their values.
    TextList setting_values;

    // These are not options.
    bool keeps_all_events; // For a recording, whatever the budget for history.
    char *root;            // When set, clients reach only the files below it.
    bool is_remote;        // The paths above came from such a client, not from the command line.
    // Told before a wait that `warnings` would explain too late. May be NULL.
    void (*announce)(const char *line);
} Launch;

typedef MachineOption LaunchOption;

// Those of every machine, then each machine's own. NULL past the last. The program is not one.
const LaunchOption *launch_option_at(size_t index);
bool launch_set(Launch *launch, const LaunchOption *option, const char *value, Error *error);

// The value of a machine's own option, or NULL if it was not given.
const char *launch_setting(const Launch *launch, const char *flag);

bool launch_set_program(Launch *launch, const char *path, Error *error);
bool launch_set_root(Launch *launch, const char *folder, Error *error);

// The folder that the launch's own paths must lie below, or NULL if they may be anywhere.
const char *launch_confinement(const Launch *launch);

// Fails if writing to the path would destroy one of the launch's own files.
bool launch_check_output(const Launch *launch, const char *path, Error *error);

DateTime launch_start_time(const Launch *launch);
void launch_free(Launch *launch);
