// The routines for the serial port, the printer and Lapcat.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcIo {
    bool serial_is_open; // Otherwise the firmware leaves the UART to the program.
    uint64_t give_up_at; // When the call in progress stops waiting for its port.
} NcIo;

extern const NcEntry nc_io_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_io_init(Machine *machine);

// Runs on every interrupt, whatever its source.
void nc_io_interrupt(Machine *machine);
