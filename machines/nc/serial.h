// The Notepad's serial port: the UART, its clock and line driver, and the other end of the cable.
//
// The other end is always ready, and never sends faster than the program reads.
#pragma once

#include "machines/nc/board.h"

// Passes on a change to NC_PORT_CONTROL, which the board already holds.
void nc_serial_control_changed(Machine *machine, uint8_t changed_bits);

uint8_t nc_serial_in(Machine *machine, bool control);
void nc_serial_out(Machine *machine, bool control, uint8_t value);

// Brings the port up to the CPU's clock: passes on what was sent, sets the interrupt latches, and
// starts the next byte on its way in.
void nc_serial_update(Machine *machine);

// Lets time pass until the bytes that the UART is sending have gone.
void nc_serial_drain(Machine *machine);
