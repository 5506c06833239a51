#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader sdld_map_reader = {.title = "sdld_map", .recognises = recognises};
