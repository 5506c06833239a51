// Turns the keyboard matrix into tokens in the key buffer: modifiers, Caps Lock and repeat.
#pragma once

#include "machines/nc/firmware/routine.h"

void nc_key_scan_init(Machine *machine);

// Runs on each 10 ms interrupt.
void nc_key_scan(Machine *machine);
