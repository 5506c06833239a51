// The floppy disk service.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcDiskService {
    bool unused;
} NcDiskService;

extern const NcEntry nc_disk_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_disk_init(Machine *machine);

// As MachineType.save.
bool nc_disk_save(const Machine *machine, const Saver *saver, Error *error);
