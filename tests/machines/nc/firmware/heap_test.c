#include "machines/nc/firmware/heap.h"

#include "machines/nc/firmware/system.h"
#include "tests/support/nc_caller.h"

enum { HEAP_START = 0x0400, HEAP_SIZE = CALLER_ORIGIN - HEAP_START };

enum {
    HEAPADDRESS = 0xB87E,
    HEAPALLOC = 0xB881,
    HEAPFREE = 0xB884,
    HEAPLOCK = 0xB887,
    HEAPMAXFREE = 0xB88A,
    HEAPREALLOC = 0xB88D,
};

#define ALLOC(size) "ld de," #size "|call heapalloc|"
#define ADDRESS(handle) "ld de," #handle "|call heapaddress|"
#define FREE(handle) "ld de," #handle "|call heapfree|"
#define LOCK(handle, on) "ld de," #handle "|ld bc," #on "|call heaplock|"
#define RESIZE(handle, size) "ld de," #handle "|ld bc," #size "|call heaprealloc|"
#define KEEP "push hl|pop ix|"

static Machine *start(const char *code, bool strict) {
    Machine *machine = caller_start(code);
    machine->config.strict = strict;
    return machine;
}

static const struct {
    const char *code;
    unsigned hl;
} results[] = {
    {"call heapmaxfree", HEAP_SIZE},
    {ALLOC(100) ALLOC(100), 2},
    {ALLOC(100) "call heapmaxfree", HEAP_SIZE - 100},
    {ALLOC(0) "call heapmaxfree", HEAP_SIZE - 1},
    {ALLOC(0x3C00) ADDRESS(1), HEAP_START},
    {ALLOC(0x3C01), 0},
    {ALLOC(0xFFFF), 0},
    {ALLOC(9) ALLOC(9) FREE(1) ALLOC(9), 1},
    {ALLOC(9) "ld hl,1234|" FREE(1), 1234},
    {"ld b,63|again:" ALLOC(1) "djnz again", 63},
    {"ld b,64|again:" ALLOC(1) "djnz again", 0},
    {"ld b,63|again:" ALLOC(1) "djnz again|call heapmaxfree", 0},
    {ALLOC(0x1000) ALLOC(0x1000) FREE(1) "call heapmaxfree", 0x2C00},
    {ALLOC(0x1000) ALLOC(0x1000) LOCK(2, 0x100) FREE(1) "call heapmaxfree", 0x1C00},
    {ALLOC(0x1000) ALLOC(0x1000) LOCK(2, 1) FREE(1) LOCK(2, 0) ALLOC(0x2C00), 1},
    {ALLOC(9) ALLOC(9) RESIZE(2, 0x3BF7), 2},
    {ALLOC(9) ALLOC(9) RESIZE(1, 0x3BF8), 0},
    {ALLOC(9) ALLOC(9) LOCK(2, 1) RESIZE(1, 10) ADDRESS(1), HEAP_START + 18},
    {ALLOC(9) ALLOC(9) LOCK(1, 1) LOCK(2, 1) RESIZE(1, 10), 0},
    {ALLOC(9) ALLOC(9) LOCK(1, 1) RESIZE(1, 10) ADDRESS(1), HEAP_START},
    {ALLOC(9) ALLOC(9) ADDRESS(2) RESIZE(2, 3) ADDRESS(2), HEAP_START + 9},
};

START_TEST(calls_give_their_results) {
    Machine *machine = start(results[_i / 2].code, _i % 2);
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_EXIT);
    ck_assert_uint_eq(caller_cpu(machine)->hl, results[_i / 2].hl);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code;
    bool strict;
    const char *text; // NULL if the code is correct.
} uses[] = {
    {ADDRESS(0), false, "bad-handle: heapaddress was given the heap handle 0 in DE, but"},
    {LOCK(64, 1), false, "bad-handle: heaplock was given the heap handle 64"},
    {RESIZE(5, 1), false, "heaprealloc was given the heap handle 5 in DE, which has been freed"},
    {ALLOC(9) FREE(1) FREE(1), false, "bad-handle: heapfree"},
    {ALLOC(9) ADDRESS(1) FREE(1) "ld (hl),1", false,
     "stale-pointer: a write to 0x0400, where heap block 1 lay until it was freed"},
    {ALLOC(9) ADDRESS(1) FREE(1) "call textout", false, "a read of 0x0400"},
    {ALLOC(9) ADDRESS(1) KEEP RESIZE(1, 4) "ld a,(ix+4)", false, "0x0404, where heap block 1"},
    {ALLOC(9) ADDRESS(1) KEEP RESIZE(1, 4) "ld a,(ix+3)", true, NULL},
    {ALLOC(9) ALLOC(9) ADDRESS(2) KEEP FREE(1) ALLOC(0x3BF7) "ld a,(ix+0)", false,
     "a read of 0x0409, where heap block 2 lay until it moved"},
    {ALLOC(9) ADDRESS(1) "call txtcuroff|ld a,(hl)", false, NULL},
    {ALLOC(9) ADDRESS(1) "call txtcuroff|ld a,(hl)", true, "block 1 lay until it moved"},
    {ALLOC(0x3000) ADDRESS(1) "call txtcuroff|ld a,(hl)", true, "block 1 lay until it moved"},
    {ALLOC(9) ADDRESS(1) "call txtcuroff|call heapaddress|ld a,(hl)", true, NULL},
    {ALLOC(9) ADDRESS(1) LOCK(1, 1) "call txtcuroff|ld a,(hl)", true, NULL},
    {ALLOC(9) ALLOC(9) ADDRESS(1) KEEP ADDRESS(2) "ld a,(hl)|ld (ix+0),a", true, NULL},
    {ALLOC(9) ADDRESS(1) FREE(1) ALLOC(9) ADDRESS(1) "ld a,(hl)", false, NULL},
    {ALLOC(9) ADDRESS(1) FREE(1) "di|ld a,0x43|out (0x10),a|ld b,(hl)|ld a,0x40|out (0x10),a",
     false, NULL},
};

START_TEST(misuse_is_reported_and_good_use_is_not) {
    Machine *machine = start(uses[_i].code, uses[_i].strict);
    if (uses[_i].text) {
        ck_assert_int_eq(caller_run(machine, 500), NOTICE_MISUSE);
        ck_assert_contains(machine->notice.text, uses[_i].text);
    }
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_EXIT);
    machine_destroy(machine);
}
END_TEST

START_TEST(guards_return_when_the_marks_are_rebuilt) {
    Machine *machine = caller_start(ALLOC(9) ADDRESS(1) FREE(1) "call kmwaitkbd|ld a,(hl)");
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_NONE);
    bus_clear_marks(&machine->bus, false);
    machine_mark_guards(machine);
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_MISUSE);
    machine_destroy(machine);
}
END_TEST

static const struct {
    unsigned start, end, heap_start, heap_end;
} programs[] = {
    {0x8C00, 0x8D00, 0x0400, 0x8C00}, {0x1400, 0x1500, 0x0400, 0x1400},
    {0x0100, 0x2000, 0x2000, 0xA000}, {0x0800, 0x2000, 0x2000, 0xA000},
    {0x0800, 0x9F00, 0x0400, 0x0800}, {0xA800, 0xB000, 0x0400, 0xA000},
    {0x0100, 0x0200, 0x0400, 0xA000}, {0x0100, 0xB000, 0x0400, 0x0400},
};

START_TEST(the_heap_keeps_clear_of_a_program) {
    Machine *machine = caller_start(NULL);
    const NcHeap *heap = &nc_board(machine)->firmware.heap;
    caller_run(machine, 1);
    nc_heap_avoid(machine, programs[_i].start, programs[_i].end);
    ck_assert_uint_eq(heap->start, programs[_i].heap_start);
    ck_assert_uint_eq(heap->end, programs[_i].heap_end);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_heap_keeps_clear_of_a_page_from_a_floppy) {
    Machine *machine = caller_start(NULL);
    caller_run(machine, 1);
    nc_out(machine, NC_PORT_MMU + 1, NC_RAM + 3);
    nc_system_enter(machine, NC_PAGE_SIZE);
    ck_assert_uint_eq(nc_board(machine)->firmware.heap.end, NC_PAGE_SIZE);
    machine_destroy(machine);
}
END_TEST

// What a program knows of a block. Its bytes count up from `seed`.
typedef struct Model {
    unsigned size, locked_at;
    uint8_t seed;
} Model;

static unsigned call(Machine *machine, uint16_t entry, unsigned de, unsigned bc) {
    caller_cpu(machine)->de = de;
    caller_cpu(machine)->bc = bc;
    cpu_call(machine->cpu, &machine->bus, entry, CALLER_ORIGIN);
    machine_run(machine, machine->cpu->clock + 1, false);
    if (machine->notice.kind != NOTICE_NONE || machine->cpu->pc != CALLER_ORIGIN)
        ck_abort_msg("the call did not return cleanly: %s", machine->notice.text);
    return caller_cpu(machine)->hl;
}

static void fill(Machine *machine, unsigned handle, Model *block, unsigned size) {
    unsigned address = call(machine, HEAPADDRESS, handle, 0);
    for (unsigned i = block->size; i < size; i++)
        bus_write(&machine->bus, address + i, block->seed + i);
    ck_assert_int_eq(machine->notice.kind, NOTICE_NONE);
    block->size = size;
}

// Returns the longest run of bytes that no block holds.
static unsigned check_blocks(Machine *machine, const Model *blocks) {
    bool taken[CALLER_ORIGIN] = {0};
    for (unsigned handle = 1; handle <= NC_HEAP_HANDLES; handle++) {
        const Model *block = &blocks[handle];
        unsigned address = block->size ? call(machine, HEAPADDRESS, handle, 0) : HEAP_START;
        bool good = address >= HEAP_START && address + block->size <= CALLER_ORIGIN &&
                    (!block->locked_at || address == block->locked_at);
        for (unsigned i = 0; good && i < block->size; i++) {
            good =
                !taken[address + i] && nc_ram(machine)[address + i] == (uint8_t)(block->seed + i);
            taken[address + i] = true;
        }
        if (!good)
            ck_abort_msg("block %u at %#x is misplaced or damaged", handle, address);
    }
    unsigned longest = 0;
    for (unsigned address = HEAP_START, run = 0; address < CALLER_ORIGIN; address++) {
        run = taken[address] ? 0 : run + 1;
        longest = MAX(longest, run);
    }
    return longest;
}

static void allocate(Machine *machine, Model *blocks, unsigned size, uint8_t seed) {
    unsigned largest = call(machine, HEAPMAXFREE, 0, 0);
    unsigned handle = call(machine, HEAPALLOC, size, 0);
    ck_assert_int_eq(handle != 0, size <= largest);
    ck_assert(handle <= NC_HEAP_HANDLES && blocks[handle].size == 0);
    blocks[handle].seed = seed;
    if (handle)
        fill(machine, handle, &blocks[handle], size);
}

static void resize(Machine *machine, Model *block, unsigned handle, unsigned size) {
    unsigned largest = call(machine, HEAPMAXFREE, 0, 0);
    unsigned address = call(machine, HEAPADDRESS, handle, 0);
    bool done = call(machine, HEAPREALLOC, handle, size);
    if (size <= block->size)
        ck_assert(done && call(machine, HEAPADDRESS, handle, 0) == address);
    ck_assert(done || block->locked_at || size > largest);
    if (done)
        fill(machine, handle, block, size);
}

static void check_room(Machine *machine, const Model *blocks) {
    unsigned longest_gap = check_blocks(machine, blocks);
    unsigned room = HEAP_SIZE;
    unsigned count = 0;
    bool any_locked = false;
    for (unsigned handle = 1; handle <= NC_HEAP_HANDLES; handle++) {
        room -= blocks[handle].size;
        count += blocks[handle].size > 0;
        any_locked |= blocks[handle].locked_at;
    }
    unsigned largest = call(machine, HEAPMAXFREE, 0, 0);
    if (count == NC_HEAP_HANDLES)
        ck_assert_uint_eq(largest, 0);
    else
        ck_assert(largest <= room && largest >= (any_locked ? longest_gap : room));
}

START_TEST(random_calls_agree_with_a_model) {
    uint64_t state = _i;
    Model blocks[NC_HEAP_HANDLES + 1] = {0};
    Machine *machine = start("di", _i % 2);
    bool with_locks = _i / 2 % 2;
    unsigned most = _i / 4 ? 3000 : 400;
    machine_run(machine, machine->cpu->clock + 1, false);
    for (unsigned step = 0; step < 1000; step++) {
        unsigned handle = test_random(&state) % (_i / 4 ? 16 : NC_HEAP_HANDLES) + 1;
        unsigned size = test_random(&state) % most + 1;
        unsigned action = test_random(&state) % (with_locks ? 4 : 3);
        Model *block = &blocks[handle];
        if (block->size == 0) {
            allocate(machine, blocks, size, step);
        } else if (action == 0) {
            call(machine, HEAPFREE, handle, 0);
            *block = (Model){0};
        } else if (action == 3) {
            call(machine, HEAPLOCK, handle, !block->locked_at);
            block->locked_at = block->locked_at ? 0 : call(machine, HEAPADDRESS, handle, 0);
        } else {
            resize(machine, block, handle, size);
        }
        check_room(machine, blocks);
    }
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, calls_give_their_results, 0, 2 * COUNT_OF(results));
    tcase_add_loop_test(tests, misuse_is_reported_and_good_use_is_not, 0, COUNT_OF(uses));
    tcase_add_test(tests, guards_return_when_the_marks_are_rebuilt);
    tcase_add_loop_test(tests, the_heap_keeps_clear_of_a_program, 0, COUNT_OF(programs));
    tcase_add_test(tests, the_heap_keeps_clear_of_a_page_from_a_floppy);
    tcase_add_loop_test(tests, random_calls_agree_with_a_model, 0, 8);
}
