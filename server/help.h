// --help and --version, written from the tables of commands, options and machines.
#pragma once

#include <stdio.h>

#include "server/command.h"

void help_print_overview(FILE *out, const Command *commands, size_t count);
void help_print_command(FILE *out, const Command *command);
void help_print_version(FILE *out);
