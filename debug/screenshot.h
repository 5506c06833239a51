// The machine's screen as a PNG.
#pragma once

#include "machines/machine.h"

bool screenshot_encode(const Machine *machine, Buffer *png, Error *error);
bool screenshot_save(const Machine *machine, const char *path, Error *error);
