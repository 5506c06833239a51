// Where things are in an MBR, a FAT boot sector and a directory entry, and how names and dates are
// stored. Numbers are little-endian.
#pragma once

#include "base/calendar.h"

enum { FAT_SECTOR_SIZE = 512, FAT_FIRST_CLUSTER = 2 };

enum {
    MBR_PARTITIONS = 446,
    MBR_PARTITION_COUNT = 4,
    MBR_SIGNATURE = 510,
    PARTITION_TYPE = 4,
    PARTITION_START = 8,
    PARTITION_SECTORS = 12,
    PARTITION_SIZE = 16,
};

enum {
    TYPE_FAT16_SMALL = 0x04,
    TYPE_FAT16 = 0x06,
    TYPE_FAT32 = 0x0B,
    TYPE_FAT32_LBA = 0x0C,
    TYPE_FAT16_LBA = 0x0E,
};

enum {
    BPB_SECTOR_SIZE = 11,
    BPB_SECTORS_PER_CLUSTER = 13,
    BPB_RESERVED_SECTORS = 14,
    BPB_FAT_COUNT = 16,
    BPB_ROOT_ENTRIES = 17,
    BPB_SECTORS_16 = 19,
    BPB_MEDIA = 21,
    BPB_FAT_SECTORS_16 = 22,
    BPB_SECTORS_PER_TRACK = 24,
    BPB_HEADS = 26,
    BPB_HIDDEN_SECTORS = 28,
    BPB_SECTORS_32 = 32,
    BPB_FAT_SECTORS_32 = 36, // FAT32 has these two,
    BPB_ROOT_CLUSTER = 44,
    BPB_EXTENSION = 36, // and FAT16 this.
};

enum {
    ENTRY_NAME_SIZE = 11,
    ENTRY_ATTRIBUTES = 11,
    ENTRY_CLUSTER_HIGH = 20,
    ENTRY_MODIFIED = 22,
    ENTRY_CLUSTER_LOW = 26,
    ENTRY_FILE_SIZE = 28,
    ENTRY_SIZE = 32,
};

enum { ENTRY_DELETED = 0xE5 }; // As the first byte. A zero there ends the directory.

enum {
    ATTRIBUTE_HIDDEN = 0x02,
    ATTRIBUTE_SYSTEM = 0x04,
    ATTRIBUTE_LABEL = 0x08,
    ATTRIBUTES_OF_LONG_NAME = 0x0F,
    ATTRIBUTE_DIRECTORY = 0x10,
    ATTRIBUTE_ARCHIVE = 0x20
};

// Turns "boot.z8b" into "BOOT    Z8B". False if the name is not a valid 8.3 name in ASCII.
bool fat_pack_name(const char *name, uint8_t packed[ENTRY_NAME_SIZE]);

enum { FAT_NAME_SIZE = sizeof "FILENAME.EXT" };

// The reverse, padded with zeroes.
void fat_unpack_name(const uint8_t packed[ENTRY_NAME_SIZE], char name[FAT_NAME_SIZE]);

// Matches as DOS does, in either case: ? is any character or none, and * fills its part with them.
bool fat_name_matches(const uint8_t packed[ENTRY_NAME_SIZE], const char *pattern);

// The date in the high half and the time in the low. Years outside 1980 to 2107 become the nearest.
uint32_t fat_pack_time(const DateTime *time);
