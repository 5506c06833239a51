// The public SingleStepTests cases for the Z80, as gzipped JSON with one file for each prefix.
// They are read from $Z80_SINGLESTEP_DIR, or else from ../shared/data/z80-singlestep.
#include <cJSON.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "base/buffer.h"
#include "tests/support/flat_z80.h"
#include "tests/support/test.h"

static const char *const prefixes[] = {"base", "cb", "dd", "ddcb", "ed", "fd", "fdcb"};

static const struct {
    const char *theirs, *ours;
} registers[] = {
    {"pc", "pc"},     {"sp", "sp"},     {"a", "a"},     {"f", "f"},     {"b", "b"},
    {"c", "c"},       {"d", "d"},       {"e", "e"},     {"h", "h"},     {"l", "l"},
    {"i", "i"},       {"r", "r"},       {"ix", "ix"},   {"iy", "iy"},   {"wz", "memptr"},
    {"af_", "af2"},   {"bc_", "bc2"},   {"de_", "de2"}, {"hl_", "hl2"}, {"im", "im"},
    {"iff1", "iff1"}, {"iff2", "iff2"},
};

static const char *case_folder(void) {
    const char *folder = getenv("Z80_SINGLESTEP_DIR");
    return folder ? folder : SOURCE_DIR "/../shared/data/z80-singlestep";
}

static cJSON *read_cases(const char *prefix) {
    char path[PATH_MAX];
    char chunk[1 << 16];
    Buffer text = {0};
    snprintf(path, sizeof path, "%s/%s.json.gz", case_folder(), prefix);
    gzFile file = gzopen(path, "rb");
    ck_assert_msg(file != NULL, "cannot open %s", path);
    for (int count; (count = gzread(file, chunk, sizeof chunk)) > 0;)
        buffer_append(&text, chunk, (size_t)count);
    gzclose(file);
    cJSON *cases = cJSON_Parse(buffer_text(&text));
    buffer_free(&text);
    return cases;
}

static int field(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name)->valueint;
}

static int element(const cJSON *array, int index) {
    return cJSON_GetArrayItem(array, index)->valueint;
}

// Check's own assertions write to a pipe even when they pass, which is too slow for these.
static void expect(const char *name, const char *what, int found, int wanted) {
    if (found != wanted)
        ck_abort_msg("%s: %s is 0x%x, not 0x%x", name, what, found, wanted);
}

static void run_case(FlatZ80 *flat, const cJSON *test) {
    const char *name = cJSON_GetObjectItem(test, "name")->valuestring;
    const cJSON *initial = cJSON_GetObjectItem(test, "initial");
    const cJSON *final = cJSON_GetObjectItem(test, "final");
    const cJSON *port = cJSON_GetArrayItem(cJSON_GetObjectItem(test, "ports"), 0);
    const cJSON *cell;
    Z80 *z80 = &flat->z80;

    z80_reset(z80);
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        cpu_set(&z80->cpu, cpu_find_register(&z80_type, registers[i].ours),
                field(initial, registers[i].theirs));
    z80->wrote_flags = field(initial, "q") != 0;
    cJSON_ArrayForEach(cell, cJSON_GetObjectItem(initial, "ram")) {
        flat->ram[element(cell, 0)] = element(cell, 1);
    }
    flat->port_input = port ? element(port, 1) : 0;

    expect(name, "the time", flat_z80_step(flat),
           cJSON_GetArraySize(cJSON_GetObjectItem(test, "cycles")));
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        expect(name, registers[i].ours,
               cpu_get(&z80->cpu, cpu_find_register(&z80_type, registers[i].ours)),
               field(final, registers[i].theirs));
    expect(name, "q", z80->wrote_flags ? low_byte(z80->af) : 0, field(final, "q"));
    expect(name, "ei", z80->last == Z80_LAST_EI, field(final, "ei"));
    expect(name, "p", z80->last == Z80_LAST_LD_A_IR, field(final, "p"));
    cJSON_ArrayForEach(cell, cJSON_GetObjectItem(final, "ram")) {
        expect(name, "memory", flat->ram[element(cell, 0)], element(cell, 1));
        flat->ram[element(cell, 0)] = 0;
    }
    expect(name, "the port access", flat->port_access,
           port ? flat_port_access(cJSON_GetArrayItem(port, 2)->valuestring[0] == 'w',
                                   element(port, 0), element(port, 1))
                : 0);
}

START_TEST(every_case_passes) {
    static FlatZ80 flat;
    static const uint8_t untouched[ADDRESS_SPACE];
    cJSON *cases = read_cases(prefixes[_i]);
    const cJSON *test;
    flat_z80_init(&flat);
    ck_assert_int_gt(cJSON_GetArraySize(cases), 0);
    cJSON_ArrayForEach(test, cases) {
        run_case(&flat, test);
    }
    ck_assert_msg(memcmp(flat.ram, untouched, ADDRESS_SPACE) == 0, "a stray byte was written");
    printf("%s: %d cases\n", prefixes[_i], cJSON_GetArraySize(cases));
    cJSON_Delete(cases);
}
END_TEST

void add_tests(TCase *tests) {
    if (access(case_folder(), R_OK) != 0)
        skip_all_tests("the single-step cases are absent; set Z80_SINGLESTEP_DIR");
    tcase_add_loop_test(tests, every_case_passes, 0, COUNT_OF(prefixes));
}
