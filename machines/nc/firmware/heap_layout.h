// Where the heap's blocks lie, and how they are moved about.
//
// Pages 40 to 42 start physical RAM, so a block's address is also its offset there. Locked blocks
// cut the heap into spans. Packing closes the gaps within a span, and never leaves it.
#pragma once

#include "machines/machine.h"

enum { NC_HEAP_HANDLES = 63, NC_HEAP_GHOSTS = 64 };

typedef struct NcBlock {
    uint16_t address;
    uint16_t size; // 0 if the handle is not in use.
    bool locked;
    bool known; // The program has been given this address.
} NcBlock;

typedef enum NcBlockFate { NC_BLOCK_MOVED, NC_BLOCK_FREED, NC_BLOCK_CUT } NcBlockFate;

// Bytes that a block has left, and to which the program may still hold a pointer.
typedef struct NcGhost {
    uint16_t address, size;
    uint8_t handle;
    uint8_t fate; // An NcBlockFate.
} NcGhost;

typedef struct NcHeap {
    uint16_t start, end;
    uint16_t rover; // Under --strict, places are sought from here, so that few are soon reused.
    uint8_t oldest_ghost;
    bool settled;                    // The call in progress has promised to move nothing.
    NcBlock blocks[NC_HEAP_HANDLES]; // Handle 1 is first.
    NcGhost ghosts[NC_HEAP_GHOSTS];  // A ring.
} NcHeap;

// The most bytes that nc_layout_place could find.
unsigned nc_layout_largest(const NcHeap *heap);

// These two may move unlocked blocks, and change nothing if they fail. `size` is not 0.
bool nc_layout_place(Machine *machine, NcBlock *unused, unsigned size);
bool nc_layout_resize(Machine *machine, NcBlock *block, unsigned size);

void nc_layout_free(Machine *machine, NcBlock *block);

// Moves an unlocked block, unless its span is full. This takes no time.
void nc_layout_displace(Machine *machine, NcBlock *block);
