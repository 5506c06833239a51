// Results as JUnit XML. Times are emulated, so the same tests give the same file.
#pragma once

#include "server/test/result.h"

// `results` has one entry for each case, and `totals` counts them by outcome.
void junit_write(const Suite *suite, const Result *results, const size_t totals[OUTCOME_COUNT],
                 Buffer *xml);
