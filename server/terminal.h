// Terminals that carry a serial port's bytes unchanged: no echo, editing or translation.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

// Makes a pseudo-terminal and appends the path that other programs open. Keeping `slave` open
// stops `master` from hanging up between them.
bool terminal_create(int *master, int *slave, Buffer *path, Error *error);

// Opens a terminal device, keeping its speed. Returns -1 if `path` is not one that can be opened.
int terminal_open(const char *path);
