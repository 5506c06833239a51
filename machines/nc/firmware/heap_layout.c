#include "machines/nc/firmware/heap_layout.h"

#include <string.h>

#include "machines/nc/firmware/routine.h"

enum { NO_ROOM = 0, POISON = 0xDD, T_STATES_PER_BYTE = 21 };

typedef struct Span {
    unsigned start, end, free;
} Span;

static NcHeap *heap_of(const Machine *machine) {
    return &nc_firmware(machine)->heap;
}

static unsigned end_of(const NcBlock *block) {
    return block->address + block->size;
}

// The span around an address that is not inside a locked block, though it may start one.
static Span span_at(const NcHeap *heap, unsigned address) {
    const NcBlock *last = heap->blocks + NC_HEAP_HANDLES;
    Span span = {heap->start, heap->end, 0};
    for (const NcBlock *block = heap->blocks; block < last; block++) {
        if (block->locked && block->address < address)
            span.start = MAX(span.start, end_of(block));
        else if (block->locked)
            span.end = MIN(span.end, block->address);
    }
    span.free = span.end - span.start;
    for (const NcBlock *block = heap->blocks; block < last; block++)
        if (block->address >= span.start && block->address < span.end)
            span.free -= block->size;
    return span;
}

static Span roomiest_span(const NcHeap *heap) {
    Span best = span_at(heap, heap->start);
    for (const NcBlock *block = heap->blocks; block < heap->blocks + NC_HEAP_HANDLES; block++) {
        Span span = block->locked ? span_at(heap, end_of(block)) : best;
        if (span.free > best.free)
            best = span;
    }
    return best;
}

// The lowest address from `from` on at which `size` bytes are free before `end`, or NO_ROOM.
static unsigned find_gap(const NcHeap *heap, unsigned from, unsigned end, unsigned size) {
    for (unsigned i = 0; i < NC_HEAP_HANDLES;) {
        const NcBlock *block = &heap->blocks[i++];
        if (block->address < from + size && end_of(block) > from) {
            from = end_of(block);
            i = 0;
        }
    }
    return from + size <= end ? from : NO_ROOM;
}

static unsigned choose_gap(Machine *machine, unsigned start, unsigned end, unsigned size) {
    NcHeap *heap = heap_of(machine);
    unsigned address = find_gap(heap, MAX(start, heap->rover), end, size);
    if (address == NO_ROOM)
        address = find_gap(heap, start, end, size);
    if (address != NO_ROOM && machine->config.strict)
        heap->rover = address + size;
    return address;
}

// The block is leaving all but its first `kept` bytes.
static void leave_ghost(Machine *machine, const NcBlock *block, unsigned kept, NcBlockFate fate) {
    NcHeap *heap = heap_of(machine);
    if (!block->known)
        return;
    NcGhost *ghost = &heap->ghosts[heap->oldest_ghost];
    heap->oldest_ghost = (heap->oldest_ghost + 1) % NC_HEAP_GHOSTS;
    ghost->address = block->address + kept;
    ghost->size = block->size - kept;
    ghost->handle = block - heap->blocks + 1;
    ghost->fate = fate;
    bus_mark(&machine->bus, ghost->address, ghost->size, ACCESS_READ | ACCESS_WRITE);
}

static void poison(Machine *machine, unsigned start, unsigned end) {
    if (machine->config.strict)
        memset(nc_ram(machine) + start, POISON, end - start);
}

static void move(Machine *machine, NcBlock *block, unsigned address) {
    if (address == block->address)
        return;
    leave_ghost(machine, block, 0, NC_BLOCK_MOVED);
    memmove(nc_ram(machine) + address, nc_ram(machine) + block->address, block->size);
    if (address > block->address)
        poison(machine, block->address, MIN(end_of(block), address));
    else
        poison(machine, MAX(block->address, address + block->size), end_of(block));
    block->address = address;
    block->known = false;
    nc_charge(machine, block->size * T_STATES_PER_BYTE);
}

// The lowest or highest block that starts from `start` up to `end`, or NULL.
static NcBlock *outermost(NcHeap *heap, unsigned start, unsigned end, bool highest) {
    NcBlock *found = NULL;
    for (NcBlock *block = heap->blocks; block < heap->blocks + NC_HEAP_HANDLES; block++)
        if (block->address >= start && block->address < end &&
            (!found || (block->address > found->address) == highest))
            found = block;
    return found;
}

// Slides the blocks that start below `split` down and the rest up. Returns the gap's address.
static unsigned pack(Machine *machine, Span span, unsigned split) {
    NcBlock *block;
    while ((block = outermost(heap_of(machine), split, span.end, true))) {
        span.end -= block->size;
        move(machine, block, span.end);
    }
    while ((block = outermost(heap_of(machine), span.start, split, false))) {
        move(machine, block, span.start);
        span.start += block->size;
    }
    return span.start;
}

static unsigned make_room(Machine *machine, unsigned size) {
    const NcHeap *heap = heap_of(machine);
    Span span = roomiest_span(heap);
    if (span.free < size)
        return NO_ROOM;
    unsigned address = choose_gap(machine, heap->start, heap->end, size);
    return address != NO_ROOM ? address : pack(machine, span, span.end);
}

static bool make_room_to_grow(Machine *machine, NcBlock *block, unsigned size) {
    const NcHeap *heap = heap_of(machine);
    unsigned end = end_of(block);
    unsigned extra = size - block->size;
    if (find_gap(heap, end, heap->end, extra) == end)
        return true;
    Span span = span_at(heap, end);
    if (span.free >= extra) {
        pack(machine, span, end);
        return true;
    }
    unsigned address = block->locked ? NO_ROOM : make_room(machine, size);
    if (address != NO_ROOM)
        move(machine, block, address);
    return address != NO_ROOM;
}

unsigned nc_layout_largest(const NcHeap *heap) {
    return roomiest_span(heap).free;
}

bool nc_layout_place(Machine *machine, NcBlock *unused, unsigned size) {
    unsigned address = make_room(machine, size);
    if (address == NO_ROOM)
        return false;
    unused->address = address;
    unused->size = size;
    return true;
}

bool nc_layout_resize(Machine *machine, NcBlock *block, unsigned size) {
    if (size > block->size && !make_room_to_grow(machine, block, size))
        return false;
    if (size < block->size) {
        leave_ghost(machine, block, size, NC_BLOCK_CUT);
        poison(machine, block->address + size, end_of(block));
    }
    block->size = size;
    return true;
}

void nc_layout_free(Machine *machine, NcBlock *block) {
    leave_ghost(machine, block, 0, NC_BLOCK_FREED);
    poison(machine, block->address, end_of(block));
    memset(block, 0, sizeof *block);
}

void nc_layout_displace(Machine *machine, NcBlock *block) {
    uint64_t clock = machine->cpu->clock;
    unsigned was = block->address;
    Span span = span_at(heap_of(machine), was);
    unsigned address = choose_gap(machine, span.start, span.end, block->size);
    if (address != NO_ROOM)
        move(machine, block, address);
    if (block->address == was)
        pack(machine, span, was);
    if (block->address == was)
        pack(machine, span, span.end);
    machine->cpu->clock = clock;
}
