#include "debug/symbols/name_table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "debug/symbols/hash.h"

enum { FIRST_CAPACITY = 64 };

struct NameSlot {
    const char *name;
    uint32_t length;
    uint32_t hash;
    uint32_t value;
};

static NameSlot make_key(const NameTable *table, const char *name, size_t length) {
    uint32_t hash = HASH_START;
    for (size_t i = 0; i < length; i++) {
        bool fold = table->ignore_case && name[i] >= 'A' && name[i] <= 'Z';
        hash = hash_byte(hash, fold ? name[i] - 'A' + 'a' : name[i]);
    }
    return (NameSlot){name, (uint32_t)length, hash, NO_INDEX};
}

// The slot that holds the key, or the empty one where it belongs.
static NameSlot *probe(const NameTable *table, const NameSlot *key) {
    for (size_t i = key->hash;; i++) {
        NameSlot *slot = &table->slots[i & (table->capacity - 1)];
        if (!slot->name)
            return slot;
        if (slot->hash == key->hash && slot->length == key->length &&
            (table->ignore_case ? strncasecmp : strncmp)(slot->name, key->name, key->length) == 0)
            return slot;
    }
}

static bool grow(NameTable *table) {
    NameTable grown = *table;
    grown.capacity = MAX(table->capacity * 2, FIRST_CAPACITY);
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].name)
            *probe(&grown, &table->slots[i]) = table->slots[i];
    free(table->slots);
    *table = grown;
    return true;
}

void name_table_free(NameTable *table) {
    free(table->slots);
    *table = (NameTable){.ignore_case = table->ignore_case};
}

uint32_t name_table_get(const NameTable *table, const char *name, size_t length) {
    if (table->count == 0)
        return NO_INDEX;
    NameSlot key = make_key(table, name, length);
    const NameSlot *slot = probe(table, &key);
    return slot->name ? slot->value : NO_INDEX;
}

uint32_t *name_table_at(NameTable *table, const char *name, size_t length) {
    if (table->count >= table->capacity / 2 && !grow(table))
        return NULL;
    NameSlot key = make_key(table, name, length);
    NameSlot *slot = probe(table, &key);
    if (!slot->name) {
        *slot = key;
        table->count++;
    }
    return &slot->value;
}
