// The Notepad's built-in firmware, as the board calls it. None of this runs under a user's ROM.
#pragma once

#include "machines/machine.h"

typedef struct NcFirmware {
    bool booted;
} NcFirmware;

// Fills the ROM pages, which start as FF bytes. It is called once. After a reset or at power-on the
// CPU starts at 0000 with ROM page 0 in every slot, so the code there decides what happens next.
void nc_firmware_install(Machine *machine);

// Starts cold, at once, on a board that has just been reset, and enters the program at `entry` as
// Function-X or BASIC's CALL does: pages 40, 41, 42 and 80 mapped, and a return address pushed.
// Bytes given with --load-at are copied in after this returns. With no program it is not called.
void nc_firmware_boot(Machine *machine, uint16_t entry);

// TRAP_OPCODE has run at `address`, which may well be the program's own LD B,B.
void nc_firmware_trap(Machine *machine, uint16_t address);

void nc_firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context);
