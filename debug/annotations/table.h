// A program's annotations, compiled and placed at their addresses.
#pragma once

#include "debug/annotations.h"
#include "debug/annotations/message.h"
#include "debug/expression.h"

typedef struct Annotation {
    AnnotationKind kind;
    const SourceFile *file;
    uint32_t line;
    char *group; // NULL for an assertion.
    char *text;
    bool is_on;
    size_t site_count;
} Annotation;

// One place where an annotation applies: there is one for each expansion of a macro.
typedef struct Site {
    Address address;
    size_t annotation;
    Expression *condition; // NULL for a logpoint, and for an assertion that always fails.
    Message *message;
    // A block instruction comes back to its own address, but is checked only as it starts.
    uint8_t repeat_length;    // 0 for any other instruction.
    uint64_t repeating_since; // NEVER unless it is under way.
} Site;

// All zeroes is an empty table.
typedef struct AnnotationTable {
    Annotation *items;
    size_t count, capacity;
    Site *sites; // Ordered by offset, whatever the bank, and then as they were written.
    size_t site_count, site_capacity;
} AnnotationTable;

// Reads the target's sources. One that cannot be used is left out, with a line in `warnings`.
void annotation_table_read(AnnotationTable *table, const Target *target, Buffer *warnings);
void annotation_table_free(AnnotationTable *table);

// The index of the first site at or after the offset.
size_t annotation_table_seek(const AnnotationTable *table, uint16_t offset);
