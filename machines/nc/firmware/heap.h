// The heap: blocks that are known by handles, and move.
#pragma once

#include "machines/nc/firmware/entry.h"
#include "machines/nc/firmware/heap_layout.h"

extern const NcEntry nc_heap_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_heap_init(Machine *machine);

// Keeps an empty heap out of the memory from `start` up to `end`, which holds a program.
void nc_heap_avoid(Machine *machine, unsigned start, unsigned end);

// Under --strict, moves every unlocked block to which the program may hold a pointer.
void nc_heap_after_call(Machine *machine);

// As MachineType.mark_guards.
void nc_heap_mark_guards(Machine *machine);

// As MachineType.check_access.
void nc_heap_check_access(Machine *machine, Access access, uint16_t address, uint8_t value);
