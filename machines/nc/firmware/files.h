// The routines for files.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcFiles {
    bool unused;
} NcFiles;

extern const NcEntry nc_files_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_files_init(Machine *machine);

// As MachineType.save.
bool nc_files_save(const Machine *machine, const Saver *saver, Error *error);
