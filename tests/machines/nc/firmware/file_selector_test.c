#include <stdio.h>

#include "machines/nc/firmware/file_store.h"
#include "tests/support/nc_caller.h"

#define SEVEN_DOWN "{down}{down}{down}{down}{down}{down}{down}"
#define PRINT_CHOICE "call selectfile|call c,textout"

enum { FS_CURFILE = 0xB3AA, FS_TOPLEFTFILE = 0xB3AB, FS_NUMFILES = 0xB3B9 };

// The files are f0, f1 and so on, made in reverse, and one that is hidden.
static Machine *start(const char *code, int count, const char *keys) {
    Machine *machine = caller_start(code);
    DateTime date = {1992, 1, 1, 0, 0, 0};
    nc_store_create(nc_store(machine), "Hidden", date)->attributes = NC_ATTRIBUTE_HIDDEN;
    while (count-- > 0) {
        char name[16];
        snprintf(name, sizeof name, "f%03d", count);
        ck_assert_ptr_nonnull(nc_store_put(nc_store(machine), name, (uint8_t *)name, 4, date));
    }
    caller_type(machine, keys);
    return machine;
}

static const struct {
    int count;
    const char *keys, *chosen;
} choices[] = {
    {3, "\\n", "f000"},
    {3, "{right}{stop}", ""},
    {0, "{down}{left}{ctrl+down}\\n{stop}", ""},
    {3, "{left}{up}x{down}\\n", "f000"},
    {3, "{right}{right}{right}\\n", "f002"},
    {7, "{right}{right}{right}{down}\\n", "f006"},
    {12, "{down}{down}{left}{up}\\n", "f004"},
    {60, SEVEN_DOWN "{right}\\n", "f036"},
    {254, "{ctrl+down}\\n", "f253"},
    {254, "{ctrl+down}{ctrl+up}\\n", "f000"},
};

START_TEST(keys_choose_a_file) {
    Machine *machine = start(PRINT_CHOICE, choices[_i].count, choices[_i].keys);
    ck_assert_int_eq(caller_run(machine, 1000), NOTICE_EXIT);
    caller_assert_screen(machine, choices[_i].chosen);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_list_scrolls_by_rows) {
    Machine *machine = start(PRINT_CHOICE, 37, SEVEN_DOWN);
    Buffer text = {0};
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_NONE);
    machine->type->screen_text(machine, &text);
    ck_assert_contains(buffer_text(&text), "(6-37 of 37)\n f005            f006 ");
    ck_assert_contains(buffer_text(&text), "f034\n f035            f036\n");
    ck_assert_uint_eq(machine_peek(machine, FS_TOPLEFTFILE), 5);
    ck_assert_uint_eq(machine_peek(machine, FS_CURFILE), 30);
    ck_assert_uint_eq(machine_peek(machine, FS_NUMFILES), 37);
    buffer_free(&text);
    machine_destroy(machine);
}
END_TEST

START_TEST(variables_bring_sizes_and_hidden_files) {
    Machine *machine = start("ld hl,0x0101|ld (0xb3a8),hl|call selectfile", 1, "");
    caller_run(machine, 50);
    caller_assert_screen(machine, " Select a file and press Return, or Stop to cancel (1-2 of 2)\n"
                                  " f000             4  Hidden           0");
    machine_destroy(machine);
}
END_TEST

START_TEST(the_window_comes_back_and_the_workspace_does_not) {
    Machine *machine = start("ld a,1|ld (0xafff),a|ld (0xa7ff),a|ld hl,0x0201|ld de,0x2003|"
                             "call txtsetwindow|call selectfile|call txtgetwindow",
                             1, "\\n");
    ck_assert_int_eq(caller_run(machine, 500), NOTICE_EXIT);
    ck_assert_uint_eq(caller_cpu(machine)->hl, 0x0201);
    ck_assert_uint_eq(caller_cpu(machine)->de, 0x2003);
    ck_assert_uint_eq(machine_peek(machine, 0xAFFF), 0);
    ck_assert_uint_eq(machine_peek(machine, 0xA7FF), 1);
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, keys_choose_a_file, 0, COUNT_OF(choices));
    tcase_add_test(tests, the_list_scrolls_by_rows);
    tcase_add_test(tests, variables_bring_sizes_and_hidden_files);
    tcase_add_test(tests, the_window_comes_back_and_the_workspace_does_not);
}
