#include "debug/c_value.h"

// The registers of a frame that was interrupted are as lost as those of one that made a call.
bool c_value_is_innermost(const Target *target, const Frame *frame) {
    Frame innermost;
    backtrace_frames(target, &innermost, 1);
    return frame->pc == innermost.pc && frame->sp == innermost.sp &&
           frame->depth == innermost.depth;
}

Address c_value_scope(const Frame *frame) {
    return frame->site == frame->pc ? frame->pc : address_add(frame->pc, -1);
}

static CLocation in_memory(uint16_t base, int32_t offset) {
    return (CLocation){.kind = C_AT_ADDRESS, .address = address_add(base, offset)};
}

CLocation c_value_locate(const Target *target, const Frame *frame, const CVariable *variable) {
    const CLocation nowhere = {.kind = C_NOWHERE};
    const CLocation *location = c_variable_location(variable, c_value_scope(frame));
    if (!location)
        return nowhere;
    switch (location->kind) {
    case C_AT_IX:
        return in_memory(frame->frame_pointer, location->offset);
    case C_AT_ENTRY_SP:
        return frame->has_call ? in_memory(frame->call.slot, location->offset) : nowhere;
    case C_IN_REGISTERS:
        return c_value_is_innermost(target, frame) ? *location : nowhere;
    default:
        return *location;
    }
}

bool c_value_read(const Target *target, const Frame *frame, const CVariable *variable,
                  uint8_t *bytes) {
    const Machine *machine = target_machine(target);
    CLocation location = c_value_locate(target, frame, variable);
    if (location.kind == C_AT_ADDRESS)
        target_read_memory(target, location.address, bytes, variable->type->size);
    for (size_t i = 0; i < location.register_count; i++) {
        const Register *reg =
            cpu_find_register(machine->type->cpu, c_register_name(location.registers[i]));
        if (!reg)
            return false;
        bytes[i] = (uint8_t)cpu_get(machine->cpu, reg);
    }
    return location.kind != C_NOWHERE;
}
