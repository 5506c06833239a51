// Reads a command's arguments against the tables of its own options and the machine options.
#pragma once

#include "server/command.h"

// `arguments` follow the command's name, end with NULL and must outlive `options`. Free the launch
// in `options` whether or not it succeeds.
bool command_line_parse(const Command *command, char **arguments, Options *options, Error *error);
