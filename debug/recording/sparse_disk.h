// The blocks of a disk image that a run has read, which are all that its replay needs.
#pragma once

#include "machines/config.h"

enum { DISK_BLOCK_SIZE = 512 };

// It must not move once it is set up, since `disk` points back at it.
typedef struct SparseDisk {
    Disk disk;
    const Disk *source; // NULL if the blocks are in `bytes`.
    uint64_t *numbers;  // Ascending.
    size_t count, capacity;
    const uint8_t *bytes;
} SparseDisk;

// Passes reads on to the source, and notes their blocks.
void sparse_disk_watch(SparseDisk *sparse, const Disk *source);

// Serves reads from `bytes`, which it borrows: a whole block for each number, in order.
void sparse_disk_serve(SparseDisk *sparse, const char *name, uint64_t size, const uint8_t *bytes);

bool sparse_disk_add(SparseDisk *sparse, uint64_t number); // False if there is no memory.
void sparse_disk_free(SparseDisk *sparse);
