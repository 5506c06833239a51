#include "tests/support/mark2_caller.h"

static const struct {
    const char *code, *screen;
} printers[] = {
    {"ld hl,s|call $80E9|inc hl|jp $80E9|s: db \"ab\",0,\"c\",0", "abc"},
    {"ld a,'x'|out (5),a|call $8099|ld a,'y'|out (5),a", "y"},
    {"ld a,'x'|out (5),a|call $8094|ld a,'y'|out (5),a", "y"},
    {"ld hl,n|ld a,3|call $810F|ld a,4|jp $810F|n: dw $BEEF", "EEFBEEF"},
    {"ld hl,n|ld a,2|jp $8108|n: db $5A", "5A"},
    {"ld hl,n|ld a,2|ld b,6|jp $80F3|n: dw 65535,1", "065535"},
    {"ld hl,n|ld a,5|ld b,12|jp $80F3|n: dw 65535,65535", "004294967295"},
};

START_TEST(routines_print) {
    Machine *machine = mark2_caller_complete(printers[_i].code, NULL);
    ck_assert_str_eq(mark2_caller_screen(machine), printers[_i].screen);
    machine_destroy(machine);
}

static const struct {
    const char *code;
    uint8_t a;
} answers[] = {
    {"ld a,$FD|call $809E|xor a|call $80A7", 5},
    {"ld hl,$8004|ld a,1|call $8108|ld a,8|out (5),a|in a,(5)", 0x80 | '3'},
    {"ld a,$5C|ld b,200|call $8045|xor a|call $8054", 0x5C},
    // The Vinculum's banner is discarded, and it echoes the synchronising command.
    {"ld a,'E'|call $8D25|ld a,13|call $8D25|call $8D1C", 'E'},
};

START_TEST(routines_answer_in_a) {
    Machine *machine = mark2_caller_complete(answers[_i].code, NULL);
    ck_assert_uint_eq(mark2_a(machine), answers[_i].a);
    machine_destroy(machine);
}

START_TEST(error_exit_prints_and_stops) {
    Machine *machine = mark2_caller_start("ei|ld hl,s|call $8019|s: db \"oops\",0", NULL);
    mark2_caller_run(machine, 100);
    ck_assert(machine_is_stuck(machine));
    ck_assert_str_eq(mark2_caller_screen(machine), "oops");
    machine_destroy(machine);
}

START_TEST(interrupt_routines_keep_the_copy_of_pie) {
    Machine *machine =
        mark2_caller_complete("ld a,$FB|call $801E|ld a,3|call $8026|di|ld a,1|call $8036", NULL);
    ck_assert_uint_eq(mark2_board(machine)->pie, 0xF9);
    ck_assert_uint_eq(machine_peek(machine, 0x8018), 0xF9);
    ck_assert(mark2_cpu(machine)->iff1);
    machine_destroy(machine);
}

START_TEST(handler_keeps_time_and_shows_keys_during_a_wait) {
    Machine *machine = mark2_caller_start("ld a,2|call $8026|again: call $8D1C|jr again", NULL);
    machine_apply(machine, key_event((KeyStroke){.key = 'a'}));
    ck_assert_int_eq(mark2_caller_run(machine, 3500), NOTICE_NONE);
    ck_assert_uint_eq(machine->cpu->pc, 0x8D1D);
    ck_assert_uint_eq(machine_peek(machine, 0x837A), 3);
    ck_assert_uint_eq(mark2_load(machine, 0x8372, 8), 0x0220100322123459);
    ck_assert_str_eq(mark2_caller_screen(machine), "61");
    machine_destroy(machine);
}

static void collect(void *context, Channel channel, uint8_t byte) {
    if (channel == CHANNEL_SERIAL)
        buffer_append_byte(context, byte);
}

START_TEST(uart_write_waits_for_room) {
    Buffer sent = {0};
    Machine *machine = mark2_caller_start("ld a,'a'|ld b,6|next: call $8169|inc a|djnz next", NULL);
    machine->output = collect;
    machine->output_context = &sent;
    ck_assert_int_eq(mark2_caller_run(machine, 100), NOTICE_EXIT);
    ck_assert_str_eq(buffer_text(&sent), "abcdef");
    buffer_free(&sent);
    machine_destroy(machine);
}

START_TEST(reset_restarts_the_program_at_the_stored_speed) {
    Machine *machine = mark2_caller_complete(
        "ld a,($8004)|cp 1|ret z|ld a,1|ld b,a|call $8045|call $808D|halt", NULL);
    ck_assert_uint_eq(machine->core->hz, 2500000);
    ck_assert_uint_eq(mark2_load(machine, 0x8005 + 4, 4), 2500000);
    machine_destroy(machine);
}

START_TEST(an_undocumented_routine_is_a_fault) {
    Machine *machine = mark2_caller_start("call $80AE", NULL);
    ck_assert_int_eq(mark2_caller_run(machine, 10), NOTICE_FAULT);
    ck_assert_contains(machine->notice.text, "0x80ae");
    machine_destroy(machine);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, routines_print, 0, COUNT_OF(printers));
    tcase_add_loop_test(tests, routines_answer_in_a, 0, COUNT_OF(answers));
    tcase_add_test(tests, error_exit_prints_and_stops);
    tcase_add_test(tests, interrupt_routines_keep_the_copy_of_pie);
    tcase_add_test(tests, handler_keeps_time_and_shows_keys_during_a_wait);
    tcase_add_test(tests, uart_write_waits_for_room);
    tcase_add_test(tests, reset_restarts_the_program_at_the_stored_speed);
    tcase_add_test(tests, an_undocumented_routine_is_a_fault);
}
