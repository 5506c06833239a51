// Moments of the past: how much is kept, checkpoints, and the last write to a byte.
#include "debug/history.h"

#include <inttypes.h>
#include <string.h>

#include "debug/disassembly.h"
#include "debug/monitor/command.h"

// T-states that take up to half a second to replay with a page watched.
enum { SEARCH_EFFORT = 1000000000 };

static uint64_t now(const Target *target) {
    return target_machine(target)->cpu->clock;
}

// Appends "12 T-states (0.000003 s) ago", "... ahead" or "now".
static void append_distance(const Target *target, uint64_t clock, Buffer *out) {
    uint64_t distance = MAX(clock, now(target)) - MIN(clock, now(target));
    if (distance == 0)
        buffer_append_text(out, "now");
    else
        buffer_printf(out, "%" PRIu64 " T-states (%.6f s) %s", distance,
                      (double)distance / target_machine(target)->core->hz,
                      clock < now(target) ? "ago" : "ahead");
}

static void append_moment(const Target *target, const char *label, uint64_t clock, Buffer *out) {
    buffer_printf(out, "%-10s T-state %" PRIu64 ", ", label, clock);
    append_distance(target, clock, out);
    buffer_append_byte(out, '\n');
}

bool command_history(const Invocation *call) {
    const double mib = 1 << 20;
    const Target *target = call->target;
    HistorySummary summary = history_summary(target);
    if (summary.budget == 0) {
        buffer_append_text(call->output, "History is off; --history gives it memory.\n");
        return true;
    }
    append_moment(target, "start:", summary.start, call->output);
    append_moment(target, "present:", summary.present, call->output);
    buffer_printf(call->output,
                  "position:  T-state %" PRIu64 ", in the %s\n"
                  "snapshots: %zu\n"
                  "memory:    %.1f of %.0f MiB\n",
                  now(target), now(target) < summary.present ? "past" : "present",
                  summary.snapshots, (double)summary.bytes / mib, (double)summary.budget / mib);
    return true;
}

static void list_checkpoints(const Target *target, Buffer *out) {
    const Checkpoint *checkpoint;
    for (size_t i = 0; (checkpoint = history_checkpoint_at(target, i)); i++)
        append_moment(target, checkpoint->name, checkpoint->clock, out);
    if (!history_checkpoint_at(target, 0))
        buffer_append_text(out, "There are no checkpoints.\n");
}

static bool fail_unknown_checkpoint(const Invocation *call, const char *name) {
    return FAIL(call->error, "there is no checkpoint called '%.40s'; 'checkpoint' lists them",
                name);
}

bool command_checkpoint(const Invocation *call) {
    const char *name = call->arguments[0], *doomed = call->arguments[1];
    if (!name) {
        list_checkpoints(call->target, call->output);
        return true;
    }
    if ((strcmp(name, "delete") == 0) != (doomed != NULL))
        return FAIL(call->error, "usage: checkpoint [[delete] NAME]");
    if (doomed)
        return history_remove_checkpoint(call->target, doomed) ||
               fail_unknown_checkpoint(call, doomed);
    if (strcmp(name, "start") == 0 || strcmp(name, "present") == 0)
        return FAIL(call->error, "'goto %s' has a meaning already; choose another name", name);
    if (!history_set_checkpoint(call->target, name, call->error))
        return false;
    buffer_printf(call->output, "Checkpoint %s is at T-state %" PRIu64 ".\n", name,
                  now(call->target));
    return true;
}

bool command_goto(const Invocation *call) {
    Target *target = call->target;
    const char *name = call->arguments[0];
    const Checkpoint *checkpoint = history_find_checkpoint(target, name);
    uint64_t clock;
    if (strcmp(name, "start") == 0)
        clock = history_summary(target).start;
    else if (strcmp(name, "present") == 0)
        clock = history_summary(target).present;
    else if (checkpoint)
        clock = checkpoint->clock;
    else
        return fail_unknown_checkpoint(call, name);
    if (!history_go_to(target, clock, call->error))
        return false;
    buffer_printf(call->output, "At T-state %" PRIu64 ", ", now(target));
    disassembly_append_address(target, target_pc(target), call->output);
    disassembly_append_source(target, target_pc(target), call->output);
    buffer_append_text(call->output, ".\n");
    return true;
}

// What is seen on either side of a write.
typedef struct Write {
    Address address;
    uint8_t old_value, new_value;
    uint32_t level;
    bool is_interrupt; // The CPU pushed a return address, and the instruction at PC did not run.
    Buffer instruction, backtrace;
} Write;

static void look_before(void *context, const Target *target) {
    Write *write = context;
    write->old_value = machine_peek(target_machine(target), write->address);
    write->level = target_call_level(target);
    disassembly_append_line(target, target_pc(target), &write->instruction);
    disassembly_append_source(target, target_pc(target), &write->instruction);
    monitor_append_backtrace(target, &write->backtrace);
}

static void look_after(void *context, const Target *target) {
    Write *write = context;
    const Machine *machine = target_machine(target);
    const Call *top = &machine->cpu->stack.calls[machine->cpu->stack.depth];
    write->new_value = machine_peek(machine, write->address);
    write->is_interrupt = target_call_level(target) > write->level &&
                          (top->kind == CALL_INTERRUPT || top->kind == CALL_NMI);
}

static bool describe_write(const Invocation *call, Address address, uint64_t clock) {
    Write write = {.address = address};
    Buffer *out = call->output;
    bool ok = history_visit(call->target, clock, look_before, &write, call->error) &&
              history_visit(call->target, clock + 1, look_after, &write, call->error);
    if (ok) {
        buffer_printf(out, " went from 0x%02x to 0x%02x, ", write.old_value, write.new_value);
        append_distance(call->target, clock, out);
        buffer_printf(out, ", by%s\n%s\n%s", write.is_interrupt ? " an interrupt taken before" : "",
                      buffer_text(&write.instruction), buffer_text(&write.backtrace));
        uint8_t value = machine_peek(target_machine(call->target), address);
        if (value != write.new_value)
            buffer_printf(out, "It holds 0x%02x now: a debugger or a device has changed it.\n",
                          value);
    }
    out->failed |= write.instruction.failed || write.backtrace.failed;
    buffer_free(&write.instruction);
    buffer_free(&write.backtrace);
    return ok;
}

bool command_who_wrote(const Invocation *call) {
    Target *target = call->target;
    Address address = 0;
    bool found = false;
    uint64_t clock = 0;
    if (!argument_address(call, call->arguments[0], &address))
        return false;
    // The question is about this byte, not about others that were once mapped in its place.
    if (address_bank(address) == NO_BANK)
        address = bus_locate(&target_machine(target)->bus, address_offset(address));
    if (!history_find_write(target, address, SEARCH_EFFORT, &found, &clock, call->error))
        return false;
    disassembly_append_address(target, address, call->output);
    if (found)
        return describe_write(call, address, clock);
    bool is_whole = clock <= history_summary(target).start;
    buffer_printf(call->output, " has not been written by the program since %s",
                  is_whole ? "the start of history, " : "");
    append_distance(target, clock, call->output);
    buffer_append_text(call->output, ".\n");
    if (!is_whole)
        buffer_append_text(call->output,
                           "To search further back, set a watchpoint and reverse-continue.\n");
    return true;
}
