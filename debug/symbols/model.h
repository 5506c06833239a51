// The inside of a DebugInfo, for the code that fills it. Readers use builder.h instead.
#pragma once

#include "debug/symbols/c_model.h"
#include "debug/symbols/name_table.h"

// The addresses that one symbol or line covers.
typedef struct Extent {
    Address address;
    uint32_t size;
    uint32_t index;
} Extent;

typedef struct Extents {
    Extent *items; // Ordered by address.
    size_t count;
} Extents;

typedef struct StringBlock StringBlock;

struct DebugInfo {
    Symbol *symbols; // At one address, the symbol that best names it comes first.
    size_t symbol_count;
    SourceLine *lines;
    size_t line_count;
    SourceFile *files;
    size_t file_count;
    StringBlock *strings;
    CUnit *c_units;
    CType *c_types; // The newest is last.
    size_t c_type_count;

    // The rest is made by model_index().
    Extents symbol_extents;
    Extents routine_extents;
    Extents line_extents;
    SourceLine *code_lines; // Ordered by file, line and address.
    size_t code_line_count;
    NameTable exact_names;
    NameTable folded_names;
};

// A copy that lives as long as the model, or NULL if there is no memory.
const char *model_keep_string(DebugInfo *info, const char *text, size_t length);

// Zeroed memory that lives as long as the model, or NULL if there is none.
void *model_allocate(DebugInfo *info, size_t size);

// Prepares for queries, once the arrays are complete. False if there is no memory.
bool model_index(DebugInfo *info);

// For qsort(): negative, zero or positive.
static inline int compare_numbers(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

// Like qsort(), but quick on an array that is in order already, as most toolchain output is.
void sort_array(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
