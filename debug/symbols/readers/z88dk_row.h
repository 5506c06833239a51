// One row of a listing by z88dk's assembler, in any of its layouts:
//
//     "    12  0003  cd0000            call _main"   from version 2.3
//     "    12   000003 cd0000          call _main"   in 2.2, which also counts as new
//     "12    0003  CD 00 00        call _main"       before it
#pragma once

#include "debug/symbols/readers/statement.h"

enum { MAX_ROW_BYTES = 32 };

typedef struct Z88dkRow {
    bool has_line, has_offset;
    int32_t line;
    uint32_t offset; // From the start of the module's part of the section.
    uint8_t bytes[MAX_ROW_BYTES];
    size_t byte_count;
    const char *text;
} Z88dkRow;

// These read no further than a '\n'.
bool z88dk_parse_new_row(const char *text, Z88dkRow *row);
bool z88dk_parse_old_row(const char *text, Z88dkRow *row);

// Takes ".name" for a label too.
Statement z88dk_parse_statement(const char *text);

// A macro's bytes are all listed on its call, and are taken for code.
LineKind z88dk_statement_kind(const Statement *statement);

// True if the operands name anything but registers and conditions.
bool z88dk_uses_symbol(const char *operands);
