// The date, the time and the alarm, and the system variables that show them.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcClock {
    DateTime alarm; // Its day is 0 if none is set.
} NcClock;

extern const NcEntry nc_clock_entries[];

// Brings the system variables up to date. It runs at a cold start, and at power-on.
void nc_clock_init(Machine *machine);

// Runs on each 10 ms interrupt.
void nc_clock_tick(Machine *machine);
