// Copies of a machine's state at moments of its history, which share what has not changed.
//
// Changes are found by comparing, so no machine has to report what it writes.
#pragma once

#include "machines/machine.h"

typedef struct Chunk Chunk;

typedef struct Snapshot {
    uint64_t clock;
    size_t events_applied; // Counted from the first event ever.
    Chunk *chunks[];       // NULL for one that is all zeroes.
} Snapshot;

// All zeroes is empty.
typedef struct Snapshots {
    Snapshot **items; // Ordered by clock, with no two at one.
    size_t count, capacity;
    size_t chunk_count; // In each.
    size_t bytes;       // Of all of them.
} Snapshots;

// How many were taken at or before the clock.
size_t snapshots_up_to(const Snapshots *snapshots, uint64_t clock);

// Adds one at the machine's clock, unless there is one. False if there is no memory.
bool snapshots_take(Snapshots *snapshots, const Machine *machine, size_t events_applied);
void snapshots_restore(const Snapshot *snapshot, Machine *machine);
void snapshots_remove(Snapshots *snapshots, size_t index);
void snapshots_free(Snapshots *snapshots);
