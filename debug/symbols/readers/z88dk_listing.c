#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader z88dk_listing_reader = {.title = "z88dk_listing", .recognises = recognises};
