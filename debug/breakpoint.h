// Breakpoints on code, memory and ports. They never patch memory.
#pragma once

#include "debug/target.h"

// Decides whether a breakpoint that was reached fires. It may only look at the target; what it
// appends to `log` is shown to the user. For memory and ports it runs after the instruction.
typedef struct Condition {
    bool (*holds)(void *context, const Target *target, Buffer *log);
    void (*release)(void *context); // May be NULL.
    void *context;
} Condition;

typedef struct Breakpoint {
    int id;              // Positive, and never used again.
    const Client *owner; // NULL for one that outlives every client.
    unsigned accesses;   // ACCESS_EXECUTE, or _READ and _WRITE, or _PORT_IN and _PORT_OUT.
    Address address;     // With a bank, it fires only in that bank. For a port, its low byte.
    uint32_t length;     // From 1 to 10000 hex; it wraps at FFFF.
    Condition condition; // All zeroes for none.
    uint64_t hits;
} Breakpoint;

enum { MAX_BREAKPOINTS = 4096 };

// Copies the breakpoint and returns its id, or 0. The condition is the target's either way.
int breakpoint_add(Target *target, Breakpoint breakpoint, Error *error);
bool breakpoint_remove(Target *target, int id);

// NULL if there is none. Valid until a breakpoint is added or removed.
const Breakpoint *breakpoint_find(const Target *target, int id);
const Breakpoint *breakpoint_at(const Target *target, size_t index);
