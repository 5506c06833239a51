// Works out which source line each row of a GNU as listing comes from.
//
// A row has a line number but no file, and nothing marks the end of an include. A row of a macro's
// expansion has only the number of the call.
#pragma once

#include "debug/symbols/readers/gnu_listing_row.h"

typedef struct GnuOrigins GnuOrigins;

typedef struct GnuLine {
    uint32_t file, line;
} GnuLine;

// NULL if there is no memory.
GnuOrigins *gnu_origins_create(Builder *builder, Word source);
void gnu_origins_free(GnuOrigins *origins);

// Takes every row in order. One that cannot be traced to a macro's body counts as the call's.
GnuLine gnu_origins_follow(GnuOrigins *origins, const GnuRow *row);

// Whether the last row is only being recorded, as part of a macro's or a loop's body.
bool gnu_origins_in_body(const GnuOrigins *origins);

// Whether lines of the source are missing just before the last row.
bool gnu_origins_skipped(const GnuOrigins *origins);
