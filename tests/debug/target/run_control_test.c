#include "tests/support/debuggee.h"
#include "tests/support/test.h"

#define CARD "org 0xC210\n jp main\n db \"TEST\",0\n ds 0xC220-$\n"

// Interrupts come every 10 ms, and the handler is the program's own.
static const char ticking[] =
    CARD "main: di\n ld a,0xC3\n ld (0x38),a\n ld hl,tick\n ld (0x39),hl\n"
         " ei\n"
         "sleep: halt\n"
         "woken: ld bc,0\n"
         "spin: inc bc\n"
         "back: jr spin\n"
         "tick: push af\n in a,(0xB9)\n inc de\n pop af\n ei\n ret\n";

START_TEST(steps_never_land_in_an_interrupt_handler) {
    Target *target = debuggee_open("nc100", ticking, NULL);
    int id = debuggee_break(target, "sleep", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    breakpoint_remove(target, id);
    uint16_t ticks = debuggee_register(target, "de");
    ck_assert_int_eq(debuggee_run(target, RUN_INSTRUCTION), STOP_STEP);
    ck_assert_at(target, "woken");
    ck_assert_uint_eq(debuggee_register(target, "de"), (uint16_t)(ticks + 1));
    debuggee_run(target, RUN_LINE);
    for (unsigned round = 1; round <= 6000; round++) {
        debuggee_run(target, round % 2 ? RUN_INSTRUCTION : RUN_LINE_OVER);
        ck_assert_uint_eq(debuggee_register(target, "bc"), round);
        debuggee_run(target, RUN_INSTRUCTION);
    }
    ck_assert_uint_eq(debuggee_register(target, "de"), (uint16_t)(ticks + 3));
    target_close(target);
}
END_TEST

START_TEST(a_breakpoint_in_a_handler_fires_during_a_step) {
    Target *target = debuggee_open("nc100", ticking, NULL);
    debuggee_break(target, "sleep", ACCESS_EXECUTE);
    debuggee_break(target, "tick", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_int_eq(debuggee_run(target, RUN_INSTRUCTION), STOP_BREAKPOINT);
    ck_assert_str_eq(debuggee_backtrace(target), "tick main");
    ck_assert_int_eq(debuggee_run(target, RUN_OUT), STOP_STEP);
    ck_assert_at(target, "woken");
    target_close(target);
}
END_TEST

START_TEST(a_breakpoint_fires_once_for_each_arrival_despite_interrupts) {
    Target *target = debuggee_open("nc100", ticking, NULL);
    debuggee_break(target, "back", ACCESS_EXECUTE);
    for (unsigned round = 1; round <= 8000; round++) {
        debuggee_run(target, RUN_CONTINUE);
        ck_assert_uint_eq(debuggee_register(target, "bc"), round);
    }
    target_close(target);
}
END_TEST

static const char copying[] = "main: ld hl,0\n ld de,0x4000\n ld bc,0x1000\n"
                              "copy: ldir\n"
                              "copied: call inline\n db 1\n"
                              "after: call 0x4000+plain\n"
                              "end: halt\n"
                              "inline: pop hl\n inc hl\n jp (hl)\n"
                              "plain: ret\n";

START_TEST(a_block_instruction_is_one_step_and_one_arrival) {
    Target *target = debuggee_open("z80", copying, NULL);
    debuggee_break(target, "copy", ACCESS_EXECUTE);
    debuggee_break(target, "copied", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    debuggee_run(target, _i);
    ck_assert_at(target, "copied");
    ck_assert_uint_eq(target_last_stop(target)->elapsed, 0x1000 * 21 - 5);
    target_close(target);
}
END_TEST

START_TEST(stepping_over_a_call_passes_its_inline_arguments) {
    Target *target = debuggee_open("z80", copying, NULL);
    debuggee_break(target, "copied", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_int_eq(debuggee_run(target, RUN_LINE_OVER), STOP_STEP);
    ck_assert_at(target, "after");
    // The copy that this calls has no source, so even a step into it passes over it.
    debuggee_run(target, RUN_LINE);
    ck_assert_at(target, "end");
    ck_assert_int_eq(debuggee_run(target, RUN_LINE), STOP_STUCK);
    target_close(target);
}
END_TEST

START_TEST(a_waiting_firmware_call_is_one_step) {
    Target *target = debuggee_open("nc100", CARD "main: call 0xB80F\ngot: ret\n", NULL);
    Error error;
    KeyStroke strokes[] = {{.key = 30, .action = KEY_PAUSE}, {.key = 'q'}};
    ck_assert(target_send_keys(target, strokes, COUNT_OF(strokes), &error));
    debuggee_break(target, "kmwaitkbd", ACCESS_EXECUTE);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    ck_assert_int_eq(debuggee_run(target, RUN_INSTRUCTION), STOP_STEP);
    ck_assert_at(target, "got");
    ck_assert_uint_eq(debuggee_register(target, "bc"), 'q');
    ck_assert_int_eq(debuggee_run(target, RUN_LINE), STOP_EXITED);
    target_close(target);
}
END_TEST

START_TEST(caught_faults_stop_and_others_do_not) {
    Client client = {.catches = 1U << STOP_ROM_WRITE | 1U << STOP_STUCK};
    const char *source = CARD "main: di\n xor a\n out (0x11),a\n ld (0x4000),a\nwrote: halt\n";
    Target *target = debuggee_open("nc100", source, &client);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_ROM_WRITE);
    ck_assert_at(target, "wrote");
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_STUCK);
    ck_assert_uint_eq(target_last_stop(target)->elapsed, 4);

    Error error;
    client.catches = 1U << STOP_STUCK;
    ck_assert(target_restart(target, &error));
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_STUCK);
    target_close(target);
}
END_TEST

static void note_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    (void)channel;
    buffer_append(context, bytes, size);
}

static void note_stop(void *context, const Stop *stop) {
    (void)stop;
    buffer_append_text(context, " stop");
}

START_TEST(every_client_has_the_output_before_any_hears_of_the_stop) {
    Buffer heard = {0};
    Client clients[] = {{.context = &heard, .output = note_output},
                        {.context = &heard, .stopped = note_stop}};
    Target *target =
        debuggee_open("nc100", CARD "main: ld a,'p'\n call 0xB860\n ret\n", &clients[_i]);
    target_attach(target, &clients[1 - _i]);
    target_resume(target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    target_run(target, NEVER);
    target_dispatch(target);
    ck_assert_str_eq(buffer_text(&heard), "p stop");
    buffer_free(&heard);
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_client_has_the_output_before_any_hears_of_the_stop, 0, 2);
    tcase_add_test(tests, steps_never_land_in_an_interrupt_handler);
    tcase_add_test(tests, a_breakpoint_in_a_handler_fires_during_a_step);
    tcase_add_test(tests, a_breakpoint_fires_once_for_each_arrival_despite_interrupts);
    tcase_add_loop_test(tests, a_block_instruction_is_one_step_and_one_arrival, RUN_CONTINUE,
                        RUN_OUT);
    tcase_add_test(tests, stepping_over_a_call_passes_its_inline_arguments);
    tcase_add_test(tests, a_waiting_firmware_call_is_one_step);
    tcase_add_test(tests, caught_faults_stop_and_others_do_not);
}
