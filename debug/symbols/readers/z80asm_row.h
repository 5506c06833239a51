// One row of a z80asm listing, taken apart:
//
//     c01d .. 00<tabs>greeting: db "hello",0
//
// In place of bytes it has ".." for a string of any length, and "00..." or "0xff..." for space.
#pragma once

#include "base/util.h"

typedef enum Z80asmCommand {
    COMMAND_NONE,
    COMMAND_OTHER, // An instruction, or a macro's name.
    COMMAND_DATA,
    COMMAND_SPACE,
    COMMAND_ELSE,
    COMMAND_END,
    COMMAND_ENDIF,
    COMMAND_ENDM,
    COMMAND_EQU,
    COMMAND_IF,
    COMMAND_INCBIN,
    COMMAND_INCLUDE,
    COMMAND_MACRO,
    COMMAND_ORG,
    COMMAND_SEEK,
} Z80asmCommand;

typedef struct Z80asmRow {
    uint16_t address;
    bool has_output;
    const uint8_t *bytes; // Those before the first string.
    size_t byte_count;
    const char *other_output; // The output from there on.
    const char *source;       // NULL in the last row, which is only an address.
    const char *label;
    size_t label_length;
    const char *word;
    size_t word_length;
    Z80asmCommand command;
    const char *operands;
} Z80asmRow;

// False if the text is not a row. The bytes are stored in the text, over their digits.
bool z80asm_parse_row(char *text, Z80asmRow *row);

// Extends a data row's bytes with its strings, as far as their bytes are beyond doubt. They are
// stored over the operands, which must not be used afterwards.
void z80asm_decode_strings(Z80asmRow *row);

// The file that an `include` or `incbin` names, between quotes that may be any character.
const char *z80asm_quoted_name(const Z80asmRow *row, size_t *length);
