// Works out pages for assemblers that know none, from where each line's bytes are in the output.
#pragma once

#include "debug/symbols/builder.h"

typedef enum Survival {
    SPAN_INTACT,
    SPAN_PATCHED, // Later lines wrote over some of its bytes.
    SPAN_GONE,    // A later line took its place, or it is padding that is not loaded.
} Survival;

// Bytes written to the output, or with size 0 a label.
typedef struct Span {
    uint32_t offset;
    uint32_t size;
    Location location;
    bool is_code;
    Survival survival;
} Span;

// Sets the page and the survival of each span. They come in the order that they were written.
void output_layout_resolve(Builder *builder, Span *spans, size_t count);
