// One row of a GNU as listing, taken apart.
#pragma once

#include "debug/symbols/builder.h"
#include "debug/symbols/readers/assembly_words.h"

enum { GNU_ROW_BYTES = 32 };

typedef enum GnuOperation {
    GNU_NOTHING,
    GNU_INSTRUCTION,
    GNU_DATA,
    GNU_SPACE,
    GNU_SECTION,
    GNU_INCLUDE,
    GNU_IF,
    GNU_ELSE,
    GNU_ENDIF,
    GNU_MACRO,
    GNU_LOOP,
    GNU_END_BLOCK,
    GNU_UNKNOWN, // A macro's call, or a directive that is of no interest.
} GnuOperation;

typedef struct GnuRow {
    uint32_t listed_at;
    uint32_t line;
    uint32_t depth; // Of macro expansion.
    bool has_offset;
    uint32_t offset; // In a section that the row does not name.
    uint8_t bytes[GNU_ROW_BYTES];
    uint32_t byte_count; // It may exceed what `bytes` holds.
    const char *text;
    bool is_cut; // The text is as long as a listing allows, so its end may be missing.

    // gnu_row_split() sets these.
    Word label, word;
    const char *operands;
    GnuOperation operation;
} GnuRow;

// False if the line is not a row. A row with bytes but no offset goes on from the one before.
bool gnu_row_parse(const char *line, GnuRow *row);

// `in_comment` carries a /* comment */ from row to row.
void gnu_row_split(GnuRow *row, bool *in_comment);

// How many of the row's first bytes the linker cannot have changed.
size_t gnu_row_fixed_bytes(const GnuRow *row);
