#include "debug/symbols/readers/z80asm_labels.h"

#include <stdlib.h>

#include "debug/symbols/readers/z80asm_expression.h"

enum { MAX_EQUATE_DEPTH = 32 };

void z80asm_labels_free(Z80asmLabels *labels) {
    free(labels->items);
    name_table_free(&labels->names);
}

static bool look_up(void *context, const char *name, size_t length, int32_t *value) {
    Z80asmLabels *labels = context;
    uint32_t index = name_table_get(&labels->names, name, length);
    if (index == NO_INDEX || !z80asm_labels_settle(labels, index))
        return false;
    *value = labels->items[index].value;
    return true;
}

bool z80asm_labels_evaluate(Z80asmLabels *labels, const char *text, uint16_t here, int32_t *value) {
    return z80asm_evaluate(text, &(Z80asmScope){look_up, labels, here}, value);
}

bool z80asm_labels_settle(Z80asmLabels *labels, size_t index) {
    Z80asmLabel *label = &labels->items[index];
    // Trying once for each new label also ends an equate that depends on itself.
    if (label->pending && label->tried != labels->count && labels->depth < MAX_EQUATE_DEPTH) {
        label->tried = (uint32_t)labels->count;
        labels->depth++;
        if (z80asm_labels_evaluate(labels, label->pending, label->here, &label->value))
            label->pending = NULL;
        labels->depth--;
    }
    return !label->pending;
}

void z80asm_labels_add(Z80asmLabels *labels, const char *name, size_t length, uint16_t here,
                       uint32_t span, const char *expression) {
    uint32_t *current = name_table_at(&labels->names, name, length);
    if (!current)
        builder_out_of_memory(labels->builder);
    if (!current || !builder_reserve(labels->builder, &labels->items, &labels->capacity,
                                     labels->count + 1, sizeof(Z80asmLabel)))
        return;
    uint32_t index = (uint32_t)labels->count++;
    labels->items[index] =
        (Z80asmLabel){name, length, here, expression, here, span, *current, labels->last_local, 0};
    *current = index;
    if (name[0] == '.')
        labels->last_local = index;
    z80asm_labels_settle(labels, index);
}

void z80asm_labels_end_scope(Z80asmLabels *labels, size_t first) {
    while (labels->last_local != NO_INDEX && labels->last_local >= first) {
        const Z80asmLabel *label = &labels->items[labels->last_local];
        z80asm_labels_settle(labels, labels->last_local);
        uint32_t *current = name_table_at(&labels->names, label->name, label->length);
        if (current)
            *current = label->hidden;
        else
            builder_out_of_memory(labels->builder);
        labels->last_local = label->previous_local;
    }
}
