// What every firmware routine needs: the caller's registers, and a way to take time.
#pragma once

#include "machines/nc/board.h"
#include "machines/nc/firmware/entry.h"
#include "machines/nc/firmware/misuse.h"
#include "machines/nc/firmware/version.h"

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
