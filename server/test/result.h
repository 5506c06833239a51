// A case from its launch to its result. Any number may be under way at once, on any threads.
#pragma once

#include <uv.h>

#include "debug/measure/coverage.h"
#include "server/test/trial.h"

typedef enum Outcome {
    OUTCOME_SKIPPED, // A signal came first.
    OUTCOME_PASSED,
    OUTCOME_FAILED,
    OUTCOME_ERROR, // The case or its files are wrong.
    OUTCOME_COUNT,
} Outcome;

// The text is the program's in part, and must be made safe wherever it is shown.
typedef struct Result {
    Outcome outcome;
    uint64_t t_states;
    double seconds;  // Emulated.
    Buffer report;   // Lines, the first of which is the reason for a failure or an error.
    Buffer log;      // From log points and the firmware.
    Buffer warnings; // From loading.
} Result;

typedef struct SharedCoverage {
    Coverage sum;
    uv_mutex_t lock;
} SharedCoverage;

// Uses up the case's launch. `coverage` may be NULL, and `result` starts as all zeroes.
void result_obtain(Result *result, TestCase *test, const TrialSettings *settings,
                   SharedCoverage *coverage);
void result_free(Result *result);
