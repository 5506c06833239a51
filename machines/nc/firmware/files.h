// The routines for files. The files themselves are in the store; this is what a reset forgets.
#pragma once

#include "machines/nc/firmware/entry.h"
#include "machines/nc/firmware/file_selector.h"

enum { NC_MAX_OPEN_FILES = 16 };

typedef struct NcOpenFile {
    uint16_t handle; // 0 while this is not in use.
    uint16_t position;
    uint8_t file; // Its place in the store.
    bool readable, writable;
} NcOpenFile;

typedef struct NcFiles {
    NcOpenFile open[NC_MAX_OPEN_FILES];
    uint16_t handles_given;
    uint16_t dta;
    bool has_dta;
    bool has_searched;
    bool noisy;
    NcSelector selector;
} NcFiles;

extern const NcEntry nc_files_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_files_init(Machine *machine);

// As MachineType.save.
bool nc_files_save(const Machine *machine, const Saver *saver, Error *error);
