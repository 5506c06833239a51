// Random calls from Z80 code, compared with files kept as plain arrays.
#include "machines/nc/firmware/file_store.h"
#include "tests/support/nc_caller.h"

enum { NAMES = 0x5000, BUFFER = 0x6000, FILES = 5, MOST = 3000, LIMIT = 40000, STEPS = 1500 };
enum {
    FCLOSE = 0xB890,
    FERASE = 0xB893,
    FINBLOCK = 0xB896,
    FOPENOUT = 0xB8A5,
    FOPENUP = 0xB8A8,
    FOUTBLOCK = 0xB8AB,
    FRENAME = 0xB8B1,
    FSEEK = 0xB8B4,
    FSIZE = 0xB8B7,
    FTELL = 0xB8BD,
};

typedef struct ModelFile {
    bool exists, readable;
    uint16_t handle; // 0 while it is closed.
    unsigned size, position;
    uint8_t bytes[LIMIT];
} ModelFile;

static bool call(Machine *machine, uint16_t entry, uint16_t hl, uint16_t de, uint16_t bc) {
    Z80 *z80 = caller_cpu(machine);
    z80->ix = entry;
    z80->hl = hl;
    z80->de = de;
    z80->bc = bc;
    do
        machine_run(machine, machine->cpu->clock + 1, false);
    while (machine->cpu->pc != CALLER_ORIGIN && machine->notice.kind == NOTICE_NONE);
    ck_assert_msg(machine->notice.kind == NOTICE_NONE, "%s", machine->notice.text);
    return caller_flag(machine, Z80_FLAG_C);
}

static void use_closed(Machine *machine, ModelFile *files, unsigned index, uint64_t *seed) {
    ModelFile *file = &files[index];
    uint16_t name = NAMES + 2 * index;
    unsigned other = test_random(seed) % FILES;
    unsigned action = test_random(seed) % 6;
    if (action == 0) {
        ck_assert(call(machine, FERASE, name, 0, 0) == file->exists);
        file->exists = false;
        file->size = 0;
    } else if (action == 1 && other != index) {
        bool renames = file->exists && !files[other].exists;
        ck_assert(call(machine, FRENAME, name, NAMES + 2 * other, 0) == renames);
        if (renames) {
            files[other] = *file;
            file->exists = false;
            file->size = 0;
        }
    } else {
        bool updating = action > 2;
        bool opens = updating == file->exists;
        ck_assert(call(machine, updating ? FOPENUP : FOPENOUT, name, 0, 0) == opens);
        file->handle = opens ? caller_cpu(machine)->de : 0;
        file->exists |= opens;
        file->readable = updating;
        file->position = 0;
    }
}

static void use_open(Machine *machine, ModelFile *file, uint64_t *seed) {
    uint8_t *buffer = nc_ram(machine) + BUFFER;
    unsigned count = 1 + test_random(seed) % MOST;
    unsigned action = test_random(seed) % 5;
    if (action == 0) {
        unsigned offset = test_random(seed) % (file->size + file->size / 4 + 2);
        ck_assert(call(machine, FSEEK, 0, file->handle, offset) == (offset <= file->size));
        file->position = offset <= file->size ? offset : file->position;
    } else if (action == 1 && file->readable) {
        unsigned got = MIN(count, file->size - file->position);
        ck_assert(call(machine, FINBLOCK, BUFFER, file->handle, count) == (got == count));
        ck_assert_uint_eq(caller_cpu(machine)->bc, got);
        ck_assert(memcmp(buffer, file->bytes + file->position, got) == 0);
        file->position += got;
    } else if (action < 4 && file->position + count <= LIMIT) {
        for (unsigned i = 0; i < count; i++)
            buffer[i] = file->bytes[file->position++] = test_random(seed);
        ck_assert(call(machine, FOUTBLOCK, BUFFER, file->handle, count));
        file->size = MAX(file->size, file->position);
    } else {
        call(machine, FTELL, 0, file->handle, 0);
        ck_assert_uint_eq(caller_cpu(machine)->hl, file->position);
        ck_assert(call(machine, FCLOSE, 0, file->handle, 0));
        file->handle = 0;
    }
}

START_TEST(random_calls_agree_with_the_model) {
    ModelFile files[FILES] = {0};
    uint64_t seed = _i;
    Machine *machine = caller_start("again: di|call go|jr again|go: jp (ix)|ds 0x5000-$|"
                                    "dw 'a','b','c','d','e'");
    for (unsigned step = 0; step < STEPS; step++) {
        unsigned index = test_random(&seed) % FILES;
        ModelFile *file = &files[index];
        if (file->handle)
            use_open(machine, file, &seed);
        else
            use_closed(machine, files, index, &seed);
        ck_assert(call(machine, FSIZE, NAMES + 2 * index, 0, 0) == file->exists);
        ck_assert(!file->exists || caller_cpu(machine)->hl == file->size);
    }
    size_t blocks = nc_store_free_blocks(nc_store(machine));
    for (unsigned index = 0; index < FILES; index++)
        blocks += nc_store_blocks_for(files[index].size);
    ck_assert_uint_eq(blocks, NC_SPARE_BLOCKS);
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_calls_agree_with_the_model, 0, 4);
}
