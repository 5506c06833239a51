#include <stdio.h>

#include "tests/support/nc_caller.h"

#define SMALL_WINDOW "ld hl,0|ld de,0x0201|call txtsetwindow|"

enum { BUFFER = CALLER_ORIGIN + 0x100, CAPACITY = 8, GUARD = 0xEE };

typedef struct Edit {
    const char *call, *initial, *keys;
    const char *text, *screen;
    uint16_t token; // 0 if the editor is still waiting.
} Edit;

static const Edit edits[] = {
    {"call readbuf", "old", "hi\\n", "hi", "hi", 13},
    {"call readbuf", "old", "\\n", "", "", 13},
    {"call readbuf", "", "hi{stop}", "hi", "hi", 0xFFFF},
    {"call readbuf", "", "0123456789\\n", "01234567", "01234567", 13},
    {"call readbuf", "", "a{up}{ctrl+c}{backspace}{backspace}{left}b{right}{delete}\\n", "b", "b",
     13},
    {"xor a|call editbuf", "old", "er\\n", "older", "older", 13},
    {"xor a|call editbuf", "123456789", "\\n", "12345678", "12345678", 13},
    {"xor a|call editbuf", "abc", "{left}{left}x{delete}\\n", "axc", "axc", 13},
    {"xor a|call editbuf", "abc", "{ctrl+left}<{right}{backspace}{ctrl+right}>\\n", "<bc>", "<bc>",
     13},
    {"ld a,4|call editbuf", "a", "{down}", "a", "a", 0x2F1},
    {"ld a,8|call editbuf", "", "secret\\n", "secret", "", 13},
    {"ld a,16|call editbuf", "", " a  \\n", " a", " a", 13},
    {"ld a,16|call editbuf", "", "  \\n", "", "", 13},
    {"ld a,32|call editbuf", "older", "xy\\n", "xy", "xy", 13},
    {"ld a,32|call editbuf", "old", "{left}x\\n", "olxd", "olxd", 13},
    {"ld a,64|call editbuf", "ab", "{left}", "ab", "ab░░░░░░", 0},
    {"ld a,64|call editbuf", "ab", "\\n", "ab", "ab", 13},
    {"push hl|" SMALL_WINDOW "pop hl|call readbuf", "", "abcdefgh", "abcdefgh", "def\ngh", 0},
    {"push hl|" SMALL_WINDOW "pop hl|call readbuf", "", "abcdefgh{ctrl+left}", "abcdefgh",
     "abc\ndef", 0},
    {"push hl|ld hl,1|ld de,1|call kmsettickcount|pop hl|call readbuf", "", "a\\n", "a", "a", 13},
};

START_TEST(lines_are_edited) {
    const Edit *edit = &edits[_i];
    char code[300];
    snprintf(code, sizeof code, "ld hl,%d|ld b,%d|%s|ret|ds %d-$|db \"%s\",0|ds 20,%d", BUFFER,
             CAPACITY, edit->call, BUFFER, edit->initial, GUARD);
    Machine *machine = caller_start(code);
    uint8_t beyond = machine_peek(machine, BUFFER + CAPACITY + 1);
    caller_type(machine, edit->keys);
    ck_assert_int_eq(caller_run(machine, 500), edit->token ? NOTICE_EXIT : NOTICE_NONE);

    ck_assert_str_eq((const char *)nc_ram(machine) + BUFFER, edit->text);
    ck_assert_uint_eq(machine_peek(machine, BUFFER + CAPACITY + 1), beyond);
    caller_assert_screen(machine, edit->screen);
    ck_assert_int_eq(nc_board(machine)->firmware.cursor.drawn, !edit->token);
    if (edit->token) {
        bool escaped = edit->token == 0xFFFF;
        ck_assert_uint_eq(caller_cpu(machine)->bc, edit->token);
        ck_assert_uint_eq(caller_cpu(machine)->hl, BUFFER);
        ck_assert_int_eq(caller_flag(machine, Z80_FLAG_C), !escaped);
        ck_assert_int_eq(caller_flag(machine, Z80_FLAG_Z), escaped || !*edit->text);
    }
    machine_destroy(machine);
}
END_TEST

static bool stop_at_access(void *context, Access access, uint16_t address, uint8_t value) {
    (void)context, (void)access;
    return address == 0x5001 && value == 'b';
}

START_TEST(a_watchpoint_sees_the_buffer_being_written) {
    Machine *machine = caller_start("ld hl,0x5000|ld b,9|call readbuf");
    machine->bus.observer = stop_at_access;
    bus_mark(&machine->bus, 0x5001, 1, ACCESS_WRITE);
    caller_type(machine, "abc\\n");
    caller_run(machine, 500);
    ck_assert(machine->bus.interrupted);
    caller_assert_screen(machine, "ab");
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, lines_are_edited, 0, COUNT_OF(edits));
    tcase_add_test(tests, a_watchpoint_sees_the_buffer_being_written);
}
