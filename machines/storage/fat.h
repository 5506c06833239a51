// Reads files from the root directory of a FAT volume with 512-byte sectors.
//
// Nothing on the disk is trusted: a damaged or looping volume gives an error in bounded time.
#pragma once

#include "base/error.h"
#include "machines/config.h"
#include "machines/storage/fat_layout.h"

typedef struct FatVolume {
    bool is_fat12, is_fat32;
    uint8_t sectors_per_cluster;
    uint32_t cluster_count; // Clusters are numbered from 2.
    uint32_t first_sector;  // Sector numbers count from the start of the disk.
    uint32_t fat_sector, data_sector;
    uint32_t root_sector, root_entries; // Not FAT32.
    uint32_t root_cluster;              // FAT32 only.
} FatVolume;

typedef struct FatFile {
    uint32_t first_cluster;
    uint32_t size;
} FatFile;

typedef struct FatSearch {
    const char *pattern; // As for fat_name_matches.
    uint8_t attributes;  // A hidden, system, label or directory entry matches only if it is here.
    uint32_t next_slot;
    uint8_t entry[ENTRY_SIZE];
    bool found;
} FatSearch;

// Opens a bare volume, or the first FAT16 or FAT32 partition in the MBR.
bool fat_open(const Disk *disk, FatVolume *volume, Error *error);

// Opens a bare FAT12 volume.
bool fat_open_floppy(const Disk *disk, FatVolume *volume, Error *error);

// Goes on to the next match in a root directory that is not FAT32's, or clears `found`.
bool fat_search(const Disk *disk, const FatVolume *volume, FatSearch *search, Error *error);

// Finds a file by its 8.3 name, such as "BOOT.Z8B", in either case.
bool fat_find(const Disk *disk, const FatVolume *volume, const char *name, FatFile *file,
              Error *error);

// Appends the whole file to `contents`. Refuses a file of more than `limit` bytes.
bool fat_read(const Disk *disk, const FatVolume *volume, const FatFile *file, size_t limit,
              Buffer *contents, Error *error);
