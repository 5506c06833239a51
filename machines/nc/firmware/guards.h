// Holding a program to the rules between its calls: the firmware's RAM, and how the program ends.
#pragma once

#include "machines/machine.h"

typedef struct NcGuards {
    bool program_runs; // Otherwise the firmware does, and the accesses are its own.
    bool end_was_checked;
    uint8_t entry_pages[2]; // At 0000 and 4000.
    uint16_t entry_sp;      // Before the return address was pushed.
    uint16_t waiting_entry; // The jump table's entry that last had to wait, until it finishes.
} NcGuards;

// Notes what the program, which is about to be called, must put back.
void nc_guards_enter(Machine *machine);

// The program has returned. Raises a misuse, once, if it has left the stack or the pages wrong.
void nc_guards_check_return(Machine *machine);

// TRAP_OPCODE has run at an address where the firmware has no code.
void nc_guards_check_stray(Machine *machine, uint16_t address);

// As MachineType's mark_guards and check_access.
void nc_guards_mark(Machine *machine);
void nc_guards_check_access(Machine *machine, Access access, uint16_t address, uint8_t value);
