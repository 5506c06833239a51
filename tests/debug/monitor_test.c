#include "debug/monitor.h"

#include "base/file.h"
#include "debug/breakpoint.h"
#include "tests/support/console.h"
#include "tests/support/test.h"

static Target *target;

static void set_up(void) {
    target = console_open("z80", "ports.com",
                          "        org 0x100\n"
                          "start:  call outer\n"
                          "        ld de, line\n"
                          "        ld c, 10\n"
                          "        jp 5\n"
                          "outer:  call inner\n"
                          "        ret\n"
                          "inner:  ld a, (line + 1)\n"
                          "again:  out (0x11), a\n"
                          "        inc a\n"
                          "        cp 5\n"
                          "        jr nz, again\n"
                          "        in a, (0x20)\n"
                          "        ret\n"
                          "line:   db 8, 0, 0x48, 0x69, 27, 0, 0, 0, 0, 0\n");
}

static void tear_down(void) {
    target_close(target);
}

START_TEST(commands_are_found_by_prefix) {
    console_expect(target, "  PRI 'A' \r\n", "65  0x41  'A'\n");
    console_expect(target, "p -2", "-2  0xfffe\n");
    console_expect(target, "p line+2", "286  0x011e  <line+2>\n");
    console_expect_error(target, "scr", "'scr' could be any of: screen, screenshot");
    console_expect_error(target, "dissasemble", "the nearest is 'disassemble'");
    console_expect_error(target, "out 1", "usage: out PORT VALUE");
    console_expect_error(target, "regs now", "usage: regs");
    console_expect_error(target, "\033[2J", "unknown command '\uFFFD[2J'");
}
END_TEST

START_TEST(every_command_is_in_the_help_and_the_manual) {
    Buffer manual = {0}, text = {0};
    Error error;
    ck_assert(file_read(SOURCE_DIR "/docs/monitor.md", 1 << 20, &manual, &error));
    const char *name = NULL;
    for (size_t i = 0; (name = monitor_command_name(i)); i++) {
        console_expect_part(target, "", name);
        buffer_printf(&text, "help %s", name);
        console_expect_part(target, buffer_text(&text), name);
        buffer_clear(&text);
        buffer_printf(&text, "`%s", name);
        ck_assert_contains(buffer_text(&manual), buffer_text(&text));
        buffer_clear(&text);
    }
    buffer_free(&manual);
    buffer_free(&text);
}
END_TEST

START_TEST(disassembly_has_names) {
    console_expect(target, "disassemble pc 3",
                   "start:\n"
                   "0100  cd0b01    call outer\n"
                   "0103  111c01    ld de,line\n"
                   "0106  0e0a      ld c,0x0a\n");
    console_expect(target, "dis ports.asm:8, 2",
                   "inner:\n"
                   "010f  3a1d01    ld a,(line+1)\n"
                   "again:\n"
                   "0112  d311      out (0x11),a\n");
    console_expect_part(target, "dis w[6] 1", "  40        built-in cpm_bdos\n");
    console_expect_part(target, "dis 0x10100 1", "call outer");
    console_expect_error(target, "dis 0x20100", "none is fitted");
    console_expect_error(target, "dis pc 0", "a count is from 1 to 65536, not 0");
}
END_TEST

START_TEST(arguments_may_hold_spaces) {
    static const char *const lines[] = {"dump line+2 3",         "dump line + 2 3",
                                        "dump line +2 , 3",      "dump &11e &3",
                                        "x (line + 2) ' ' - 29", "x 0x11e ',' - 41"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        console_expect(target, lines[i],
                       "011e  48 69 1b                                         Hi.\n");
    console_expect_part(target, "dump 0xfff0 17", "\n0000  c3 ");
    console_expect_error(target, "dump ,", "expected a value");
}
END_TEST

START_TEST(port_breakpoints_stop_and_are_listed) {
    console_expect(target, "break out 0x10 to 0x13 if a == 3",
                   "Port breakpoint 1: out 0x10 to 0x13 if a == 3\n");
    console_expect(target, "break io 0x20", "Port breakpoint 2: io 0x20\n");
    console_expect(target, "break in 0x11", "Port breakpoint 3: in 0x11\n");
    ck_assert_int_eq(console_run(target, RUN_CONTINUE)->access, ACCESS_PORT_OUT);
    console_expect(target, "print a", "3  0x03\n");
    console_expect_part(target, "regs", "pc=0114");
    console_expect_part(target, "regs", "flags: s=1 z=0 y=0 h=1 x=0 pv=0 n=1 c=1\n");
    console_expect(target, "bt",
                   "#0  0x0114 in inner+5 at ports.asm:10\n"
                   "#1  0x010e in outer+3 at ports.asm:6\n"
                   "#2  0x0103 in start+3 at ports.asm:2\n");
    ck_assert_int_eq(console_run(target, RUN_CONTINUE)->access, ACCESS_PORT_IN);
    console_expect_part(target, "break", "Port breakpoint 2: io 0x20; hits: 1\n");
    console_expect(target, "delete 2", "Deleted port breakpoint 2.\n");
    console_expect(target, "delete all",
                   "Deleted port breakpoint 1.\nDeleted port breakpoint 3.\n");
    console_expect(target, "break", "No port breakpoints.\n");
}
END_TEST

START_TEST(bad_port_breakpoints_are_refused) {
    console_expect_error(target, "break start", "break takes in, out or io");
    console_expect_error(target, "break in 256", "from 0 to 255, not 256");
    console_expect_error(target, "break in 5 to 4", "from 5 to 255, not 4");
    console_expect_error(target, "break in 5 when a", "found 'when a'");
    console_expect_error(target, "break in 5 if a ==", "in 'a ==': column 5");
    ck_assert_ptr_null(breakpoint_at(target, 0));

    Client other = {0};
    Error error;
    Breakpoint theirs = {.owner = &other, .accesses = ACCESS_PORT_IN, .length = 1};
    ck_assert_int_eq(breakpoint_add(target, theirs, &error), 1);
    console_expect_error(target, "delete 1", "you have no port breakpoint 1");
    console_expect(target, "delete all", "");
}
END_TEST

START_TEST(keys_reach_the_screen) {
    console_expect(target, "keys", "Key names: ctrl\n");
    console_expect_error(target, "keys no{such}", "column 4");
    console_expect(target, "keys \" a b\\n\"", "");
    ck_assert_int_eq(console_run(target, RUN_CONTINUE)->reason, STOP_EXITED);
    console_expect(target, "screen", " a b\n");
    console_expect(target, "restart", "Restarted; now at start.\n");
    console_expect(target, "screen", "");
}
END_TEST

START_TEST(the_machine_is_described) {
    console_run(target, RUN_INSTRUCTION);
    console_run(target, RUN_INSTRUCTION);
    console_expect(target, "cycles",
                   "total:    34 T-states, 0.000008 s\n"
                   "last run: 17 T-states, 0.000004 s\n"
                   "clock:    4 MHz\n");
    console_expect(target, "banks", "0000-ffff  ram         read-write  0x10000\n");
    console_expect_part(target, "devices CON", "console:\n  calls ");
    console_expect_error(target, "devices lcd", "the devices are: console");
    console_expect(target, "in 0x20", "0x20 = 0xff\n");
    console_expect_error(target, "out 1 256", "a byte is from -128 to 255");
    console_expect_error(target, "serial a\\x1", "column 2: unknown escape");
    console_expect_error(target, "set battery low", "no control named 'battery'");
    console_expect(target, "reset", "Reset; now at start.\n");
}
END_TEST

START_TEST(random_lines_give_printable_text) {
    static const char *const pieces[] = {
        " ", " ", ",", "(", ")", "[", "]",    "'",   "\"",   "\\",   "{",    "}",    "+", "-",
        "&", "$", ":", "?", "1", "a", "line", "in ", " if ", " to ", "\033", "\xc2", "\r"};
    uint64_t seed = 2;
    size_t command_count = 1;
    while (monitor_command_name(command_count))
        command_count++;
    Buffer line = {0}, output = {0};
    for (int round = 0; round < 5000; round++) {
        buffer_clear(&line);
        buffer_clear(&output);
        buffer_printf(&line, "%s ", monitor_command_name(test_random(&seed) % command_count));
        for (uint32_t count = 1 + test_random(&seed) % 6; count > 0; count--)
            buffer_append_text(&line, pieces[test_random(&seed) % COUNT_OF(pieces)]);
        Error error = {0};
        bool ok = monitor_run(target, NULL, buffer_text(&line), &output, &error);
        if (strpbrk(ok ? buffer_text(&output) : error.message, "\033\r") ||
            (!ok && !*error.message))
            ck_abort_msg("round %d gave a control character or an empty error", round);
    }
    buffer_free(&line);
    buffer_free(&output);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, commands_are_found_by_prefix);
    tcase_add_test(tests, every_command_is_in_the_help_and_the_manual);
    tcase_add_test(tests, disassembly_has_names);
    tcase_add_test(tests, arguments_may_hold_spaces);
    tcase_add_test(tests, port_breakpoints_stop_and_are_listed);
    tcase_add_test(tests, bad_port_breakpoints_are_refused);
    tcase_add_test(tests, keys_reach_the_screen);
    tcase_add_test(tests, the_machine_is_described);
    tcase_add_test(tests, random_lines_give_printable_text);
}
