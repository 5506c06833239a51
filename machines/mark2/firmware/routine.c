#include "machines/mark2/firmware/routine.h"

void mark2_set_carry(Machine *machine, bool carry) {
    Z80 *z80 = mark2_cpu(machine);
    z80->af = carry ? z80->af | Z80_FLAG_C : z80->af & ~Z80_FLAG_C;
}

void mark2_set_result(Machine *machine, uint8_t value) {
    uint8_t flags = value & (Z80_FLAG_S | Z80_FLAG_Y | Z80_FLAG_X);
    if (value == 0)
        flags |= Z80_FLAG_Z;
    if (!__builtin_parity(value))
        flags |= Z80_FLAG_PV;
    mark2_cpu(machine)->af = make_pair(value, flags);
}

uint64_t mark2_load(Machine *machine, uint16_t address, unsigned size) {
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value |= (uint64_t)bus_read(&machine->bus, address + i) << 8 * i;
    return value;
}

void mark2_store(Machine *machine, uint16_t address, unsigned size, uint64_t value) {
    for (unsigned i = 0; i < size; i++)
        bus_write(&machine->bus, address + i, (uint8_t)(value >> 8 * i));
}

bool mark2_is_intact(const Machine *machine, uint16_t address) {
    for (unsigned i = 0; i < MARK2_ENTRY_SIZE; i++) {
        if (bus_peek(&machine->bus, address + i) != TRAP_OPCODE)
            return false;
    }
    return true;
}
