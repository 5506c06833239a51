#include "debug/recording/sparse_disk.h"

#include <stdlib.h>
#include <string.h>

// Gives the block's place in the list, or the place where it belongs.
static bool find_block(const SparseDisk *sparse, uint64_t number, size_t *index) {
    size_t low = 0;
    for (size_t high = sparse->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sparse->numbers[middle] < number)
            low = middle + 1;
        else
            high = middle;
    }
    *index = low;
    return low < sparse->count && sparse->numbers[low] == number;
}

bool sparse_disk_add(SparseDisk *sparse, uint64_t number) {
    size_t index;
    if (find_block(sparse, number, &index))
        return true;
    if (!array_reserve(&sparse->numbers, &sparse->capacity, sparse->count + 1, sizeof number))
        return false;
    memmove(sparse->numbers + index + 1, sparse->numbers + index,
            (sparse->count++ - index) * sizeof number);
    sparse->numbers[index] = number;
    return true;
}

static bool read_and_note(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    SparseDisk *sparse = context;
    bool ok = sparse->source->read(sparse->source->context, offset, bytes, size);
    for (uint64_t block = offset / DISK_BLOCK_SIZE; ok && block * DISK_BLOCK_SIZE < offset + size;
         block++)
        ok = sparse_disk_add(sparse, block);
    return ok;
}

static bool read_kept(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    const SparseDisk *sparse = context;
    if (offset > sparse->disk.size || size > sparse->disk.size - offset)
        return false;
    for (size_t done = 0, index; done < size;) {
        size_t within = (offset + done) % DISK_BLOCK_SIZE;
        size_t count = MIN(size - done, DISK_BLOCK_SIZE - within);
        if (!find_block(sparse, (offset + done) / DISK_BLOCK_SIZE, &index))
            return false;
        memcpy(bytes + done, sparse->bytes + index * DISK_BLOCK_SIZE + within, count);
        done += count;
    }
    return true;
}

void sparse_disk_watch(SparseDisk *sparse, const Disk *source) {
    sparse->source = source;
    sparse->disk = (Disk){source->name, source->size, read_and_note, sparse};
}

void sparse_disk_serve(SparseDisk *sparse, const char *name, uint64_t size, const uint8_t *bytes) {
    sparse->bytes = bytes;
    sparse->disk = (Disk){name, size, read_kept, sparse};
}

void sparse_disk_free(SparseDisk *sparse) {
    free(sparse->numbers);
    *sparse = (SparseDisk){0};
}
