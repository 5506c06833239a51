#include "debug/measure/table.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_SLOT_COUNT = 256 };

#define GOLDEN_RATIO_MULTIPLIER 0x9e3779b97f4a7c15U

void table_free(Table *table) {
    free(table->rows);
    free(table->slots);
    *table = (Table){.row_size = table->row_size};
}

static uint64_t key_at(const Table *table, size_t index) {
    return *(const uint64_t *)table_row(table, index);
}

// The slot that holds the key, or the free one where it belongs.
static uint32_t *find_slot(const Table *table, uint64_t key) {
    size_t at = (size_t)(key * GOLDEN_RATIO_MULTIPLIER >> 32);
    for (;; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (*slot == 0 || key_at(table, *slot - 1) == key)
            return slot;
    }
}

void *table_find(const Table *table, uint64_t key) {
    uint32_t found = table->count > 0 ? *find_slot(table, key) : 0;
    return found ? table_row(table, found - 1) : NULL;
}

static bool make_room(Table *table) {
    if (!array_reserve(&table->rows, &table->capacity, table->count + 1, table->row_size))
        return false;
    if (table->count < table->slot_count / 2)
        return true;
    size_t slot_count = MAX(FIRST_SLOT_COUNT, table->slot_count * 2);
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (uint32_t i = 0; i < table->count; i++)
        *find_slot(table, key_at(table, i)) = i + 1;
    return true;
}

void *table_get(Table *table, uint64_t key) {
    void *row = table_find(table, key);
    if (row)
        return row;
    if (!make_room(table)) {
        table->failed = true;
        return NULL;
    }
    row = table_row(table, table->count);
    memset(row, 0, table->row_size);
    memcpy(row, &key, sizeof key);
    *find_slot(table, key) = (uint32_t)++table->count;
    return row;
}
