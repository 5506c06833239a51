// The commands that need a machine with banks, controls, interrupts and a screen.
#include <unistd.h>

#include "debug/breakpoint.h"
#include "tests/support/console.h"
#include "tests/support/test.h"

static Target *target;

static void set_up(void) {
    target = console_open("nc100", "card.bin",
                          "        org 0xc000\n"
                          "        ds 0x200\n"
                          "        db \"NC100PRG\"\n"
                          "        ds 8\n"
                          "        jp start\n"
                          "        db \"CARD\", 0\n"
                          "        ds 0xc220 - $\n"
                          "start:  call 0xb833\n"
                          "idle:   jr idle\n"
                          "table:  db 42\n");
}

static void tear_down(void) {
    target_close(target);
}

START_TEST(symbols_reach_a_bank_that_is_not_mapped) {
    console_expect_part(target, "banks", "c000-ffff  card 0      read-write  0x81c000\n");
    console_expect_part(target, "banks all", "ram 3       16K  read-write  0x440000\n");
    console_expect(target, "out 0x13 0x40", "");
    console_expect(target, "in 0x13", "0x13 (mmu3) = 0x40\n");
    console_expect(target, "print [table] == 42 && [0xc225] != 42", "1  0x01\n");
    console_expect(target, "print table", "49701  0xc225  <table (card 0)>\n");
    console_expect(target, "disassemble 0x81c220 2",
                   "start:\n"
                   "c220  cd33b8    call txtoutput\n"
                   "idle:\n"
                   "c223  18fe      jr idle\n");
    console_expect(target, "dis txtoutput 1", "txtoutput:\nb833  40        built-in txtoutput\n");
}
END_TEST

START_TEST(an_interrupt_is_marked_in_the_backtrace) {
    Error error;
    Breakpoint handler = {.accesses = ACCESS_EXECUTE, .address = 0x38, .length = 1};
    ck_assert_int_ne(breakpoint_add(target, handler, &error), 0);
    console_run(target, RUN_CONTINUE);
    console_expect_part(target, "backtrace", "\n    <interrupt>\n#1  0xc223 in ");
}
END_TEST

START_TEST(controls_reach_the_ports) {
    int64_t before = target_port_in(target, 0xA0);
    console_expect_part(target, "set", "set card-battery good|low\n");
    console_expect(target, "set Card-Battery LOW", "");
    ck_assert_int_ne(target_port_in(target, 0xA0), before);
    console_expect_error(target, "set battery", "usage: set battery good|low");
    console_expect_error(target, "set power on", "usage: set power");
    console_expect_part(target, "ports", "0x13       mmu3\n");
}
END_TEST

START_TEST(screenshots_stay_below_the_root) {
    Buffer line = {0};
    buffer_printf(&line, "screenshot %s/my screen.png", scratch_folder());
    console_expect_part(target, buffer_text(&line), "Saved");
    ck_assert_int_eq(access(strchr(buffer_text(&line), '/'), R_OK), 0);
    buffer_clear(&line);
    buffer_printf(&line, "screenshot %s/card.asm", scratch_folder());
    console_expect_error(target, buffer_text(&line), "must end in .png");
    buffer_clear(&line);
    buffer_printf(&line, "screenshot %s/../outside.png", scratch_folder());
    console_expect_error(target, buffer_text(&line), "outside");
    ck_assert_int_ne(access(strchr(buffer_text(&line), '/'), F_OK), 0);
    buffer_free(&line);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, symbols_reach_a_bank_that_is_not_mapped);
    tcase_add_test(tests, an_interrupt_is_marked_in_the_backtrace);
    tcase_add_test(tests, controls_reach_the_ports);
    tcase_add_test(tests, screenshots_stay_below_the_root);
}
