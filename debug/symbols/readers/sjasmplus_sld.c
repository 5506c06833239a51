#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader sjasmplus_sld_reader = {.title = "sjasmplus_sld", .recognises = recognises};
