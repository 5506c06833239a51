#include "tests/support/debuggee.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/support/test.h"

Target *debuggee_open(const char *machine, const char *source, Client *client) {
    Launch launch = {.machine = strdup(machine),
                     .program = strdup(scratch_assemble("program", source))};
    Buffer warnings = {0};
    Error error;
    Target *target = target_open(&launch, &warnings, &error);
    ck_assert_msg(target != NULL, "%s", error.message);
    ck_assert_str_eq(buffer_text(&warnings), "");
    if (client)
        target_attach(target, client);
    return target;
}

Address debuggee_symbol(const Target *target, const char *name) {
    const Symbol *symbol = debug_info_find_symbol(target_debug_info(target), name);
    ck_assert_msg(symbol != NULL, "there is no symbol %s", name);
    return symbol ? symbol->address : 0;
}

uint16_t debuggee_register(const Target *target, const char *name) {
    const Machine *machine = target_machine(target);
    return cpu_get(machine->cpu, cpu_find_register(machine->type->cpu, name));
}

int debuggee_break(Target *target, const char *symbol, unsigned accesses) {
    Error error;
    Breakpoint breakpoint = {
        .accesses = accesses, .address = debuggee_symbol(target, symbol), .length = 1};
    int id = breakpoint_add(target, breakpoint, &error);
    ck_assert_msg(id > 0, "%s", error.message);
    return id;
}

StopReason debuggee_run(Target *target, RunMode mode) {
    const Machine *machine = target_machine(target);
    uint64_t end = machine->cpu->clock + 10 * (uint64_t)machine->core->hz;
    target_resume(target, NULL, (RunRequest){.mode = mode});
    // Odd little slices, so that every state of a step meets the end of one.
    for (uint64_t slice = 7; target_is_running(target) && machine->cpu->clock < end; slice += 13)
        target_run(target, machine->cpu->clock + slice);
    ck_assert_msg(!target_is_running(target), "still running at 0x%04x", machine->cpu->pc);
    target_dispatch(target);
    return target_last_stop(target)->reason;
}

const char *debuggee_backtrace(const Target *target) {
    static Frame frames[MAX_FRAMES];
    static char text[4096];
    size_t count = backtrace_frames(target, frames, MAX_FRAMES);
    size_t used = 0;
    for (size_t i = 0; i < count && used < sizeof text; i++) {
        const Symbol *routine = debug_info_routine_at(target_debug_info(target), frames[i].site);
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%s", i ? " " : "",
                                 routine ? routine->name : "?");
    }
    return text;
}
