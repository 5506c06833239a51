// Works out which source line each row of an sdas listing came from.
//
// The listing does not name its source, and nothing marks the end of an include or of a macro's
// expansion: the numbers just resume. So the sources' text decides wherever it can be read.
#pragma once

#include "debug/symbols/readers/sdas_row.h"

// Sets `is_assembled` and `expands`, and if `with_sources`, also `file` and `line`.
void sdas_trace_origins(Builder *builder, SdasRow *rows, size_t count, bool with_sources);
