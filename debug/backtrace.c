#include "debug/backtrace.h"

// With no symbols, code this far past a routine's entry is taken to be part of it.
enum { LIKELY_ROUTINE_SIZE = 64 };

static bool is_within_routine(const Target *target, const Call *call, Address pc) {
    const DebugInfo *info = target_debug_info(target);
    const Symbol *routine = debug_info_routine_at(info, pc);
    if (routine)
        return routine ==
               debug_info_routine_at(info, address_in_bank(address_bank(pc), call->entry));
    return (uint16_t)(address_offset(pc) - call->entry) < LIKELY_ROUTINE_SIZE;
}

// A call whose return address has left the stack goes on only while its own routine is running:
// that routine is reading arguments. Anywhere else, the address was thrown away.
static bool is_live(const Target *target, const Call *call, const Frame *inner) {
    uint8_t held[2];
    target_read_memory(target, call->slot, held, sizeof held);
    if (call_stack_is_passed(call->slot, inner->sp) ||
        (held[1] << 8 | held[0]) != call->return_address)
        return call->entry != call->return_address && is_within_routine(target, call, inner->site);
    return true;
}

static Frame caller_of(const Call *call) {
    Address pc = address_in_bank(call->return_bank, call->return_address);
    int call_length = call->kind == CALL_PLAIN ? 3 : call->kind == CALL_RESTART ? 1 : 0;
    return (Frame){.pc = pc,
                   .site = address_add(pc, -call_length),
                   .sp = call->slot + 2,
                   .frame_pointer = call->frame_pointer};
}

size_t backtrace_frames(const Target *target, Frame *frames, size_t capacity) {
    const Machine *machine = target_machine(target);
    const CallStack *stack = &machine->cpu->stack;
    const Register *frame_pointer = cpu_find_register(machine->type->cpu, "ix");
    Frame *frame = frames;
    *frame = (Frame){.pc = target_pc(target),
                     .site = address_add(target_pc(target), machine->cpu->halted ? -1 : 0),
                     .sp = machine->cpu->sp,
                     .frame_pointer = frame_pointer ? cpu_get(machine->cpu, frame_pointer) : 0};
    for (uint32_t depth = stack->depth; depth > 0; depth--) {
        const Call *call = &stack->calls[depth];
        if (!is_live(target, call, frame))
            continue;
        frame->has_call = true;
        frame->call = *call;
        frame->depth = (uint16_t)depth;
        if ((depth == 1 && call->kind == CALL_FIRMWARE) || frame + 1 == frames + capacity)
            break;
        *++frame = caller_of(call);
    }
    return (size_t)(frame - frames) + 1;
}
