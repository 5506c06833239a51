// The Notepad's gate array: its ports, its interrupts and its power switch.
//
// Devices are decoded on the port's top four bits, and the high byte of the address is ignored.
#pragma once

#include "machines/nc/board.h"

// The NC200 has the NC100's ports, and then its own.
enum { NC100_PORT_NAME_COUNT = 18, NC200_PORT_NAME_COUNT = 21 };

extern const PortName nc_port_names[NC200_PORT_NAME_COUNT];

// The reset line, which also switches the machine on.
void nc_reset(Machine *machine);

uint64_t nc_service(Machine *machine);

// What NC_PORT_STATUS reads as.
uint8_t nc_status(const NcBoard *board);
