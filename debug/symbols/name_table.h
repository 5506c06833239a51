// A hash table from names to numbers. All zeroes is an empty table that heeds case.
//
// It keeps pointers to the names, which must outlive it and need not end in a NUL.
#pragma once

#include "base/util.h"

#define NO_INDEX UINT32_MAX

typedef struct NameSlot NameSlot;

typedef struct NameTable {
    NameSlot *slots;
    size_t capacity;
    size_t count;
    bool ignore_case;
} NameTable;

void name_table_free(NameTable *table);

// NO_INDEX if the name is not there.
uint32_t name_table_get(const NameTable *table, const char *name, size_t length);

// Where the name's number is kept, until the next call. A new name starts with NO_INDEX. NULL if
// there is no memory.
uint32_t *name_table_at(NameTable *table, const char *name, size_t length);
