// Walks a source in step with its trace, which says how every IF, macro and loop went.
//
// A match counts only once the next label, or the end, confirms it. After a mismatch the walk
// starts again at the next label that the source defines just once.
#pragma once

#include "debug/symbols/readers/pasmo_trace_source.h"

typedef struct PasmoMatch {
    size_t matched;    // How many events have a statement.
    size_t losses;     // How often the walk lost its place.
    uint32_t event;    // Where it first did so. It is the count of events if they ran out.
    uint32_t expected; // The statement that it had reached, or the count of them.
} PasmoMatch;

// Sets `statement_of` for each event, to NO_INDEX where it is not known.
PasmoMatch pasmo_match(Builder *builder, const PasmoTrace *trace, const PasmoSource *source,
                       uint32_t *statement_of);
