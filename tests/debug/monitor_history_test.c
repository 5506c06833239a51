#include "debug/history.h"
#include "tests/support/console.h"
#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static Target *run_to_end(const char *machine, const char *name, const char *source) {
    Target *target = console_open(machine, name, source);
    int id = debuggee_break(target, "end", ACCESS_EXECUTE);
    ck_assert_int_eq(console_run(target, RUN_CONTINUE)->reason, STOP_BREAKPOINT);
    breakpoint_remove(target, id);
    return target;
}

static Target *run_bare(void) {
    return run_to_end("z80", "past.bin",
                      "start: ld sp,0x8000\n"
                      "       call spoil\n"
                      "       ld hl,cell\n"
                      "       ld bc,0x0a11\n"
                      "       otir\n"
                      "       in a,(0x20)\n"
                      "self:  ld (self),a\n"
                      "end:   jr end\n"
                      "spoil: ld a,7\n"
                      "       ld (cell),a\n"
                      "       ret\n"
                      "cell:  db 1,2,3,4,5,6,7,8,9,10\n");
}

static Target *run_notepad(void) {
    return run_to_end("nc100", "past.bin",
                      "org 0xC210\n jp main\n db \"TEST\",0\n ds 0xC220-$\n"
                      "main: ld a,0x41\n ld (0x4000),a\n"
                      " ld a,0x43\n out (0x11),a\n ld (0x4000),a\n"
                      " ld a,0x41\n out (0x11),a\n"
                      " call 0xB833\n ld sp,0x7000\n ei\n halt\n"
                      "end: call 0xB9B3\n jr end\n");
}

static void run_for(Target *target, uint64_t t_states) {
    target_resume(target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    target_run(target, target_machine(target)->cpu->clock + t_states);
    target_interrupt(target);
}

START_TEST(who_wrote_names_the_instruction_and_its_callers) {
    Target *target = run_bare();
    uint64_t hash = machine_hash(target_machine(target));
    console_expect(target, "who-wrote cell",
                   "cell went from 0x01 to 0x07, 272 T-states (0.000068 s) ago, by\n"
                   "0017  321b00    ld (cell),a at past.asm:10\n"
                   "#0  0x0017 in spoil+2 at past.asm:10\n"
                   "#1  0x0006 in start+6 at past.asm:2\n");
    console_expect_part(target, "who-wrote 0x9000", "since the start of history, 306 T-states");
    ck_assert_uint_eq(machine_hash(target_machine(target)), hash);
    console_expect_part(target, "assign [cell] = 9", "");
    console_expect_part(target, "who-wrote cell", "It holds 0x09 now");
    target_close(target);
}
END_TEST

START_TEST(who_wrote_knows_banks_and_interrupts) {
    Target *target = run_notepad();
    console_expect_part(target, "who-wrote 0x4000", "to 0x41");
    console_expect_part(target, "who-wrote 0x6fff", "by an interrupt taken before\n");
    target_close(target);
}
END_TEST

START_TEST(a_search_that_gives_up_says_so) {
    Target *target = run_to_end("z80", "past.bin", "ld (0x9000),a\nend: ld a,(ix+0)\n jr end\n");
    run_for(target, 1500000000);
    console_expect_part(target, "who-wrote 0x9000", "set a watchpoint and reverse-continue");
    target_close(target);
}
END_TEST

START_TEST(trace_shows_code_as_it_ran_with_its_ports) {
    Target *target = run_bare();
    console_expect(target, "trace 3",
                   "000c  edb3      otir                      start+12 at past.asm:5; 10 times; "
                   "out 0x11 = 0x07 0x02 0x03 0x04 0x05 0x06 0x07 0x08 ...\n"
                   "000e  db20      in a,(0x20)               start+14 at past.asm:6; "
                   "in 0x20 = 0xff\n"
                   "0010  321000    ld (self),a               self at past.asm:7\n");
    console_expect_part(target, "trace", "<start of history>\n0000  310080");
    console_expect_error(target, "trace 1001", "a count is from 1 to 1000");
    console_expect_part(target, "goto start", "");
    console_expect(target, "trace", "<start of history>\n");
    target_close(target);
}
END_TEST

START_TEST(trace_shows_firmware_halts_and_interrupts) {
    Target *target = run_notepad();
    console_expect_part(target, "trace 100", "built-in txtoutput");
    console_expect_part(target, "trace 100", "; out 0x11 (");
    console_expect_part(target, "trace 100", " T-states\n<interrupt>\n");
    target_close(target);
}
END_TEST

START_TEST(a_shorter_trace_is_the_end_of_a_longer_one) {
    Target *target = run_notepad();
    run_for(target, 30000000);
    Buffer whole = {0}, line = {0};
    Error error;
    ck_assert(monitor_run(target, NULL, "trace 30", &whole, &error));
    const char *rest = buffer_text(&whole);
    for (int count = 30; count > 0; count--, rest = strchr(rest, '\n') + 1) {
        buffer_clear(&line);
        buffer_printf(&line, "trace %d", count);
        console_expect(target, buffer_text(&line), rest);
    }
    ck_assert_str_eq(rest, "");
    buffer_free(&whole);
    buffer_free(&line);
    target_close(target);
}
END_TEST

START_TEST(profile_covers_the_past) {
    Target *target = run_bare();
    console_expect_part(target, "profile 5 1", "The last 306 T-states");
    console_expect_part(target, "profile", "  spoil");
    target_close(target);
}
END_TEST

START_TEST(checkpoints_are_set_listed_visited_and_deleted) {
    Target *target = run_bare();
    console_expect(target, "checkpoint", "There are no checkpoints.\n");
    console_expect(target, "checkpoint all-done", "Checkpoint all-done is at T-state 306.\n");
    console_expect(target, "goto start", "At T-state 0, start at past.asm:1.\n");
    console_expect(target, "checkpoint",
                   "all-done   T-state 306, 306 T-states (0.000077 s) ahead\n");
    console_expect_part(target, "history", "position:  T-state 0, in the past\n");
    console_expect(target, "goto all-done", "At T-state 306, end at past.asm:8.\n");
    console_expect_part(target, "history", "present:   T-state 306, now\n");
    console_expect(target, "checkpoint delete all-done", "");
    console_expect_error(target, "goto all-done", "no checkpoint called 'all-done'");
    console_expect_error(target, "checkpoint delete all-done", "no checkpoint called");
    console_expect_error(target, "checkpoint delete", "usage:");
    console_expect_error(target, "checkpoint two words", "usage:");
    console_expect_error(target, "checkpoint present", "choose another name");
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, who_wrote_names_the_instruction_and_its_callers);
    tcase_add_test(tests, who_wrote_knows_banks_and_interrupts);
    tcase_add_test(tests, a_search_that_gives_up_says_so);
    tcase_add_test(tests, trace_shows_code_as_it_ran_with_its_ports);
    tcase_add_test(tests, trace_shows_firmware_halts_and_interrupts);
    tcase_add_test(tests, a_shorter_trace_is_the_end_of_a_longer_one);
    tcase_add_test(tests, profile_covers_the_past);
    tcase_add_test(tests, checkpoints_are_set_listed_visited_and_deleted);
}
