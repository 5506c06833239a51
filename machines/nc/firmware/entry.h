// An entry of the jump table. Each group of routines exports a table of its own.
//
// A routine has a `start` function, a `finish` function, or both. `start` runs once. `finish` runs
// after it, and again after each wait until it returns true. The jump table does the returning.
#pragma once

#include "machines/machine.h"

typedef void NcStart(Machine *machine);
typedef bool NcFinish(Machine *machine);

// The last three fields say what the specification says, in the words of machines/firmware_call.h:
//
//     {"fopenin", 0xB8A2, fopenin, NULL, "HL=name:string", "carry=ok ?DE=handle", "AF DE"}
//
// The call log shows them, and a string or pointer argument is checked to lie below C000. --strict
// spoils the registers in `corrupts` after the call, apart from the bits that hold a result.
typedef struct NcEntry {
    const char *name; // NULL ends a table.
    uint16_t address;
    NcStart *start;
    NcFinish *finish;
    const char *arguments, *results, *corrupts;
} NcEntry;
