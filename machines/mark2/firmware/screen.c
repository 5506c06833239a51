#include "machines/mark2/firmware/screen.h"

#include "machines/mark2/devices/gpu.h"
#include "machines/mark2/firmware/maths.h"
#include "machines/mark2/firmware/variables.h"

enum { CHARACTER_T_STATES = 46, DIGIT_T_STATES = 115, DECIMAL_DIGITS = 10 };

static void put(Machine *machine, uint8_t character, unsigned t_states) {
    bus_out(&machine->bus, MARK2_PORT_GPU_DATA, character);
    mark2_charge(machine, t_states);
}

static Mark2Outcome command(Machine *machine, uint8_t code) {
    bus_out(&machine->bus, MARK2_PORT_GPU_COMMAND, code);
    mark2_set_a(machine, code);
    return MARK2_RETURN;
}

void mark2_print(Machine *machine, const char *text) {
    for (; *text; text++)
        put(machine, *text, CHARACTER_T_STATES);
}

void mark2_print_hex(Machine *machine, uint16_t address, unsigned count, bool inverse) {
    while (count-- > 0) {
        uint8_t byte = bus_read(&machine->bus, address + count / 2);
        uint8_t digit =
            bus_read(&machine->bus, VAR_GPU_HEX_LUT + (count % 2 ? byte / 16 : byte % 16));
        put(machine, inverse ? digit | GPU_INVERSE : digit, DIGIT_T_STATES);
    }
}

Mark2Outcome mark2_gpu_init(Machine *machine) {
    return command(machine, GPU_RESET);
}

Mark2Outcome mark2_gpu_cls(Machine *machine) {
    return command(machine, GPU_CLEAR);
}

Mark2Outcome mark2_gpu_set_colour(Machine *machine) {
    return command(machine, GPU_COLOUR | GPU_SET | mark2_a(machine) % GPU_COLOURS);
}

Mark2Outcome mark2_gpu_get_colour(Machine *machine) {
    command(machine, GPU_COLOUR);
    mark2_set_a(machine, bus_in(&machine->bus, MARK2_PORT_GPU_COMMAND));
    return MARK2_RETURN;
}

Mark2Outcome mark2_gpu_str(Machine *machine) {
    Z80 *z80 = mark2_cpu(machine);
    for (unsigned i = 0; i < ADDRESS_SPACE; i++, z80->hl++) {
        uint8_t character = bus_read(&machine->bus, z80->hl);
        if (character == 0) {
            mark2_set_result(machine, 0);
            return MARK2_RETURN;
        }
        put(machine, character, CHARACTER_T_STATES);
    }
    // No byte of memory is zero, so the string goes on for ever. The debugger needs a turn.
    return MARK2_WAIT;
}

Mark2Outcome mark2_gpu_hex(Machine *machine) {
    mark2_print_hex(machine, mark2_cpu(machine)->hl, mark2_a(machine), false);
    return MARK2_RETURN;
}

Mark2Outcome mark2_gpu_hex_high(Machine *machine) {
    mark2_print_hex(machine, mark2_cpu(machine)->hl, mark2_a(machine), true);
    return MARK2_RETURN;
}

Mark2Outcome mark2_gpu_dec(Machine *machine) {
    unsigned count = high_byte(mark2_cpu(machine)->bc);
    mark2_convert_to_bcd(machine, mark2_a(machine));
    for (; count > DECIMAL_DIGITS; count--)
        put(machine, '0', DIGIT_T_STATES);
    mark2_print_hex(machine, VAR_MATHS_OP_C, count, false);
    return MARK2_RETURN;
}

Mark2Outcome mark2_bios_error_exit(Machine *machine) {
    if (mark2_gpu_str(machine) == MARK2_WAIT)
        return MARK2_WAIT;
    machine->cpu->pc = MARK2_STOP;
    return MARK2_JUMPED;
}
