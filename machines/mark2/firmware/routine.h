// What every firmware routine needs: the caller's registers, memory, ports, and a way to take time.
//
// A routine that returns MARK2_WAIT is run again later, so it must wait before it changes anything.
#pragma once

#include "machines/mark2/board.h"

typedef enum Mark2Outcome {
    MARK2_RETURN,
    MARK2_WAIT,
    MARK2_JUMPED, // The routine has set PC.
} Mark2Outcome;

typedef Mark2Outcome Mark2Routine(Machine *machine);

static inline Z80 *mark2_cpu(const Machine *machine) {
    return &mark2_board(machine)->z80;
}

static inline uint8_t mark2_a(const Machine *machine) {
    return high_byte(mark2_cpu(machine)->af);
}

static inline void mark2_set_a(Machine *machine, uint8_t value) {
    Z80 *z80 = mark2_cpu(machine);
    z80->af = make_pair(value, low_byte(z80->af));
}

static inline void mark2_charge(Machine *machine, unsigned t_states) {
    machine->cpu->clock += t_states;
}

// True if one of the active-low MARK2_STATUS bits is asserted.
static inline bool mark2_asserted(Machine *machine, uint8_t bit) {
    return !(mark2_in(machine, MARK2_PORT_STATUS) & bit);
}

void mark2_set_carry(Machine *machine, bool carry);

// Sets A, and the flags that OR would give it.
void mark2_set_result(Machine *machine, uint8_t value);

// Little-endian numbers in memory, of up to eight bytes.
uint64_t mark2_load(Machine *machine, uint16_t address, unsigned size);
void mark2_store(Machine *machine, uint16_t address, unsigned size, uint64_t value);

// The firmware's code is all TRAP_OPCODE. A program that has taken the memory for itself may hold
// an LD B,B there, but hardly this many in a row.
enum { MARK2_ENTRY_SIZE = 3 };
bool mark2_is_intact(const Machine *machine, uint16_t address);
