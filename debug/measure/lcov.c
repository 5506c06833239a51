// LCOV's trace file: one record for each source file.
#include <inttypes.h>

#include "debug/measure/coverage.h"

typedef struct Section {
    CoverageKind kind;
    const char *found_key, *hit_key;
} Section;

static const Section sections[] = {
    {COVERAGE_ROUTINE, "FNF", "FNH"},
    {COVERAGE_BRANCH, "BRF", "BRH"},
    {COVERAGE_LINE, "LF", "LH"},
};

static void write_count(const CoverageCount *count, bool line_ran, Buffer *out) {
    switch (count->kind) {
    case COVERAGE_ROUTINE:
        buffer_printf(out, "FN:%" PRIu32 ",%s\nFNDA:%" PRIu64 ",%s\n", count->line, count->name,
                      count->count, count->name);
        break;
    case COVERAGE_LINE:
        buffer_printf(out, "DA:%" PRIu32 ",%" PRIu64 "\n", count->line, count->count);
        break;
    case COVERAGE_BRANCH:
        buffer_printf(out, "BRDA:%" PRIu32 ",0,%" PRIu32 ",", count->line, count->branch);
        if (line_ran)
            buffer_printf(out, "%" PRIu64 "\n", count->count);
        else
            buffer_append_text(out, "-\n");
        break;
    }
}

static void write_section(const Section *section, const CoverageCount *counts, size_t size,
                          Buffer *out) {
    size_t found = 0, hit = 0;
    bool line_ran = false;
    for (const CoverageCount *count = counts; count && count < counts + size; count++) {
        if (count->kind == COVERAGE_LINE)
            line_ran = count->count > 0;
        if (count->kind != section->kind)
            continue;
        write_count(count, line_ran, out);
        found++;
        hit += count->count > 0;
    }
    buffer_printf(out, "%s:%zu\n%s:%zu\n", section->found_key, found, section->hit_key, hit);
}

void coverage_write_lcov(const Coverage *coverage, Buffer *out) {
    for (size_t start = 0, end = 0; start < coverage->count; start = end) {
        const CoverageCount *first = &coverage->counts[start];
        while (end < coverage->count && coverage->counts[end].path == first->path)
            end++;
        buffer_printf(out, "TN:\nSF:%s\n", first->path);
        for (size_t i = 0; i < COUNT_OF(sections); i++)
            write_section(&sections[i], first, end - start, out);
        buffer_append_text(out, "end_of_record\n");
    }
}
