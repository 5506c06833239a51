// Which lines, routines and branches ran.
//
// A CoverageRun counts by address while one program runs. A Coverage holds counts by source line,
// owns its names, and sums any number of runs, of the same program or of others.
#pragma once

#include "debug/measure/table.h"
#include "debug/tracer.h"

// It must not move, and borrows from the target's debug information, so a reload ends its use.
typedef struct CoverageRun {
    Tracer tracer; // For target_add_tracer().
    Table instructions;
} CoverageRun;

typedef enum CoverageKind { COVERAGE_ROUTINE, COVERAGE_LINE, COVERAGE_BRANCH } CoverageKind;

typedef struct CoverageCount {
    const char *path;
    uint32_t line;
    CoverageKind kind;
    const char *name; // A routine's, and otherwise "".
    uint32_t branch;  // Two for each of the line's conditional instructions: taken, then not.
    uint64_t count;
} CoverageCount;

// All zeroes is empty.
typedef struct Coverage {
    CoverageCount *counts; // Ordered by their fields, with no two for the same thing.
    size_t count, capacity;
    char **names;
    size_t name_count, name_capacity;
} Coverage;

void coverage_run_init(CoverageRun *run);
void coverage_run_free(CoverageRun *run);

// Adds every line of the target's code, whether it ran or not. On failure no count changes.
bool coverage_add(Coverage *coverage, const CoverageRun *run, const Target *target, Error *error);
void coverage_free(Coverage *coverage);

void coverage_write_lcov(const Coverage *coverage, Buffer *out);
