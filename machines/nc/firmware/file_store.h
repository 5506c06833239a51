// The Notepad's files: plain data in a region of the machine's own, which outlasts a reset.
//
// Names are code page 437 and match whatever the case of their ASCII letters. A file keeps its
// place in `files` until it is erased. Space that was never used stays zero, and costs the host
// nothing.
#pragma once

#include "machines/machine.h"

enum {
    NC_NAME_MAX = 12,
    NC_FILE_MAX_SIZE = UINT16_MAX,
    NC_MAX_FILES = 255, // The selector counts them in a byte.
    NC_FILE_BLOCK_SIZE = 1024,
    NC_BLOCKS_PER_FILE = (NC_FILE_MAX_SIZE + 1) / NC_FILE_BLOCK_SIZE,
    NC_SPARE_BLOCKS = 256, // What is free at the start, whatever has been loaded.
};

enum {
    NC_ATTRIBUTE_SYSTEM = 1 << 0,
    NC_ATTRIBUTE_HIDDEN = 1 << 1,
    NC_ATTRIBUTE_BASIC = 1 << 2,
    NC_ATTRIBUTE_BINARY = 1 << 3,
};

typedef struct NcFile {
    char name[NC_NAME_MAX + 1]; // Padded with zeroes. Empty if there is no file here.
    uint8_t attributes;
    uint16_t size;
    DateTime modified;
    uint16_t blocks[NC_BLOCKS_PER_FILE];
} NcFile;

typedef struct NcFileStore {
    NcFile files[NC_MAX_FILES];
    uint16_t block_count;
    bool block_used[NC_MAX_FILES * NC_BLOCKS_PER_FILE + NC_SPARE_BLOCKS];
    uint8_t blocks[][NC_FILE_BLOCK_SIZE];
} NcFileStore;

// Adds an empty store to the machine, with NC_SPARE_BLOCKS more than `blocks`.
bool nc_store_add(Machine *machine, size_t blocks);

// Only a machine with the built-in firmware has one.
NcFileStore *nc_store(const Machine *machine);

size_t nc_store_blocks_for(size_t size);
size_t nc_store_free_blocks(const NcFileStore *store);

// A name has 1 to NC_NAME_MAX characters, none of them a control code.
bool nc_name_is_valid(const char *name);
int nc_name_compare(const char *first, const char *second);

void nc_file_stamp(NcFile *file, DateTime modified);

// NULL if there is no such file.
NcFile *nc_store_find(NcFileStore *store, const char *name);

// Makes an empty file. NULL if the name is bad or taken, or the directory is full.
NcFile *nc_store_create(NcFileStore *store, const char *name, DateTime modified);

// Makes a file with these contents, or replaces the contents of one. On failure nothing changes.
NcFile *nc_store_put(NcFileStore *store, const char *name, const uint8_t *bytes, size_t size,
                     DateTime modified);

// False if the name is bad, or another file has it.
bool nc_store_rename(NcFileStore *store, NcFile *file, const char *name);
void nc_store_erase(NcFileStore *store, NcFile *file);

// Each returns the number of bytes moved. A write extends the file as far as there is room, and
// writes nothing if it would leave a gap.
size_t nc_store_read(const NcFileStore *store, const NcFile *file, size_t offset, uint8_t *bytes,
                     size_t size);
size_t nc_store_write(NcFileStore *store, NcFile *file, size_t offset, const uint8_t *bytes,
                      size_t size);
