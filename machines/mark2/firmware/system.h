// Setting up the devices, serving their interrupts, and the UART and USB routines.
#pragma once

#include "machines/mark2/firmware/routine.h"

Mark2Routine mark2_bios_set_interrupts, mark2_bios_enable_int, mark2_bios_disable_int,
    mark2_uart_write, mark2_usb_get_byte, mark2_usb_write_byte;

// Leaves the devices and the variables as the original BIOS does before it looks for a kernel.
void mark2_system_init(Machine *machine);
void mark2_system_interrupt(Machine *machine);

// Reads a byte from the keyboard without an interrupt. False if none waits.
bool mark2_poll_keyboard(Machine *machine, uint8_t *key);

// Sends a command to the Vinculum, and discards what it says before and after.
void mark2_usb_command(Machine *machine, const char *command);
