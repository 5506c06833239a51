// The Mark 2's built-in firmware, as the board calls it. None of it applies to a user's BIOS.
//
// State that has a documented variable lives there, in RAM. The rest is here.
#pragma once

#include "machines/machine.h"

typedef struct Mark2Firmware {
    bool awaiting_retry;    // No device would boot, and a key starts another search.
    uint64_t card_deadline; // An SD card has initialised by this time, if it ever will.
} Mark2Firmware;

// Fills the PIC's BIOS image of MARK2_BIOS_SIZE bytes, which starts as zeros. It is called once.
// Every system reset copies the image to RAM in the 2010 layout and starts the CPU at 0000.
void mark2_firmware_install(Machine *machine, uint8_t *image);

// Starts at once, on a board that has just been reset, and leaves PC at the loaded program's entry.
// The board copies the program's body in after this returns. With no program it is not called.
void mark2_firmware_boot(Machine *machine);

// TRAP_OPCODE has run at `address`, which may well be the program's own LD B,B.
void mark2_firmware_trap(Machine *machine, uint16_t address);

void mark2_firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context);
