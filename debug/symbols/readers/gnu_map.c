#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader gnu_map_reader = {.title = "gnu_map", .recognises = recognises};
