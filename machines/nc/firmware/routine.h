// What every firmware routine needs: the caller's registers, and a way to take time.
//
// A routine has a `start` function, a `finish` function, or both. `start` runs once. `finish` runs
// after it, and again after each wait until it returns true. The jump table does the returning.
#pragma once

#include "machines/nc/board.h"

typedef void NcStart(Machine *machine);
typedef bool NcFinish(Machine *machine);

static inline Z80 *nc_cpu(const Machine *machine) {
    return &nc_board(machine)->z80;
}

static inline NcFirmware *nc_firmware(const Machine *machine) {
    return &nc_board(machine)->firmware;
}

static inline void nc_set_flag(Machine *machine, uint8_t flag, bool set) {
    Z80 *z80 = nc_cpu(machine);
    z80->af = set ? z80->af | flag : z80->af & ~flag;
}

static inline void nc_charge(Machine *machine, unsigned t_states) {
    machine->cpu->clock += t_states;
}
