#include "debug/symbols/output_layout.h"

#include <stdlib.h>

// Far beyond any machine's memory. It bounds the work that a damaged listing can ask for.
enum { MAX_OUTPUT_SIZE = 32 << 20 };

// The span whose place in the image is known: the one that holds the entry point or, failing that,
// the one that ends up first in the output.
static const Span *find_anchor(const Span *spans, size_t count, uint16_t entry, bool *is_entry) {
    const Span *anchor = NULL;
    *is_entry = false;
    for (const Span *span = spans; span < spans + count; span++) {
        bool has_entry = span->is_code && span->location.address == entry;
        if (span->size == 0 || (*is_entry && !has_entry))
            continue;
        if (!anchor || has_entry != *is_entry || span->offset <= anchor->offset) {
            anchor = span;
            *is_entry = has_entry;
        }
    }
    return anchor;
}

static void assign_pages(const Builder *builder, Span *spans, size_t count) {
    uint32_t page_size;
    Location entry = builder_entry(builder, &page_size);
    bool is_entry;
    const Span *anchor = find_anchor(spans, count, entry.address, &is_entry);
    int64_t skew = 0; // From an offset in the output to one in the pages.
    if (anchor)
        skew = (int64_t)(is_entry ? entry.page : 0) * page_size +
               anchor->location.address % page_size - anchor->offset;
    for (Span *span = spans; span < spans + count; span++) {
        int64_t position = span->offset + skew;
        bool in_place = position >= 0 && position % page_size == span->location.address % page_size;
        span->location.page = in_place ? (int)(position / page_size) : PAGE_ELSEWHERE;
        if (!in_place && builder_file_offset(builder, span->location.address) == span->offset)
            span->location.page = PAGE_NOT_GIVEN;
        span->survival = position < 0 && !span->is_code ? SPAN_GONE : SPAN_INTACT;
    }
}

// The size of the output if any of it may have been written twice, and otherwise 0.
static size_t rewritten_size(const Span *spans, size_t count) {
    uint64_t end = 0;
    uint64_t total = 0;
    bool went_back = false;
    for (const Span *span = spans; span < spans + count; span++) {
        if (span->size == 0)
            continue;
        went_back |= span->offset < end;
        end = MAX(end, (uint64_t)span->offset + span->size);
        total += span->size;
    }
    return went_back && MAX(end, total) <= MAX_OUTPUT_SIZE ? (size_t)end : 0;
}

static void find_overwritten(Builder *builder, Span *spans, size_t count) {
    size_t size = rewritten_size(spans, count);
    if (size == 0)
        return;
    // For each byte, one more than the address that its last writer gave it.
    uint32_t *written_as = calloc(size, sizeof *written_as);
    if (!written_as) {
        builder_out_of_memory(builder);
        return;
    }
    for (size_t i = count; i-- > 0;) {
        Span *span = &spans[i];
        for (uint32_t at = 0; at < span->size; at++) {
            uint32_t *byte = &written_as[span->offset + at];
            uint32_t own = (uint16_t)(span->location.address + at) + 1U;
            if (*byte == 0)
                *byte = own;
            else if (at == 0 && *byte != own) // Variables, laid out and then written over.
                span->location.page = PAGE_ELSEWHERE;
            else if (span->survival == SPAN_INTACT)
                span->survival = at == 0 ? SPAN_GONE : SPAN_PATCHED;
        }
    }
    free(written_as);
}

void output_layout_resolve(Builder *builder, Span *spans, size_t count) {
    if (count == 0)
        return;
    assign_pages(builder, spans, count);
    find_overwritten(builder, spans, count);
    // A label goes with the bytes that it stands before.
    for (size_t i = count; i-- > 1;) {
        Span *label = &spans[i - 1];
        if (label->size == 0 && label->offset == spans[i].offset &&
            label->location.address == spans[i].location.address)
            label->location.page = spans[i].location.page;
    }
}
