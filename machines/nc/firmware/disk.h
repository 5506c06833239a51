// The disk routines: diskservice, and the same routines where the NC200's disk ROM has them.
//
// Ranger's documentation is not public, so only the routines whose use is known are provided. Any
// other fails, and is logged.
#pragma once

#include "machines/nc/firmware/entry.h"

enum {
    NC_DISK_ROM_PAGE = 0x1F, // Only the NC200 has it.
    NC_DISK_PATTERN_SIZE = 32,
};

typedef struct NcDiskService {
    char pattern[NC_DISK_PATTERN_SIZE]; // Of the search in progress.
    uint8_t attributes;
    uint16_t next_slot;
} NcDiskService;

// The part of a bank that starting from the disk has filled.
typedef struct NcExtent {
    uint16_t start, end;
} NcExtent;

typedef struct NcDiskProgram {
    uint8_t entry_bank;
    NcExtent loaded[UINT8_MAX + 1];
} NcDiskProgram;

extern const NcEntry nc_disk_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_disk_init(Machine *machine);

// Does the disk ROM's work if the trap at `address` is in it, and otherwise returns false.
bool nc_disk_rom_trap(Machine *machine, uint16_t address);
