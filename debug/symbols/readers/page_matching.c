#include "debug/symbols/readers/page_matching.h"

enum { MAX_PAGES = 256, BYTES_SAMPLED = 256 };

// Lines at consecutive addresses within one page.
typedef struct Run {
    LineFact *lines;
    size_t count;
    uint32_t start, end;
    bool has_code;
} Run;

typedef struct Extent {
    uint32_t start, end;
} Extent;

static Run take_run(LineFact *lines, size_t count, uint32_t page_size) {
    Run run = {lines, 0, lines->location.address, lines->location.address, false};
    for (; run.count < count; run.count++) {
        const LineFact *line = &lines[run.count];
        if (line->location.address != run.end || line->location.page != lines->location.page ||
            run.end / page_size != run.start / page_size)
            break;
        run.end += line->size;
        run.has_code |= line->kind == LINE_CODE && line->size > 0;
    }
    return run;
}

static size_t count_differences(const Builder *builder, const Run *run, int page, size_t *sampled) {
    size_t differences = 0;
    *sampled = 0;
    for (size_t i = 0; i < run->count && *sampled < BYTES_SAMPLED; i++) {
        const LineFact *line = &run->lines[i];
        uint8_t loaded[BYTES_SAMPLED];
        size_t count = MIN(line->byte_count, sizeof loaded);
        if (!builder_peek(builder, (Location){line->location.address, page}, loaded, count))
            continue;
        for (size_t at = 0; at < count; at++)
            differences += loaded[at] != line->bytes[at];
        *sampled += count;
    }
    return differences;
}

// Of pages that fit equally well, the first that no earlier run has taken at these addresses.
static int choose_page(const Builder *builder, const Run *run, const Extent *taken) {
    int best = 0;
    size_t best_cost = SIZE_MAX;
    size_t sampled = 0;
    for (int page = 0; page < MAX_PAGES && best_cost > 0; page++) {
        bool is_taken = run->start < taken[page].end && run->end > taken[page].start;
        size_t cost = 2 * count_differences(builder, run, page, &sampled) + is_taken;
        if (cost < best_cost) {
            best = page;
            best_cost = cost;
        }
    }
    return run->has_code || (sampled > 0 && best_cost <= 1) ? best : PAGE_ELSEWHERE;
}

void match_pages(const Builder *builder, LineFact *lines, size_t count) {
    uint32_t page_size;
    (void)builder_entry(builder, &page_size);
    Extent taken[MAX_PAGES] = {0};
    for (size_t done = 0; done < count;) {
        Run run = take_run(lines + done, count - done, page_size);
        done += run.count;
        if (run.lines->location.page != PAGE_NOT_GIVEN)
            continue;
        int page = choose_page(builder, &run, taken);
        for (size_t i = 0; i < run.count; i++)
            run.lines[i].location.page = page;
        if (page != PAGE_ELSEWHERE)
            taken[page] = (Extent){taken[page].end ? MIN(taken[page].start, run.start) : run.start,
                                   MAX(taken[page].end, run.end)};
    }
}
