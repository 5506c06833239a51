// The Mark 2's I/O decoding, interrupt logic and reset line. board.h declares the ports themselves.
#pragma once

#include "machines/mark2/board.h"

enum { MARK2_PORT_NAME_COUNT = 12 };

extern const PortName mark2_port_names[MARK2_PORT_NAME_COUNT];

// The CPU's speed that the EEPROM asks for.
uint32_t mark2_stored_speed(const Mark2Board *board);

// The reset line alone, which reaches the CPU, the keyboard, the GPU, the Vinculum and the paging.
void mark2_pulse_reset(Machine *machine);

// The PIC's system reset: it also sets the CPU's speed and copies the BIOS.
void mark2_reset(Machine *machine);

uint64_t mark2_service(Machine *machine);

// Lets time pass until the UART has sent everything.
void mark2_serial_drain(Machine *machine);

// The devices that ask for an interrupt, as set bits, whatever PIE says.
uint8_t mark2_requests(const Machine *machine);
uint8_t mark2_status(const Machine *machine);
