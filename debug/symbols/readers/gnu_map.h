// Where GNU ld's map put each module's sections, for the listings that are read after it.
#pragma once

#include "base/buffer.h"
#include "debug/symbols/builder.h"
#include "debug/symbols/readers/assembly_words.h"

typedef enum GnuFate { GNU_NOT_IN_MAP, GNU_PLACED, GNU_DISCARDED } GnuFate;

typedef struct GnuPlacement {
    GnuFate fate;
    Location start;
    uint32_t size;
} GnuPlacement;

// Sets `module` to the map's name for the object that the listing being read belongs to. `source`
// is the file that it lists. False if no map has such an object.
bool gnu_map_find_module(Builder *builder, Word source, Buffer *module);
GnuPlacement gnu_map_find_section(Builder *builder, const Buffer *module, Word section);

// The place `offset` bytes further on, which may be in a later page.
Location gnu_location_add(Location start, uint32_t offset, uint32_t page_size);
