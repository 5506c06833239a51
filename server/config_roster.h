// Starts the machines of a config file, and keeps them from writing over each other's files.
#pragma once

#include "server/config.h"
#include "server/roster.h"

// Takes over the launches. Clients reach only the files below `root`. Close the roster whether or
// not this succeeds.
bool config_open_roster(Config *config, uv_loop_t *loop, const char *root, Roster *roster,
                        Error *error);

// Closes every machine, even if one cannot write its files. False in that case, which is logged.
bool config_close_roster(Roster *roster);
