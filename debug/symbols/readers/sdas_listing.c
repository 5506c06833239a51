#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader sdas_listing_reader = {.title = "sdas_listing", .recognises = recognises};
