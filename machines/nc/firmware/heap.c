#include "machines/nc/firmware/heap.h"

#include "machines/nc/firmware/routine.h"

enum {
    HEAP_START = 0x0400,
    HEAP_END = 0xA000, // The programs' workspace starts here.
    USEFUL_SIZE = 0x1000,
};

void nc_heap_init(Machine *machine) {
    const NcImage *image = &nc_board(machine)->image;
    nc_firmware(machine)->heap.start = HEAP_START;
    nc_firmware(machine)->heap.end = HEAP_END;
    if (image->load_at)
        nc_heap_avoid(machine, image->offset, image->offset + image->size);
}

// Below the program is safer, because its variables tend to follow it and are not in its file.
void nc_heap_avoid(Machine *machine, unsigned start, unsigned end) {
    NcHeap *heap = &nc_firmware(machine)->heap;
    unsigned below = MIN(MAX(start, heap->start), heap->end) - heap->start;
    unsigned above = heap->end - MIN(MAX(end, heap->start), heap->end);
    if (below >= USEFUL_SIZE || below >= above)
        heap->end = heap->start + below;
    else
        heap->start = heap->end - above;
}

// The block whose handle is in DE. If there is none, reports that and returns NULL.
static NcBlock *given_block(Machine *machine, const char *routine) {
    NcBlock *blocks = nc_firmware(machine)->heap.blocks;
    unsigned handle = nc_cpu(machine)->de;
    bool in_range = handle >= 1 && handle <= NC_HEAP_HANDLES;
    if (in_range && blocks[handle - 1].size > 0)
        return &blocks[handle - 1];
    nc_misuse(machine, "bad-handle", "%s was given the heap handle %u in DE, %s", routine, handle,
              in_range ? "which has been freed or was never allocated"
                       : "but handles run from 1 to 63");
    return NULL;
}

// The lowest handle that is not in use, or 0.
static unsigned spare_handle(const NcHeap *heap) {
    for (unsigned i = 0; i < NC_HEAP_HANDLES; i++)
        if (heap->blocks[i].size == 0)
            return i + 1;
    return 0;
}

static void heapaddress(Machine *machine) {
    NcBlock *block = given_block(machine, "heapaddress");
    nc_cpu(machine)->hl = block ? block->address : 0;
    if (block)
        block->known = true;
    // Otherwise a program could never hold two pointers, to copy from one block to another.
    nc_firmware(machine)->heap.settled = true;
}

static void heapalloc(Machine *machine) {
    NcHeap *heap = &nc_firmware(machine)->heap;
    Z80 *z80 = nc_cpu(machine);
    unsigned handle = spare_handle(heap);
    bool placed = handle && nc_layout_place(machine, &heap->blocks[handle - 1], MAX(z80->de, 1));
    z80->hl = placed ? handle : 0;
}

static void heapfree(Machine *machine) {
    NcBlock *block = given_block(machine, "heapfree");
    if (block)
        nc_layout_free(machine, block);
}

static void heaplock(Machine *machine) {
    NcBlock *block = given_block(machine, "heaplock");
    if (block)
        block->locked = nc_cpu(machine)->bc != 0;
}

static void heapmaxfree(Machine *machine) {
    const NcHeap *heap = &nc_firmware(machine)->heap;
    nc_cpu(machine)->hl = spare_handle(heap) ? nc_layout_largest(heap) : 0;
}

static void heaprealloc(Machine *machine) {
    Z80 *z80 = nc_cpu(machine);
    NcBlock *block = given_block(machine, "heaprealloc");
    nc_firmware(machine)->heap.settled = block && z80->bc <= block->size;
    z80->hl = block && nc_layout_resize(machine, block, MAX(z80->bc, 1)) ? z80->de : 0;
}

void nc_heap_after_call(Machine *machine) {
    NcHeap *heap = &nc_firmware(machine)->heap;
    if (machine->config.strict && !heap->settled)
        for (NcBlock *block = heap->blocks; block < heap->blocks + NC_HEAP_HANDLES; block++)
            if (block->known && !block->locked)
                nc_layout_displace(machine, block);
    heap->settled = false;
}

void nc_heap_mark_guards(Machine *machine) {
    const NcGhost *ghosts = nc_firmware(machine)->heap.ghosts;
    for (const NcGhost *ghost = ghosts; ghost < ghosts + NC_HEAP_GHOSTS; ghost++)
        bus_mark(&machine->bus, ghost->address, ghost->size, ACCESS_READ | ACCESS_WRITE);
}

static bool is_within(uint16_t address, uint16_t start, uint16_t size) {
    return (uint16_t)(address - start) < size;
}

// The latest ghost at this address, unless the program has a good pointer to it. Or NULL.
static const NcGhost *find_ghost(const NcHeap *heap, uint16_t address) {
    for (const NcBlock *block = heap->blocks; block < heap->blocks + NC_HEAP_HANDLES; block++)
        if (block->known && is_within(address, block->address, block->size))
            return NULL;
    for (unsigned i = NC_HEAP_GHOSTS; i-- > 0;) {
        const NcGhost *ghost = &heap->ghosts[(heap->oldest_ghost + i) % NC_HEAP_GHOSTS];
        if (is_within(address, ghost->address, ghost->size))
            return ghost;
    }
    return NULL;
}

void nc_heap_check_access(Machine *machine, Access access, uint16_t address, uint8_t value) {
    static const char *const fates[] = {
        [NC_BLOCK_MOVED] = "moved. Call heapaddress again, or lock the block with heaplock",
        [NC_BLOCK_FREED] = "was freed",
        [NC_BLOCK_CUT] = "was shortened by heaprealloc",
    };
    (void)value;
    const NcHeap *heap = &nc_firmware(machine)->heap;
    if (address < heap->start || address >= heap->end ||
        address_bank(bus_locate(&machine->bus, address)) != NC_RAM + address / NC_PAGE_SIZE)
        return;
    const NcGhost *ghost = find_ghost(heap, address);
    if (ghost)
        nc_misuse(machine, "stale-pointer", "%s 0x%04x, where heap block %u lay until it %s",
                  access == ACCESS_WRITE ? "a write to" : "a read of", address, ghost->handle,
                  fates[ghost->fate]);
}

const NcEntry nc_heap_entries[] = {
    {"heapaddress", 0xB87E, heapaddress, NULL, "DE=handle:decimal", "HL=address", "A F"},
    {"heapalloc", 0xB881, heapalloc, NULL, "DE=size:decimal", "HL=handle:decimal", "A F"},
    {"heapfree", 0xB884, heapfree, NULL, "DE=handle:decimal", "", "A F DE"},
    {"heaplock", 0xB887, heaplock, NULL, "DE=handle:decimal BC=locked:decimal", "", "A F"},
    {"heapmaxfree", 0xB88A, heapmaxfree, NULL, "", "HL=size:decimal", "A F"},
    {"heaprealloc", 0xB88D, heaprealloc, NULL, "DE=handle:decimal BC=size:decimal", "HL=ok:decimal",
     "A F"},
    {0},
};
