#include "tests/support/test.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, MAX_SCRATCH_FILES = 256, TEST_TIMEOUT_SECONDS = 300 };

static char scratch_root[PATH_MAX / 4];

void skip_all_tests(const char *reason) {
    printf("skipped: %s\n", reason);
    exit(EXIT_SKIPPED);
}

uint32_t test_random(uint64_t *state) {
    uint64_t mixed = *state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return (uint32_t)(mixed >> 32);
}

const char *scratch_folder(void) {
    static char folder[PATH_MAX / 2];
    if (!folder[0]) {
        snprintf(folder, sizeof folder, "%s/XXXXXX", scratch_root);
        ck_assert_ptr_nonnull(mkdtemp(folder));
    }
    return folder;
}

static char *scratch_path(const char *name, const char *extension) {
    static char paths[MAX_SCRATCH_FILES][PATH_MAX];
    static size_t count;
    char *path = paths[count++ % MAX_SCRATCH_FILES];
    snprintf(path, PATH_MAX, "%s/%s%s", scratch_folder(), name, extension);
    return path;
}

const char *scratch_file(const char *name, const void *bytes, size_t size) {
    char *path = scratch_path(name, "");
    for (char *slash = path + strlen(scratch_folder()); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file != NULL, "cannot create %s", path);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

const char *scratch_text(const char *name, const char *text) {
    return scratch_file(name, text, strlen(text));
}

void scratch_run(const char *command) {
    char line[2 * PATH_MAX];
    snprintf(line, sizeof line, "cd '%s' && %s", scratch_folder(), command);
    ck_assert_msg(system(line) == 0, "failed: %s", command);
}

const char *scratch_assemble(const char *stem, const char *source) {
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%s.asm", stem);
    scratch_text(text, source);
    snprintf(text, sizeof text, "z80asm -o %s.bin --list=%s.lst --label=%s.lbl %s.asm", stem, stem,
             stem, stem);
    scratch_run(text);
    return scratch_path(stem, ".bin");
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(void) {
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TEST_TIMEOUT_SECONDS);
    Suite *suite = suite_create("z80dbg");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    add_tests(tests);

    const char *temporary = getenv("TMPDIR");
    snprintf(scratch_root, sizeof scratch_root, "%s/z80dbg-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(scratch_root)) {
        perror(scratch_root);
        return EXIT_FAILURE;
    }
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch_root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
