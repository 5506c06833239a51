#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader noice_reader = {.title = "noice", .recognises = recognises};
