// Starting up, entering and leaving a program, and the interrupts.
#pragma once

#include "machines/nc/firmware/routine.h"

enum {
    NC_EXIT_ADDRESS = 0xBA80, // Programs return here. It lies between the jump table and the stack.
    NC_IDLE_ADDRESS = 0xBA82,
    NC_PAUSE_ADDRESS = 0xBA8E, // Page mode waits here.
};

// Sets up the CPU, the ports, the system variables and the screen. Other RAM is left alone.
void nc_system_init(Machine *machine);

void nc_system_enter(Machine *machine, uint16_t entry);

// Enters the card if it has a program's header. Otherwise says so on the screen, and idles.
void nc_system_enter_card(Machine *machine);

NcStart nc_system_exit, nc_system_idle, nc_system_interrupt;
NcStart nc_padgetversion;
