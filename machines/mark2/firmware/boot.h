// Starting a program: the one that the user gave, or BOOT.Z8B from the SD card or the USB stick.
#pragma once

#include "machines/mark2/firmware/routine.h"

enum {
    MARK2_BOOT_START = 0x8D60,
    MARK2_BOOT_SEARCH = 0x8D70,
    MARK2_EXIT = 0x8D80,     // Where a program returns to,
    MARK2_LOW_EXIT = 0x0040, // unless it has replaced the body of the BIOS.
};

Mark2Routine mark2_boot_start, mark2_boot_search, mark2_exit;

// Sets PC and the stack for the user's program.
void mark2_boot_enter_program(Machine *machine);

// True if the user's program is loaded anywhere from `start` up to, but not including, `end`.
bool mark2_program_overlaps(const Machine *machine, uint32_t start, uint32_t end);
