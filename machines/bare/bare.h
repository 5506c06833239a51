// A Z80 at 4 MHz with 64 KiB of RAM and nothing else.
//
// A raw binary loads at 0. A .com file loads at 0100 and has CP/M's console calls, but no files.
// HALT with interrupts off, or a return to the loader, ends the program.
#pragma once

#include "machines/machine.h"

extern const MachineType bare_type;
