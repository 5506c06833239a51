// The last instructions, found by replaying them. One walk finds where the lines start, and a
// second writes only those that are wanted.
#include <inttypes.h>

#include "debug/disassembly.h"
#include "debug/history.h"
#include "debug/monitor/command.h"

enum {
    DEFAULT_LINES = 20,
    MAX_LINES = 1000,
    FIRST_SPAN_PER_LINE = 16,
    SPAN_GROWTH = 4,
    // A walk that is longer than either of these is not widened, so that the reply comes soon.
    MOST_STEPS = 1 << 19,
    LONGEST_SPAN = 1 << 29,
    MAX_PORT_VALUES = 8,
    NOTE_COLUMN = 40,
};

// Groups steps into lines: a block instruction, a wait in firmware and a halt each take many.
typedef struct Grouping {
    Address pc;
    bool is_unfinished, is_waiting, is_idle;
} Grouping;

static bool starts_line(Grouping *last, const Target *target, const Step *step) {
    const Cpu *cpu = target_machine(target)->cpu;
    if (step->kind == STEP_IDLE) {
        bool was_idle = last->is_idle;
        last->is_idle = true;
        return !was_idle;
    }
    bool goes_on = step->kind == STEP_INSTRUCTION && last->is_unfinished &&
                   (last->is_waiting || last->pc == step->pc);
    *last = (Grouping){step->pc, step->unfinished, cpu->waiting, cpu->halted};
    return !goes_on;
}

typedef struct Survey {
    Grouping grouping;
    uint64_t starts[MAX_LINES]; // The clocks of the latest lines, as a ring.
    size_t lines, steps;
} Survey;

static void survey_step(void *context, const Target *target, const Step *step) {
    Survey *survey = context;
    survey->steps++;
    if (starts_line(&survey->grouping, target, step))
        survey->starts[survey->lines++ % MAX_LINES] = step->clock;
}

// Widens the walk until it has a line to spare, since its first may be only the end of one.
static bool survey_lines(const Invocation *call, size_t wanted, Survey *survey, bool *is_whole) {
    uint64_t end = target_machine(call->target)->cpu->clock;
    for (uint64_t span = (wanted + 1) * FIRST_SPAN_PER_LINE;; span *= SPAN_GROWTH) {
        uint64_t from = end - MIN(span, end);
        *survey = (Survey){0};
        if (!history_walk(call->target, from, &(Tracer){.step = survey_step, .context = survey},
                          call->error))
            return false;
        *is_whole = from <= history_summary(call->target).start;
        if (*is_whole || survey->lines > wanted || survey->steps > MOST_STEPS ||
            span > LONGEST_SPAN)
            return true;
    }
}

typedef struct Listing {
    Buffer *out;
    Grouping grouping;
    // The next instruction is read before it runs, as it may overwrite itself or page itself out.
    Address next_pc;
    Buffer next;

    // The line being written.
    bool is_open, has_idled;
    uint64_t start, end;
    size_t rounds, port_values;
    Buffer ports;
} Listing;

static void read_next(void *context, const Target *target) {
    Listing *listing = context;
    Buffer *text = &listing->next;
    listing->next_pc = target_pc(target);
    listing->out->failed |= text->failed;
    buffer_clear(text);
    disassembly_append_line(target, listing->next_pc, text);
    size_t width = text->size;
    buffer_printf(text, "%*s  ", (int)(NOTE_COLUMN - MIN(width, NOTE_COLUMN)), "");
    if (!disassembly_append_name(target, listing->next_pc, text))
        buffer_append_text(text, "??");
    disassembly_append_source(target, listing->next_pc, text);
}

static void close_line(Listing *listing) {
    Buffer *out = listing->out;
    if (!listing->is_open)
        return;
    if (listing->has_idled)
        buffer_printf(out, "; for %" PRIu64 " T-states", listing->end - listing->start);
    else if (listing->rounds > 1)
        buffer_printf(out, "; %zu times", listing->rounds);
    buffer_printf(out, "%s%s\n", buffer_text(&listing->ports),
                  listing->port_values > MAX_PORT_VALUES ? " ..." : "");
    out->failed |= listing->ports.failed;
    buffer_clear(&listing->ports);
    listing->has_idled = false;
    listing->rounds = listing->port_values = 0;
}

static void open_line(Listing *listing, const Target *target, const Step *step) {
    const CallStack *stack = &target_machine(target)->cpu->stack;
    const char *text = buffer_text(&listing->next);
    if (step->kind == STEP_IDLE)
        text = "<idle>";
    else if (step->kind == STEP_INTERRUPT)
        text = stack->calls[stack->depth].kind == CALL_NMI ? "<non-maskable interrupt>"
                                                           : "<interrupt>";
    buffer_append_text(listing->out, text);
    listing->is_open = true;
    listing->start = step->clock;
}

static void note_port(Listing *listing, const Target *target, const Step *step) {
    if (listing->port_values == 0) {
        buffer_printf(&listing->ports, "; %s ", step->port_access == ACCESS_PORT_IN ? "in" : "out");
        monitor_append_port(target, (uint8_t)step->port, &listing->ports);
        buffer_append_text(&listing->ports, " =");
    }
    if (listing->port_values++ < MAX_PORT_VALUES)
        buffer_printf(&listing->ports, " 0x%02x", step->port_value);
}

static void list_step(void *context, const Target *target, const Step *step) {
    Listing *listing = context;
    const Cpu *cpu = target_machine(target)->cpu;
    if (starts_line(&listing->grouping, target, step)) {
        close_line(listing);
        open_line(listing, target, step);
    }
    listing->rounds++;
    listing->end = cpu->clock;
    listing->has_idled |= step->kind == STEP_IDLE || cpu->waiting;
    if (step->port_access)
        note_port(listing, target, step);
    if (target_pc(target) != listing->next_pc || (step->kind != STEP_IDLE && !step->unfinished))
        read_next(listing, target);
}

static bool list_lines(const Invocation *call, uint64_t from) {
    Listing listing = {.out = call->output};
    bool ok = history_visit(call->target, from, read_next, &listing, call->error) &&
              history_walk(call->target, from, &(Tracer){.step = list_step, .context = &listing},
                           call->error);
    close_line(&listing);
    buffer_free(&listing.next);
    buffer_free(&listing.ports);
    return ok;
}

bool command_trace(const Invocation *call) {
    int64_t wanted = DEFAULT_LINES;
    Survey survey;
    bool is_whole = false;
    if ((call->arguments[0] &&
         !argument_number(call, call->arguments[0], "a count", 1, MAX_LINES, &wanted)) ||
        !survey_lines(call, (size_t)wanted, &survey, &is_whole))
        return false;
    size_t count = MIN(survey.lines, (size_t)wanted);
    if (is_whole && count < (size_t)wanted)
        buffer_append_text(call->output, "<start of history>\n");
    else if (!is_whole && count == survey.lines)
        buffer_append_text(call->output, "<the search went no further back>\n");
    return count == 0 || list_lines(call, survey.starts[(survey.lines - count) % MAX_LINES]);
}
