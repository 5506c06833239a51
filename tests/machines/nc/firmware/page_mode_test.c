#include "tests/support/nc_caller.h"

// Prints the letters from a to j, one to a line.
#define TEN_LINES "ld bc,0x0A61|again: ld a,c|call txtoutput|call col1|inc c|djnz again|"

START_TEST(output_waits_after_a_windowful) {
    Machine *machine = caller_start("call pagemodeon|" TEN_LINES "call kmreadkbd");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_NONE);
    caller_assert_screen(machine, "a\nb\nc\nd\ne\nf\ng");
    ck_assert(machine->core->wants_key);
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_EXIT);
    caller_assert_screen(machine, "d\ne\nf\ng\nh\ni\nj");
    ck_assert(!caller_flag(machine, Z80_FLAG_C));
    machine_destroy(machine);
}
END_TEST

START_TEST(stop_ends_the_pause_and_reaches_the_program) {
    Machine *machine = caller_complete("call pagemodeon|" TEN_LINES "call kmwaitkbd", "{stop}");
    ck_assert_uint_eq(caller_cpu(machine)->bc, 0x02FC);
    machine_destroy(machine);
}
END_TEST

START_TEST(reading_a_key_starts_a_new_page) {
    Machine *machine =
        caller_complete("call pagemodeon|ld d,8|again: ld a,10|call txtoutput|call kmcharreturn|"
                        "call kmreadkbd|dec d|jr nz,again",
                        "");
    ck_assert_uint_eq(high_byte(caller_cpu(machine)->de), 0);
    machine_destroy(machine);
}
END_TEST

START_TEST(page_mode_can_be_turned_off) {
    Machine *machine = caller_complete("call pagemodeon|call pagemodeoff|" TEN_LINES, "");
    caller_assert_screen(machine, "d\ne\nf\ng\nh\ni\nj");
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, output_waits_after_a_windowful);
    tcase_add_test(tests, stop_ends_the_pause_and_reaches_the_program);
    tcase_add_test(tests, reading_a_key_starts_a_new_page);
    tcase_add_test(tests, page_mode_can_be_turned_off);
}
