// Expressions as z80asm reads them. Its listing shows neither which way an `if` went nor where a
// `seek` led, so they have to be worked out again.
#pragma once

#include "base/util.h"

typedef struct Z80asmScope {
    // False if the label has no value yet.
    bool (*look_up)(void *context, const char *name, size_t length, int32_t *value);
    void *context;
    uint16_t here; // The value of `$`.
} Z80asmScope;

// The length of the label that starts `text`, or 0.
size_t z80asm_name_length(const char *text);

// Evaluates up to a comma, a comment or the end. False if the value cannot be known.
bool z80asm_evaluate(const char *text, const Z80asmScope *scope, int32_t *value);
