// The bare machine's state, shared by the board and its CP/M console.
#pragma once

#include "machines/cpu/z80.h"
#include "machines/machine.h"

enum {
    CPM_PROGRAM_START = 0x0100,
    CPM_BDOS = 0xFE06,
    BARE_EXIT = 0xFF03, // Where a called program returns to; CP/M's warm start.
    CONSOLE_CAPACITY = 64 << 10,
};

typedef struct Bare {
    Z80 z80;
    uint8_t ram[ADDRESS_SPACE];
    uint16_t entry;
    bool is_called; // The program has somewhere to return to.
    bool has_cpm;

    uint16_t key_waiting; // A key that a status call has seen, plus one.
    uint8_t line_length;  // Of the line that is being read.
    uint64_t console_total;
    uint8_t console[CONSOLE_CAPACITY]; // A ring of the latest output.
} Bare;

void cpm_install(Bare *bare);

// `resumed` is true when a call that had to wait for a key runs again.
void cpm_call(Machine *machine, bool resumed);
