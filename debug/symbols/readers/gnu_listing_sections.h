// The sections of a GNU as listing: which one a row is in, and where the map put it.
#pragma once

#include "debug/symbols/readers/gnu_listing_row.h"
#include "debug/symbols/readers/gnu_map.h"

enum { GNU_SECTION_STACK = 32 };

typedef struct GnuSection {
    Word name;
    GnuPlacement placement;
    uint32_t next;    // The offset after the last bytes that were listed.
    bool may_be_more; // Bytes that were not listed may have followed those.
    bool was_warned_of;
    // The last row with bytes, held back until the next one shows its size.
    bool has_held;
    GnuRow held;
    LineFact held_fact;
} GnuSection;

typedef struct GnuSections {
    Builder *builder;
    Buffer module;
    bool is_in_map;
    uint32_t page_size;
    GnuSection *items;
    size_t count, capacity;
    NameTable numbers;
    uint32_t current, previous;
    uint32_t stack[GNU_SECTION_STACK];
    size_t stack_depth;
    bool is_in_doubt; // A switch may have been hidden, or shown but not assembled.
} GnuSections;

// False if there is no memory. It is closed either way.
bool gnu_sections_open(GnuSections *sections, Builder *builder, Word source);
// Reports the rows that are still held.
void gnu_sections_close(GnuSections *sections);

// Follows a row whose operation is GNU_SECTION.
void gnu_sections_switch(GnuSections *sections, const GnuRow *row);

// Reports a row with bytes, whose source `fact` gives. It settles which section is current.
void gnu_sections_add_row(GnuSections *sections, const GnuRow *row, LineFact fact);

// The section's number, or NO_INDEX if there is no memory.
uint32_t gnu_sections_find(GnuSections *sections, Word name);

// False if the section has no place.
bool gnu_sections_locate(const GnuSections *sections, uint32_t number, uint32_t offset,
                         Location *location);
