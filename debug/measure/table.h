// Rows of counters, found by a number. Rows stay in the order in which they were added.
#pragma once

#include "base/util.h"

// All zeroes but `row_size` is an empty table. A row is a struct that starts with its uint64_t key.
typedef struct Table {
    size_t row_size;
    size_t count;
    bool failed; // A row could not be added.
    uint8_t *rows;
    size_t capacity;
    uint32_t *slots; // A row's index plus one, or 0.
    size_t slot_count;
} Table;

void table_free(Table *table);

// NULL if there is no such row.
void *table_find(const Table *table, uint64_t key);

// Adds a zeroed row if there is none, which may move the others. NULL if there is no memory.
void *table_get(Table *table, uint64_t key);

static inline void *table_row(const Table *table, size_t index) {
    return table->rows + index * table->row_size;
}

static inline uint32_t table_index(const Table *table, const void *row) {
    return (uint32_t)((size_t)((const uint8_t *)row - table->rows) / table->row_size);
}
