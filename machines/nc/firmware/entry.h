// An entry of the jump table. Each group of routines exports a table of its own.
//
// A routine has a `start` function, a `finish` function, or both. `start` runs once. `finish` runs
// after it, and again after each wait until it returns true. The jump table does the returning.
#pragma once

#include "machines/machine.h"

typedef void NcStart(Machine *machine);
typedef bool NcFinish(Machine *machine);

// The last three fields say what the specification says, as words with spaces between them.
//
// An argument or a result is a register (A, B, BC, IX, DEHL...) or a flag (carry, zero), then `=`
// and what it means, then perhaps `:char`, `:string` (it points to text that a zero ends),
// `:pointer` (to other memory) or `:decimal`. The call log shows them, and a string or pointer
// argument is checked to lie below C000. For example:
//
//     {"fopenin", 0xB8A2, fopenin, NULL, "HL=name:string", "carry=ok DE=handle", "A F"}
//
// `corrupts` lists the registers that a caller must not rely on: A F B C D E H L, pairs, IX and IY.
// --strict spoils them after the call, apart from those that are also results.
typedef struct NcEntry {
    const char *name; // NULL ends a table.
    uint16_t address;
    NcStart *start;
    NcFinish *finish;
    const char *arguments, *results, *corrupts;
} NcEntry;
