// The firmware's driver for the UART: padserbuf, and flow control. Nothing here waits.
#pragma once

#include "machines/nc/firmware/routine.h"

void nc_uart_init(Machine *machine);

// Switches the port on at 9600 baud, 8N1. What has already been received is kept.
void nc_uart_open(Machine *machine);
void nc_uart_close(Machine *machine);
bool nc_uart_has_power(const Machine *machine);
bool nc_uart_is_sending(const Machine *machine);

// Moves a received byte to padserbuf, and tells the sender whether there is room for more.
void nc_uart_poll(Machine *machine);

bool nc_uart_has_input(const Machine *machine);
uint8_t nc_uart_take(Machine *machine); // There must be input.
bool nc_uart_can_send(Machine *machine);
