// A Z80 on 64 KiB of RAM with no machine around it.
#pragma once

#include "machines/cpu/z80.h"

typedef struct FlatZ80 {
    Z80 z80;
    Bus bus;
    uint8_t ram[ADDRESS_SPACE];
    uint8_t port_input;   // What every port reads as.
    uint32_t port_access; // The last one, as made by flat_port_access().
} FlatZ80;

void flat_z80_init(FlatZ80 *flat);

// Runs one instruction or takes one interrupt, and returns its T-states.
unsigned flat_z80_step(FlatZ80 *flat);

uint32_t flat_port_access(bool writing, uint16_t port, uint8_t value);
