// A pasmo source as the assembler sees it: one list of statements, with the includes in place.
#pragma once

#include "debug/symbols/readers/pasmo_trace_events.h"

typedef struct PasmoStatement {
    PasmoKind kind;
    uint32_t file, line;
    uint32_t end; // The statement that ends the block or the branch that this one opens.
    Word label, word;
    const char *operands;
    bool is_parameter; // A macro's argument takes the place of `word`.
    bool is_in_block;  // Of MACRO, REPT or IRP.
} PasmoStatement;

typedef struct PasmoFile {
    Word name;
    uint32_t included_by;
    Buffer text;
    uint32_t number; // For the caller to fill in with the builder's.
} PasmoFile;

enum { PASMO_NAMED_TWICE = NO_INDEX - 1 };

typedef struct PasmoSource {
    PasmoFile *files;
    size_t file_count, file_capacity;
    PasmoStatement *statements;
    size_t count, capacity;
    NameTable labels, macros; // Each name's statement, or PASMO_NAMED_TWICE.
    Word missing;             // The first include that was not found.
} PasmoSource;

// False if the file is not found. `name` must outlive the source.
bool pasmo_source_load(Builder *builder, const char *name, PasmoSource *source);
void pasmo_source_free(PasmoSource *source);
