// The files that a launch names, read into memory, and the machine that they make.
#pragma once

#include "debug/launch.h"
#include "debug/recording/recording.h"

typedef struct Media {
    const MachineType *type;
    Program program; // Each has a NULL name if it was not given.
    Program rom;
    Disk disk; // Likewise.
    Folder files;
    Setting *settings;
    size_t setting_count;
    DateTime clock;
    bool write_back;
    Buffer program_file; // For write-back, these files as they were read.
    Buffer disk_file;
    SparseDisk watched_disk; // Stands in front of the disk while a run is being recorded.
    Recording *recording;    // For a replay, it stands in for everything but the ROM.
} Media;

// The launch must outlive the media, which borrows its names; and the media its machines.
Media *media_read(const Launch *launch, Error *error);
void media_free(Media *media);

Machine *media_create_machine(const Media *media, Error *error);
