// Joins a machine's output channels, and its serial input, to the places that the user named.
#pragma once

#include <stdio.h>

#include "server/output_file.h"
#include "server/serial_cable.h"
#include "server/serial_link.h"
#include "server/wav_file.h"

// All zeroes is wiring that is not open.
typedef struct Wiring {
    FILE *console; // Set before opening. NULL leaves the console and the log to the debugger.
    bool is_open;
    HostedMachine *hosted;
    Target *target;
    Client client;
    SerialLink *links[MAX_LINKS]; // NULL where the user asked for none.
    CableEnd cable; // Plugged in before opening, it takes the place of the serial link.
    OutputFile printer;
    WavFile sound;
} Wiring;

// Close it whether or not this succeeds.
bool wiring_open(Wiring *wiring, uv_loop_t *loop, HostedMachine *hosted, Error *error);

// Writes the user's files back, if that was asked for. False if a file could not be written, which
// has been logged.
bool wiring_close(Wiring *wiring);
