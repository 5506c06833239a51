#include "debug/symbols/reader.h"

static bool recognises(const char *text) {
    (void)text;
    return false;
}

const Reader pasmo_trace_reader = {.title = "pasmo_trace", .recognises = recognises};
