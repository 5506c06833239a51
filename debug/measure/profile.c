#include "debug/measure/profile.h"

#include <stdlib.h>

// A runaway program calls for ever without returning. Past this, a call replaces the innermost.
enum { MAX_FRAMES = 1 << 16 };

#define NONE UINT32_MAX
#define HALT_KEY UINT64_MAX

// Saves searching the symbols at every step.
typedef struct Place {
    uint64_t address;
    bool is_known;
    uint32_t routine; // NONE if no symbol covers it.
} Place;

// Routines that were reached by jumps share the level of the one that was called.
typedef struct ProfileFrame {
    uint32_t routine;
    uint32_t call; // NONE if the call was not seen.
    uint32_t level;
    uint64_t start;
} Frame;

static ProfileRoutine *routine_of(const Profile *profile, uint32_t index) {
    return table_row(&profile->routines, index);
}

static const Frame *top(const Profile *profile) {
    return &profile->frames[profile->frame_count - 1];
}

static void *get_row(Profile *profile, Table *table, uint64_t key) {
    void *row = table_get(table, key);
    profile->failed |= !row;
    return row;
}

static uint32_t add_routine(Profile *profile, uint64_t key, const Symbol *symbol) {
    ProfileRoutine *routine = get_row(profile, &profile->routines, key);
    if (!routine)
        return NONE;
    routine->is_halt = key == HALT_KEY;
    routine->entry = routine->is_halt ? 0 : (Address)key;
    routine->symbol = symbol;
    return table_index(&profile->routines, routine);
}

static uint32_t named_routine(Profile *profile, const Target *target, Address address) {
    Place *place = get_row(profile, &profile->places, address);
    if (place && !place->is_known) {
        const Symbol *symbol = debug_info_routine_at(target_debug_info(target), address);
        place->routine = symbol ? add_routine(profile, symbol->address, symbol) : NONE;
        place->is_known = true;
    }
    return place ? place->routine : NONE;
}

static uint32_t routine_entered_at(Profile *profile, const Target *target, Address entry) {
    uint32_t routine = named_routine(profile, target, entry);
    return routine != NONE ? routine : add_routine(profile, entry, NULL);
}

static void leave(Profile *profile) {
    const Frame *frame = &profile->frames[--profile->frame_count];
    ProfileRoutine *routine = routine_of(profile, frame->routine);
    if (--routine->active > 0)
        return;
    uint64_t cost = profile->total - frame->start;
    routine->inclusive += cost;
    if (frame->call != NONE)
        ((ProfileCall *)table_row(&profile->calls, frame->call))->inclusive += cost;
}

static uint32_t count_call(Profile *profile, uint32_t site, uint32_t callee) {
    ProfileCall *call = get_row(profile, &profile->calls, (uint64_t)site << 32 | callee);
    if (!call)
        return NONE;
    call->site = site;
    call->callee = callee;
    call->count++;
    routine_of(profile, callee)->calls++;
    return table_index(&profile->calls, call);
}

// `site` is NONE for a call that was made before the profile began.
static void enter(Profile *profile, uint32_t routine, uint32_t level, uint32_t site) {
    if (profile->frame_count == MAX_FRAMES)
        leave(profile);
    profile->failed |= !array_reserve(&profile->frames, &profile->frame_capacity,
                                      profile->frame_count + 1, sizeof(Frame));
    if (profile->failed)
        return;
    uint32_t call = site == NONE ? NONE : count_call(profile, site, routine);
    routine_of(profile, routine)->active++;
    profile->frames[profile->frame_count++] = (Frame){routine, call, level, profile->total};
}

// Jumping back to a routine ends those that it jumped to, so that a loop of jumps cannot pile up.
static void move_to(Profile *profile, uint32_t routine) {
    uint32_t level = top(profile)->level;
    for (size_t at = profile->frame_count; at > 0 && profile->frames[at - 1].level == level; at--) {
        if (profile->frames[at - 1].routine == routine) {
            while (profile->frame_count > at)
                leave(profile);
            return;
        }
    }
    enter(profile, routine, level, profile->last_site);
}

// Enters the machine's calls up to `level` that have no frame yet.
static void catch_up(Profile *profile, const Target *target, uint32_t level, uint32_t site) {
    const Machine *machine = target_machine(target);
    const CallStack *stack = &machine->cpu->stack;
    for (uint32_t at = MAX(top(profile)->level, stack->forgotten) + 1; at <= level; at++) {
        Address entry = bus_locate(&machine->bus, stack->calls[at - stack->forgotten].entry);
        enter(profile, routine_entered_at(profile, target, entry), at, site);
    }
}

static void begin(Profile *profile, const Target *target, const Step *step) {
    const Call *outermost = &target_machine(target)->cpu->stack.calls[1];
    uint32_t level = MIN(step->level, target_call_level(target));
    Address root = step->pc;
    if (step->level > 0)
        root = address_in_bank(outermost->return_bank, (uint16_t)(outermost->return_address - 1));
    enter(profile, routine_entered_at(profile, target, root), 0, NONE);
    if (!profile->failed)
        catch_up(profile, target, level, NONE);
}

static void charge(Profile *profile, Address address, uint64_t cost) {
    uint32_t routine = top(profile)->routine;
    ProfileCost *row = get_row(profile, &profile->costs, (uint64_t)routine << 32 | address);
    if (!row)
        return;
    row->routine = routine;
    row->address = address;
    row->cost += cost;
    routine_of(profile, routine)->self += cost;
    profile->total += cost;
    profile->last_site = table_index(&profile->costs, row);
}

static void follow_stack(Profile *profile, const Target *target, const Step *step) {
    uint32_t level = target_call_level(target);
    while (top(profile)->level > level - step->entered)
        leave(profile);
    if (top(profile)->level < level)
        catch_up(profile, target, level,
                 step->entered || level > step->level ? profile->last_site : NONE);
}

static void on_step(void *context, const Target *target, const Step *step) {
    Profile *profile = context;
    uint64_t cost = target_machine(target)->cpu->clock - step->clock;
    if (profile->frame_count == 0)
        begin(profile, target, step);
    if (profile->failed)
        return;
    if (step->kind == STEP_IDLE) {
        move_to(profile, add_routine(profile, HALT_KEY, NULL));
        charge(profile, 0, cost);
        return;
    }
    bool was_halted = routine_of(profile, top(profile)->routine)->is_halt;
    if (was_halted)
        leave(profile);
    // After HALT, PC may be in the next routine, which has not run yet.
    uint32_t routine = named_routine(profile, target, step->pc);
    if (routine != NONE && !(was_halted && step->kind == STEP_INTERRUPT))
        move_to(profile, routine);
    // Taking an interrupt is the handler's cost, while a CALL is the caller's.
    charge(profile, step->pc, step->kind == STEP_INTERRUPT ? 0 : cost);
    follow_stack(profile, target, step);
    if (step->kind == STEP_INTERRUPT)
        charge(profile, target_pc(target), cost);
}

void profile_init(Profile *profile) {
    *profile = (Profile){
        .tracer = {.step = on_step, .context = profile},
        .routines.row_size = sizeof(ProfileRoutine),
        .costs.row_size = sizeof(ProfileCost),
        .calls.row_size = sizeof(ProfileCall),
        .places.row_size = sizeof(Place),
        .last_site = NONE,
    };
}

void profile_free(Profile *profile) {
    table_free(&profile->routines);
    table_free(&profile->costs);
    table_free(&profile->calls);
    table_free(&profile->places);
    free(profile->frames);
}

bool profile_finish(Profile *profile, Error *error) {
    while (profile->frame_count > 0)
        leave(profile);
    return !profile->failed || FAIL_OUT_OF_MEMORY(error);
}

void profile_append_name(const ProfileRoutine *routine, Buffer *out) {
    if (routine->is_halt)
        buffer_append_text(out, "(halted)");
    else if (routine->symbol)
        buffer_append_text(out, routine->symbol->name);
    else
        buffer_printf(out, "0x%04x", (unsigned)routine->entry);
}
