// Function-R: the NC200 starts a program from its floppy.
#pragma once

#include "machines/nc/board.h"

// True for an NC200 with the built-in firmware, a disk and no program.
bool nc_disk_boot_wanted(const Machine *machine);

// After a cold start, loads the disk's program and enters it. If it cannot, says why on the screen,
// and idles.
void nc_disk_boot(Machine *machine);

// The bank in which the byte for this address was loaded, or NO_BANK. `page` counts from the page
// that the program is entered with, and may be NO_BANK.
int nc_disk_boot_place(const Machine *machine, int page, uint16_t address);
