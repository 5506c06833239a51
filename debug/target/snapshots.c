#include "debug/target/snapshots.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 2048 };

struct Chunk {
    size_t users;
    uint8_t bytes[CHUNK_SIZE];
};

static const uint8_t zeroes[CHUNK_SIZE];

static const uint8_t *bytes_of(const Chunk *chunk) {
    return chunk ? chunk->bytes : zeroes;
}

static size_t table_size(const Snapshots *snapshots) {
    return sizeof(Snapshot) + snapshots->chunk_count * sizeof(Chunk *);
}

static void release(Snapshots *snapshots, Snapshot *snapshot) {
    for (size_t i = 0; i < snapshots->chunk_count; i++) {
        if (snapshot->chunks[i] && --snapshot->chunks[i]->users == 0) {
            free(snapshot->chunks[i]);
            snapshots->bytes -= sizeof(Chunk);
        }
    }
    snapshots->bytes -= table_size(snapshots);
    free(snapshot);
}

size_t snapshots_up_to(const Snapshots *snapshots, uint64_t clock) {
    size_t low = 0;
    for (size_t high = snapshots->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (snapshots->items[middle]->clock <= clock)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool keep_chunk(Snapshots *snapshots, Chunk *old, const uint8_t *bytes, size_t size,
                       Chunk **kept) {
    if (memcmp(bytes_of(old), bytes, size) == 0) {
        *kept = old;
    } else {
        if (!(*kept = malloc(sizeof(Chunk))))
            return false;
        (*kept)->users = 0;
        memcpy((*kept)->bytes, bytes, size);
        snapshots->bytes += sizeof(Chunk);
    }
    if (*kept)
        (*kept)->users++;
    return true;
}

static bool fill(Snapshots *snapshots, Snapshot *snapshot, const Snapshot *before,
                 const Machine *machine) {
    size_t i = 0;
    for (const Region *region = machine->regions; region < machine->regions + machine->region_count;
         region++)
        for (size_t at = 0; at < region->size; at += CHUNK_SIZE, i++)
            if (!keep_chunk(snapshots, before ? before->chunks[i] : NULL, region->bytes + at,
                            MIN(CHUNK_SIZE, region->size - at), &snapshot->chunks[i]))
                return false;
    return true;
}

bool snapshots_take(Snapshots *snapshots, const Machine *machine, size_t events_applied) {
    size_t place = snapshots_up_to(snapshots, machine->cpu->clock);
    const Snapshot *before = place > 0 ? snapshots->items[place - 1] : NULL;
    if (before && before->clock == machine->cpu->clock)
        return true;
    snapshots->chunk_count = 0;
    for (size_t i = 0; i < machine->region_count; i++)
        snapshots->chunk_count += (machine->regions[i].size + CHUNK_SIZE - 1) / CHUNK_SIZE;
    if (!array_reserve(&snapshots->items, &snapshots->capacity, snapshots->count + 1,
                       sizeof(Snapshot *)))
        return false;
    Snapshot *snapshot = calloc(1, table_size(snapshots));
    if (!snapshot)
        return false;
    snapshots->bytes += table_size(snapshots);
    snapshot->clock = machine->cpu->clock;
    snapshot->events_applied = events_applied;
    if (!fill(snapshots, snapshot, before, machine)) {
        release(snapshots, snapshot);
        return false;
    }
    memmove(snapshots->items + place + 1, snapshots->items + place,
            (snapshots->count++ - place) * sizeof(Snapshot *));
    snapshots->items[place] = snapshot;
    return true;
}

void snapshots_restore(const Snapshot *snapshot, Machine *machine) {
    Chunk *const *chunk = snapshot->chunks;
    for (const Region *region = machine->regions; region < machine->regions + machine->region_count;
         region++) {
        for (size_t at = 0; at < region->size; at += CHUNK_SIZE, chunk++) {
            // Writing to memory that was never used would make the host supply it.
            size_t size = MIN(CHUNK_SIZE, region->size - at);
            if (memcmp(region->bytes + at, bytes_of(*chunk), size) != 0)
                memcpy(region->bytes + at, bytes_of(*chunk), size);
        }
    }
    machine->type->map_memory(machine);
    machine_mark_guards(machine);
}

void snapshots_remove(Snapshots *snapshots, size_t index) {
    release(snapshots, snapshots->items[index]);
    memmove(snapshots->items + index, snapshots->items + index + 1,
            (--snapshots->count - index) * sizeof(Snapshot *));
}

void snapshots_free(Snapshots *snapshots) {
    while (snapshots->count > 0)
        snapshots_remove(snapshots, snapshots->count - 1);
    free(snapshots->items);
    *snapshots = (Snapshots){0};
}
