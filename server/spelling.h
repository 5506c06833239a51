// Finds the name that the user most likely meant.
#pragma once

#include "base/util.h"

// Set `typed`, zero the rest, and offer every right name.
typedef struct Spelling {
    const char *typed;
    const char *nearest; // NULL while nothing offered is close.
    size_t distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *name);
