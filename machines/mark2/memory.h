// The Mark 2's RAM: 64K in one piece on the 2010 board, and banks of 16K on the 2011 board.
#pragma once

#include "machines/mark2/board.h"

// Adds the RAM that the board's `banked` and `bank_count` describe.
bool mark2_memory_create(Machine *machine);

void mark2_map_memory(Machine *machine);
bool mark2_bank(const Machine *machine, int number, Bank *bank);

// The byte that the CPU sees at an address, or NULL where no bank is fitted.
uint8_t *mark2_byte(Machine *machine, uint16_t address);

// Where the PIC puts this byte of its BIOS image.
uint16_t mark2_bios_address(const Mark2Board *board, uint16_t offset);

// Turns paging off, as the reset line does.
void mark2_reset_paging(Machine *machine);

// Copies the PIC's image to RAM.
void mark2_bios_copy(Machine *machine);
