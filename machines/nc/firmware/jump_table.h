// The firmware's entry points, at B800 in RAM page 42.
//
// Each is three trap bytes. A call runs the first; a call that has to wait resumes at the second.
#pragma once

#include "machines/nc/firmware/entry.h"

void nc_jump_table_install(Machine *machine);

// NULL unless a documented entry starts at this address.
const NcEntry *nc_jump_table_find(uint16_t address);

// Runs the routine at `address`, or raises a fault. Does nothing if the table is not there.
void nc_jump_table_trap(Machine *machine, uint16_t address);

void nc_jump_table_symbols(FirmwareSymbolVisitor *visit, void *context);
