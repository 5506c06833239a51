// Runs a suite's cases on libuv's thread pool, and prints their results in the file's order.
#pragma once

#include "server/test/result.h"

// Set the first four fields and zero the rest.
typedef struct Runner {
    Suite *suite;
    TrialSettings *settings;
    SharedCoverage *coverage; // May be NULL.
    size_t jobs;

    Result *results; // One for each case.
    size_t totals[OUTCOME_COUNT];
    int signal_number; // The signal that cut the run short, or 0.
} Runner;

// Nothing may have used the thread pool yet. Free the runner even on failure.
bool runner_run(Runner *runner, Error *error);
void runner_free(Runner *runner);
