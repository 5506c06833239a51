// The date, the time and the alarm.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcClock {
    bool unused;
} NcClock;

extern const NcEntry nc_clock_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_clock_init(Machine *machine);

// Runs on each 10 ms interrupt.
void nc_clock_tick(Machine *machine);
