// Follows one variable through a function's code, to find where its value is at each instruction.
//
// A value is followed through copies until they are overwritten, or until a statement that may
// change the variable starts. After such a statement the new value is taken to be in the home that
// the compiler names, but only if the code bears that out.
#pragma once

#include "debug/symbols/c_code.h"

// The lines of a statement that may change the variable.
typedef struct Change {
    uint32_t first_line, last_line;
    bool is_hidden; // What it leaves in the home is not to be trusted.
} Change;

typedef struct Tracked {
    uint32_t size;
    CLocation home;    // Stack offsets are from the entry SP.
    CLocation arrival; // Where a parameter is at the first instruction.
    bool is_resident;  // It lives in its home on the stack, and nowhere else.
    uint32_t first_line, last_line;
    const Change *changes;
    size_t change_count;
} Tracked;

// Gives two locations for each step: before it runs, and while the routine that it calls runs.
// False if there is no memory.
bool c_flow_follow(const Code *code, const Tracked *variable, CLocation *locations);
