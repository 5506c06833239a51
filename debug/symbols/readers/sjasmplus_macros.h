// Finds the line of a macro's body that a row of a sjasmplus listing came from. The listing gives
// every row of an expansion the number of the outermost call, so the bodies are replayed.
#pragma once

#include "debug/symbols/readers/statement.h"

enum { MAX_MACRO_DEPTH = 64 };

typedef struct BodyRow {
    uint32_t file, line;
    Word mnemonic;
    bool repeats;    // Written as ".2 nop".
    bool ends_macro; // Stands for the ENDM.
} BodyRow;

// All zeroes but the builder is an empty set. The words that it is given must outlive it.
typedef struct Macros {
    Builder *builder;
    NameTable first_rows;
    BodyRow *rows;
    size_t row_count, row_capacity;
    bool is_defining;
    size_t next_rows[MAX_MACRO_DEPTH]; // For each expansion in progress.
    size_t depth;
} Macros;

void macros_free(Macros *macros);

void macros_begin_definition(Macros *macros, Word name);
void macros_add_row(Macros *macros, const Statement *statement, uint32_t file, uint32_t line);
void macros_end_definition(Macros *macros);

// Starts an expansion. False if no macro has the name.
bool macros_call(Macros *macros, Word name);

// Takes the next expanded row. NULL if it comes from no macro, as in a DUP outside one.
const BodyRow *macros_follow(Macros *macros, Word mnemonic);
