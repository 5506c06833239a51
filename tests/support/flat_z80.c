#include "tests/support/flat_z80.h"

#include <string.h>

uint32_t flat_port_access(bool writing, uint16_t port, uint8_t value) {
    return (writing ? 2U : 1U) << 24 | (uint32_t)port << 8 | value;
}

static uint8_t port_in(void *board, uint16_t port) {
    FlatZ80 *flat = board;
    flat->port_access = flat_port_access(false, port, flat->port_input);
    return flat->port_input;
}

static void port_out(void *board, uint16_t port, uint8_t value) {
    FlatZ80 *flat = board;
    flat->port_access = flat_port_access(true, port, value);
}

void flat_z80_init(FlatZ80 *flat) {
    memset(flat, 0, sizeof *flat);
    z80_reset(&flat->z80);
    bus_init(&flat->bus, UINT8_MAX);
    bus_map(&flat->bus, 0, ADDRESS_SPACE, flat->ram, 0, true);
    flat->bus.board = flat;
    flat->bus.in = port_in;
    flat->bus.out = port_out;
}

unsigned flat_z80_step(FlatZ80 *flat) {
    uint64_t start = flat->z80.cpu.clock;
    flat->port_access = 0;
    z80_run(&flat->z80.cpu, &flat->bus, start + 1, false);
    return (unsigned)(flat->z80.cpu.clock - start);
}
