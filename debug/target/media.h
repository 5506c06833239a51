// The files that a launch names, read into memory, and the machine that they make.
#pragma once

#include "debug/launch.h"
#include "machines/machine.h"

typedef struct Media {
    const MachineType *type;
    Program program; // Each has a NULL name if it was not given.
    Program rom;
    Disk disk; // Likewise.
    Folder files;
    Setting *settings;
    size_t setting_count;
    DateTime clock;
} Media;

// The launch must outlive the media, which borrows its names; and the media its machines.
Media *media_read(const Launch *launch, Error *error);
void media_free(Media *media);

Machine *media_create_machine(const Media *media, Error *error);
