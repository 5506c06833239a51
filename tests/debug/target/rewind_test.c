#include "debug/history.h"
#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static const char program[] = "org 0xC210\n jp main\n db \"TEST\",0\n ds 0xC220-$\n"
                              "main: ld a,1\n"
                              "store: ld (cell),a\n"
                              "slow: call dawdle\n"
                              "set_up: ld bc,0x3000\n ld hl,0x1000\n ld de,0x4000\n"
                              "copy: ldir\n"
                              "sleep: halt\n"
                              "print: call 0xB833\n"
                              "end: jr end\n"
                              "dawdle: ld d,20\n"
                              "again: dec bc\n ld a,b\n or c\n jr nz,again\n"
                              "lap: dec d\n jr nz,again\n"
                              "leave: ret\n"
                              "cell: db 0\n";

static StopReason run_back(Target *target, RunMode mode) {
    target_resume(target, NULL, (RunRequest){.mode = mode, .backwards = true});
    while (target_is_running(target))
        target_run(target, target_machine(target)->cpu->clock + 50000);
    return target_last_stop(target)->reason;
}

static Target *run_to_end(void) {
    Target *target = debuggee_open("nc100", program, NULL);
    int id = debuggee_break(target, "end", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    breakpoint_remove(target, id);
    return target;
}

START_TEST(steps_back_pass_over_firmware_halts_blocks_and_calls) {
    static const char *const stops[] = {"print",  "sleep", "copy",  NULL,  NULL,
                                        "set_up", "slow",  "store", "main"};
    Target *target = run_to_end();
    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        ck_assert_int_eq(run_back(target, _i ? RUN_LINE_OVER : RUN_INSTRUCTION_OVER), STOP_STEP);
        if (stops[i])
            ck_assert_at(target, stops[i]);
    }
    ck_assert_int_eq(run_back(target, RUN_INSTRUCTION), STOP_STEP);
    ck_assert_int_eq(run_back(target, RUN_INSTRUCTION), STOP_HISTORY_START);
    target_close(target);
}
END_TEST

START_TEST(breakpoints_fire_backwards_and_a_watchpoint_stops_before_its_write) {
    Target *target = run_to_end();
    debuggee_break(target, "lap", ACCESS_EXECUTE);
    debuggee_break(target, "cell", ACCESS_WRITE);
    for (unsigned left = 1; left <= 20; left++) {
        ck_assert_int_eq(run_back(target, RUN_CONTINUE), STOP_BREAKPOINT);
        ck_assert_at(target, "lap");
        ck_assert_uint_eq(debuggee_register(target, "d"), left);
    }
    ck_assert_int_eq(run_back(target, RUN_CONTINUE), STOP_BREAKPOINT);
    ck_assert_at(target, "store");
    ck_assert_uint_eq(machine_peek(target_machine(target), debuggee_symbol(target, "cell")), 0);
    ck_assert_int_eq(run_back(target, RUN_CONTINUE), STOP_HISTORY_START);
    target_close(target);
}
END_TEST

START_TEST(a_breakpoint_in_a_call_stops_a_step_back_over_it) {
    Target *target = run_to_end();
    int id = debuggee_break(target, "set_up", ACCESS_EXECUTE);
    run_back(target, RUN_CONTINUE);
    breakpoint_remove(target, id);
    id = debuggee_break(target, "leave", ACCESS_EXECUTE);
    ck_assert_int_eq(run_back(target, RUN_LINE_OVER), STOP_BREAKPOINT);
    ck_assert_str_eq(debuggee_backtrace(target), "dawdle main");
    breakpoint_remove(target, id);
    ck_assert_int_eq(run_back(target, RUN_OUT), STOP_STEP);
    ck_assert_at(target, "slow");
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, steps_back_pass_over_firmware_halts_blocks_and_calls, 0, 2);
    tcase_add_test(tests, breakpoints_fire_backwards_and_a_watchpoint_stops_before_its_write);
    tcase_add_test(tests, a_breakpoint_in_a_call_stops_a_step_back_over_it);
}
