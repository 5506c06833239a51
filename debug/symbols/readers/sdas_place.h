// Turns the offsets of an sdas listing into the addresses that the linker chose.
#pragma once

#include "debug/symbols/readers/sdas_row.h"

// Afterwards a row has an address only if it is final, and `area` is set. Rows in a relocated
// listing (.rst) keep theirs. Returns the first row that makes bytes and cannot be placed, or NULL.
const SdasRow *sdas_place_rows(Builder *builder, SdasRow *rows, size_t count, bool is_relocated);

// True if the row is a `.ds` or the like.
bool sdas_reserves_space(const SdasRow *row);
