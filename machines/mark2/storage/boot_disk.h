// An SD card made on the fly: an MBR and a FAT16 volume whose only file is BOOT.Z8B.
//
// Each sector is computed when it is read, so making the disk is free and can be done for each use.
// The layout is one that the board's original BIOS boots.
#pragma once

#include "machines/config.h"

enum { BOOT_DISK_MAX_FILE = 8 * 1024 * 1024 };

typedef struct BootFile {
    const uint8_t *bytes; // With its header.
    size_t size;          // At most BOOT_DISK_MAX_FILE.
} BootFile;

// The disk refers to `file`, and never changes it.
Disk boot_disk(BootFile *file);
