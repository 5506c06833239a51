#include "server/pacer.h"

enum { NS_PER_SECOND = 1000000000 };

// Whole seconds are taken apart so that a long run does not overflow.
static uint64_t cycles_in(const Pacer *pacer, uint64_t ns) {
    return ns / NS_PER_SECOND * pacer->hz + ns % NS_PER_SECOND * pacer->hz / NS_PER_SECOND;
}

void pacer_start(Pacer *pacer, uint64_t now_ns, uint64_t clock, uint32_t hz) {
    *pacer = (Pacer){now_ns, clock, hz};
}

uint64_t pacer_limit(Pacer *pacer, uint64_t now_ns, uint64_t clock) {
    uint64_t due = pacer->start_clock + cycles_in(pacer, now_ns - pacer->start_ns);
    if (due > clock + cycles_in(pacer, (uint64_t)PACER_MAX_LAG_MS * NS_PER_MS)) {
        pacer_start(pacer, now_ns, clock, pacer->hz);
        due = clock;
    }
    return due + cycles_in(pacer, (uint64_t)PACER_TICK_MS * NS_PER_MS);
}
