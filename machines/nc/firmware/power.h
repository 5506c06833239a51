// Switching off, and going on from the same place at power-on, which is a reset with RAM intact.
//
// The registers and the memory map are saved in their system variables. The rest is here.
#pragma once

#include "machines/nc/firmware/entry.h"

enum {
    // A system with its own handler for the button jumps to one of these, in ROM page 0...
    NC100_SUSPEND_ADDRESS = 0xC0BD,
    NC200_SUSPEND_ADDRESS = 0xC0C2,
    // ...and is resumed at the matching one of these, in RAM.
    NC100_RESUME_ADDRESS = 0x0077,
    NC200_RESUME_ADDRESS = 0x007D,

    NC_SAVED_CALLS = 64,
};

typedef struct NcPower {
    bool suspended; // A program that has taken over RAM may leave anything in gotcontext.
    uint16_t ir, im, iff1, iff2;
    uint8_t display, card_wait, control, interrupt_mask;
    bool backlight, uart_running;
    uint8_t uart_mode, uart_command;
    uint8_t call_count;
    Call calls[NC_SAVED_CALLS]; // The innermost, so that backtraces and finishing still work.
} NcPower;

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_power_init(Machine *machine);

// Counts down to the automatic power-off, on each 10 ms interrupt. True when it is due.
bool nc_power_tick(Machine *machine);

// Saves the context as it stands, and switches off.
NcStart nc_power_off;

// The two ROM entries. AF is on the stack, and the memory map is in the system variables.
NcStart nc_power_suspend_100, nc_power_suspend_200;

// Runs at reset. False if there is no context to go on with.
bool nc_power_resume(Machine *machine);
