// The routines for the serial port, the printer and Lapcat.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcIo {
    bool unused;
} NcIo;

extern const NcEntry nc_io_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_io_init(Machine *machine);

// Runs on each 10 ms interrupt.
void nc_io_tick(Machine *machine);
