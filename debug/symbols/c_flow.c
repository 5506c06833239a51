#include "debug/symbols/c_flow.h"

#include <stdlib.h>
#include <string.h>

// A cell has a bit for each byte of the variable that it is sure to hold, and one that says that it
// may hold something that the current statement computed.
enum { MAX_BYTES = 8, HELD = (1 << MAX_BYTES) - 1, FRESH = 1 << MAX_BYTES };

typedef struct State {
    bool is_reached;
    uint16_t cells[CELL_COUNT + 1];
} State;

typedef struct Follower {
    const Code *code;
    const Tracked *variable;
    bool has_one_source; // One statement gives it all its values, so its home is that statement's.
    uint32_t *vanished;  // For each change that left no code, the last line before it with some.
} Follower;

static uint16_t cell_of(const CLocation *location, uint32_t byte) {
    if (location->kind == C_AT_ENTRY_SP)
        return c_stack_cell(location->offset + (int)byte);
    return byte < location->register_count ? location->registers[byte] : NO_CELL;
}

static void keep_only(State *state, size_t first, size_t end, unsigned bits) {
    for (size_t cell = first; cell < end; cell++)
        state->cells[cell] &= (uint16_t)bits;
}

static void bind(State *state, const CLocation *location, uint32_t size) {
    for (uint32_t byte = 0; byte < size; byte++)
        state->cells[cell_of(location, byte)] |= (uint16_t)(1 << byte);
    state->cells[NO_CELL] = 0;
}

static bool is_home(const Tracked *variable, size_t cell) {
    for (uint32_t byte = 0; byte < variable->size; byte++)
        if (cell_of(&variable->home, byte) == cell)
            return true;
    return false;
}

static const Change *change_at(const Tracked *variable, uint32_t line) {
    const Change *found = NULL;
    for (size_t i = 0; i < variable->change_count; i++) {
        const Change *change = &variable->changes[i];
        if (line >= change->first_line && line <= change->last_line &&
            (!found || change->is_hidden))
            found = change;
    }
    return found;
}

// What is below the stack pointer is at the mercy of interrupts.
static void drop_below(State *state, PairValue sp) {
    if (sp.kind == HOLDS_STACK_OFFSET && c_stack_cell(sp.value) != NO_CELL)
        keep_only(state, CELL_FIRST_STACK, c_stack_cell(sp.value), 0);
}

static State run_step(const Follower *follower, const Step *step, const State *before) {
    State state = *before;
    const Effect *effect = &step->effect;
    for (size_t cell = 0; effect->spoils_registers && cell < C_REGISTER_COUNT; cell++)
        state.cells[cell] = FRESH;
    if (effect->spoils_stack)
        keep_only(&state, CELL_FIRST_STACK, CELL_COUNT, FRESH);
    for (const Move *move = effect->moves; move < effect->moves + effect->move_count; move++)
        state.cells[move->to] = move->from == NO_CELL ? FRESH : before->cells[move->from];
    // A pushed copy that is not read back is an argument, which the callee may change.
    for (size_t cell = CELL_FIRST_STACK; step->is_call && cell < CELL_ENTRY_SP; cell++)
        if (state.cells[cell] && !step->live[cell] && !is_home(follower->variable, cell))
            state.cells[cell] = 0;
    keep_only(&state, 0, CELL_COUNT, change_at(follower->variable, step->line) ? FRESH : HELD);
    return state;
}

// Every byte of the home must be new and be read later, since the compiler drops bytes that it does
// not need. With several sources it may have used several homes, so
// this must also be the only thing that the statement computed for later.
static bool home_has_result(const Follower *follower, const State *state, const Step *next) {
    const Tracked *variable = follower->variable;
    for (uint32_t byte = 0; byte < variable->size; byte++) {
        uint16_t cell = cell_of(&variable->home, byte);
        if (cell == NO_CELL || !next->live[cell] || !(state->cells[cell] & FRESH))
            return false;
    }
    for (size_t cell = 0; !follower->has_one_source && cell < CELL_COUNT; cell++)
        if (state->cells[cell] & FRESH && next->live[cell] && !is_home(variable, cell))
            return false;
    return true;
}

static void cross_edge(const Follower *follower, const Step *step, const Step *next, State *state) {
    const Tracked *variable = follower->variable;
    const Change *change = change_at(variable, step->line);
    drop_below(state, next->pairs.of[PAIR_SP]);
    if (change && change != change_at(variable, next->line)) {
        bool is_assigned = !change->is_hidden && home_has_result(follower, state, next);
        keep_only(state, 0, CELL_COUNT, 0);
        if (is_assigned)
            bind(state, &variable->home, variable->size);
    }
    for (size_t i = 0; i < variable->change_count && step->line != next->line; i++) {
        uint32_t line = variable->changes[i].first_line;
        if (follower->vanished[i] != NO_INDEX &&
            (step->line == follower->vanished[i] || (step->line < line && line < next->line)))
            keep_only(state, 0, CELL_COUNT, 0);
    }
}

static bool join(State *into, const State *from) {
    if (!into->is_reached) {
        *into = *from;
        return true;
    }
    unsigned changes = 0;
    for (size_t cell = 0; cell < CELL_COUNT; cell++) {
        unsigned old = into->cells[cell];
        into->cells[cell] = (old & from->cells[cell]) | ((old | from->cells[cell]) & FRESH);
        changes |= old ^ into->cells[cell];
    }
    return changes != 0;
}

static bool holds(const State *state, const CLocation *location, uint32_t size) {
    for (uint32_t byte = 0; byte < size; byte++)
        if (cell_of(location, byte) == NO_CELL ||
            !(state->cells[cell_of(location, byte)] >> byte & 1))
            return false;
    return true;
}

// The copy that the code goes on to read is the one to show, since the user may change it.
static CLocation find_copy(const Tracked *variable, const Step *step, State state) {
    State live = state;
    for (size_t cell = 0; cell < CELL_COUNT; cell++)
        live.cells[cell] = step->live[cell] ? live.cells[cell] : 0;
    for (const State *from = &live; from; from = from == &live ? &state : NULL) {
        if (holds(from, &variable->home, variable->size))
            return variable->home;
        for (int cell = CELL_COUNT - 1; cell >= CELL_FIRST_STACK; cell--) {
            CLocation slot = {.kind = C_AT_ENTRY_SP, .offset = cell - CELL_ENTRY_SP};
            if (from->cells[cell] & 1 && holds(from, &slot, variable->size))
                return slot;
        }
        CLocation found = {.kind = C_IN_REGISTERS};
        for (uint32_t byte = 0; byte < MIN(variable->size, C_MAX_REGISTERS); byte++)
            for (uint8_t reg = 0; reg < C_REGISTER_COUNT && found.register_count == byte; reg++)
                if (from->cells[reg] >> byte & 1)
                    found.registers[found.register_count++] = reg;
        if (found.register_count == variable->size)
            return found;
    }
    return (CLocation){0};
}

static uint32_t line_before_vanished(const Code *code, const Change *change) {
    uint32_t before = 0;
    for (size_t i = 0; i < code->count; i++)
        if (code->steps[i].line <= change->last_line)
            before = MAX(before, code->steps[i].line);
    return before >= change->first_line ? NO_INDEX : before;
}

static void follow_copies(Follower *follower, State *states, CLocation *locations) {
    const Code *code = follower->code;
    const Tracked *variable = follower->variable;
    follower->has_one_source = variable->arrival.kind == C_NOWHERE;
    for (size_t i = 0; i < variable->change_count; i++) {
        follower->vanished[i] = line_before_vanished(code, &variable->changes[i]);
        follower->has_one_source &=
            variable->changes[i].first_line == variable->changes->first_line;
    }
    states->is_reached = true;
    bind(states, &variable->arrival, variable->size);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < code->count; i++) {
            const Step *step = &code->steps[i];
            const Step *next;
            for (size_t n = 0; states[i].is_reached && (next = c_code_next(code, step, n)); n++) {
                State state = run_step(follower, step, &states[i]);
                cross_edge(follower, step, next, &state);
                changed |= join(&states[next - code->steps], &state);
            }
        }
    }
    for (size_t i = 0; i < code->count; i++) {
        const Step *step = &code->steps[i];
        locations[2 * i] = find_copy(variable, step, states[i]);
        if (step->is_call)
            locations[2 * i + 1] = find_copy(variable, step, run_step(follower, step, &states[i]));
    }
}

static bool is_allocated(const Step *step, const CLocation *home) {
    PairValue sp = step->pairs.of[PAIR_SP];
    if (sp.kind == HOLDS_STACK_OFFSET)
        return home->offset >= sp.value;
    return step->pairs.of[PAIR_IX].kind == HOLDS_STACK_OFFSET;
}

bool c_flow_follow(const Code *code, const Tracked *variable, CLocation *locations) {
    memset(locations, 0, 2 * code->count * sizeof *locations);
    if (!variable->is_resident && code->is_traced && variable->size - 1 < MAX_BYTES) {
        Follower follower = {code, variable, false,
                             calloc(variable->change_count + 1, sizeof(uint32_t))};
        State *states = calloc(code->count + 1, sizeof *states);
        bool has_memory = states && follower.vanished;
        if (has_memory)
            follow_copies(&follower, states, locations);
        free(states);
        free(follower.vanished);
        if (!has_memory)
            return false;
    }
    for (size_t i = 0; i < 2 * code->count; i++) {
        const Step *step = &code->steps[i / 2];
        CLocation *location = &locations[i];
        if (variable->is_resident && is_allocated(step, &variable->home))
            *location = variable->home;
        if (step->line < variable->first_line || step->line > variable->last_line)
            *location = (CLocation){0};
        PairValue ix = step->pairs.of[PAIR_IX];
        if (location->kind == C_AT_ENTRY_SP && ix.kind == HOLDS_STACK_OFFSET)
            *location = (CLocation){.kind = C_AT_IX, .offset = location->offset - ix.value};
    }
    return true;
}
