// The arithmetic of real speed: how far a machine's clock may have got by a given host time.
#pragma once

#include "base/util.h"

enum {
    PACER_TICK_MS = 10,     // The machine runs this far ahead, and then rests this long.
    PACER_MAX_LAG_MS = 100, // Time lost beyond this is given up, not made up in a burst.
    NS_PER_MS = 1000000,
};

typedef struct Pacer {
    uint64_t start_ns;
    uint64_t start_clock;
    uint32_t hz;
} Pacer;

void pacer_start(Pacer *pacer, uint64_t now_ns, uint64_t clock, uint32_t hz);

// The clock to which the machine, now at `clock`, may run.
uint64_t pacer_limit(Pacer *pacer, uint64_t now_ns, uint64_t clock);
