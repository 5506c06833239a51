#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader sjasmplus_listing_reader = {.title = "sjasmplus_listing", .recognises = recognises};
