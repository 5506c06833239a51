// Holding a program to the specification at each call of the firmware.
#pragma once

#include "machines/nc/firmware/entry.h"

// Raises a misuse if the registers hold arguments that the routine must not be given.
void nc_check_arguments(Machine *machine, const NcEntry *entry);

// For a routine that has finished: changes every register that it need not preserve.
void nc_spoil_registers(Machine *machine, const NcEntry *entry);
