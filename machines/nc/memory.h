// The Notepad's ROM, RAM and card, and the MMU that shows them to the CPU.
//
// A page beyond the fitted size wraps, and a bank's number is its MMU value after wrapping. The
// card has no attribute memory, so that space is empty. Card wait states are not modelled.
#pragma once

#include "machines/nc/board.h"

// Adds the ROM, full of FF bytes, the RAM and the card to the state. The board's region must be the
// last one so far. `card_size` is a power of two, and whole pages.
bool nc_memory_create(Machine *machine, size_t card_size);

Region nc_card(const Machine *machine);

void nc_map_slot(Machine *machine, unsigned slot);
void nc_map_memory(Machine *machine);
bool nc_bank(const Machine *machine, int number, Bank *bank);
