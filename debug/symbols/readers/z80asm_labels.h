// The labels and equates of a z80asm listing, with the values and scopes that the assembler saw.
// Names and expressions point into the listing's text.
#pragma once

#include "debug/symbols/builder.h"

typedef struct Z80asmLabel {
    const char *name;
    size_t length;
    int32_t value;
    const char *pending; // The expression of an equate that waits for a later label.
    uint16_t here;
    uint32_t span;   // The reader's number for a label's place; NO_INDEX for an equate.
    uint32_t hidden; // The label of the same name that this one hides.
    uint32_t previous_local;
    uint32_t tried; // When `pending` was last tried, as the number of labels then.
} Z80asmLabel;

typedef struct Z80asmLabels {
    Builder *builder;
    Z80asmLabel *items;
    size_t count, capacity;
    NameTable names;
    uint32_t last_local; // Starts as NO_INDEX.
    unsigned depth;
} Z80asmLabels;

void z80asm_labels_free(Z80asmLabels *labels);
void z80asm_labels_add(Z80asmLabels *labels, const char *name, size_t length, uint16_t here,
                       uint32_t span, const char *expression);

// Forgets the local labels from number `first` on, at the end of their file or macro.
void z80asm_labels_end_scope(Z80asmLabels *labels, size_t first);

bool z80asm_labels_evaluate(Z80asmLabels *labels, const char *text, uint16_t here, int32_t *value);

// True if the label has a value, or can be given one now.
bool z80asm_labels_settle(Z80asmLabels *labels, size_t index);
