// One line of an sdas listing, taken apart:
//
//       000027 CDr00r00         [17]  120 again:  call  _print
#pragma once

#include "debug/symbols/readers/sdld_link.h"

enum { SDAS_ROW_BYTES = 8 };

typedef struct SdasRow {
    uint32_t listed_at;
    uint32_t number; // In its file or macro. 0 for more bytes, or for a row under .nlist.
    uint32_t address;
    uint32_t value; // Of an equate or a condition.
    bool has_address, has_value, has_marks;
    uint8_t byte_count;
    uint8_t bytes[SDAS_ROW_BYTES];
    bool marked[SDAS_ROW_BYTES]; // As relocatable, which takes -f or -ff.
    const char *text;            // The source line.
    Word operation;              // The first word after any labels.
    const char *operands;

    // sdas_trace_origins() fills these in.
    uint32_t file, line;
    bool is_assembled; // Not in a macro's definition or a false condition.
    bool expands;      // It calls a macro.

    // sdas_place_rows() fills these in.
    Word area;
    uint32_t size; // With the rows that continue it, or what it reserves.
} SdasRow;

// The line ends at a NUL or a newline. A blank line is not a row.
bool sdas_parse_row(const char *line, SdasRow *row);

// Takes the name that starts `*rest`, which may be empty.
Word sdas_next_name(const char **rest);

// Takes the next `name:` or `name::`. False if there is none.
bool sdas_next_label(const char **rest, Word *name, bool *is_global);
