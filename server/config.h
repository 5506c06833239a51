// The file of `serve --config`: which machines to host, and where each is reached.
#pragma once

#include "server/json_file.h"
#include "server/options.h"

enum { MAX_CONFIG_MACHINES = 4096, MAX_MACHINE_NAME = 64 };

typedef struct MachinePlan {
    const cJSON *entry;
    const char *name;
    Launch launch;
    bool has_gdb;
    Endpoint gdb;
    RspView gdb_view;
    struct MachinePlan *joined; // The machine at the other end of its serial cable, or NULL.
} MachinePlan;

typedef struct Config {
    JsonFile file;
    MachinePlan *machines;
    size_t count;
    Buffer root;
} Config;

// Reads the file that `options` names. What it says of the whole server goes into `options`, which
// then borrows from the config. Close it whether or not this succeeds.
bool config_open(Config *config, Options *options, Error *error);
void config_close(Config *config);

// Puts the place and the name of a machine before the message.
void config_blame(const Config *config, size_t index, Error *error);
