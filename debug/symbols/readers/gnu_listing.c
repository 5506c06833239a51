#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader gnu_listing_reader = {.title = "gnu_listing", .recognises = recognises};
