#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader sdcc_cdb_reader = {.title = "sdcc_cdb", .recognises = recognises};
