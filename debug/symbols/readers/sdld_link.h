// What SDCC's linker did, as its .map and .noi tell the listings that are read after them.
//
// Values are the linker's own: an address, with a bank's number in bits 16 to 23.
#pragma once

#include "debug/symbols/builder.h"

// A map cuts names to these widths.
enum { SDLD_NARROW_NAME = 9, SDLD_WIDE_NAME = 32 };

typedef struct Word {
    const char *text;
    size_t length;
} Word;

// Takes the next run of non-blanks from a line. It is empty at the end.
Word word_next(const char **rest);
bool word_is(Word word, const char *text); // Ignores case.
bool word_hex(Word word, uint32_t *value); // Bare digits.
Word word_stem(const char *path);          // The base name, without its extension.

typedef enum LinkFact {
    LINK_GLOBAL,       // The value of a global.
    LINK_CUT_GLOBAL,   // Likewise, under a name that may have been cut short.
    LINK_AREA_START,   // Of the whole area.
    LINK_AREA_SIZE,    // Likewise.
    LINK_MODULE_START, // Where one module's part of an area starts. Modules go by file stem.
} LinkFact;

// `module` is empty but for LINK_MODULE_START. A fact that is given two values is not found.
void sdld_record(Builder *builder, LinkFact fact, Word module, Word name, uint32_t value);
bool sdld_look_up(Builder *builder, LinkFact fact, Word module, Word name, uint32_t *value);

Location sdld_location(uint32_t value);

// Names that the tools make up to carry debug records, such as "C$main.c$12$1_0$3" or "crt0.14".
bool sdld_is_record(Word name);

// The role of a label in this area.
Role sdld_label_role(Word area);

// Passes over the names of records.
void sdld_add_symbol(Builder *builder, Word name, Role role, uint32_t value);
