#include "server/hosted_machine.h"
#include "tests/support/test.h"

enum { NOP_CYCLES = 4, TURNS = 20 };

typedef struct Bench {
    EventLoop loop;
    HostedMachine *hosted;
    Target *target;
} Bench;

// Empty memory is an endless run of NOPs.
static void open_bench(Bench *bench, Pace pace) {
    Launch launch = {.machine = strdup("z80")};
    Error error;
    ck_assert(event_loop_open(&bench->loop, &error));
    ck_assert(event_loop_catch_signals(&bench->loop, &error));
    Buffer warnings = {0};
    bench->hosted = hosted_machine_open(&bench->loop.uv, &launch, pace, &warnings, &error);
    ck_assert_str_eq(buffer_text(&warnings), "");
    ck_assert_msg(bench->hosted, "%s", error.message);
    bench->target = hosted_machine_target(bench->hosted);
}

static void close_bench(Bench *bench) {
    hosted_machine_close(bench->hosted);
    event_loop_close(&bench->loop);
}

static uint64_t clock_after(Bench *bench, int turns) {
    while (turns-- > 0)
        uv_run(&bench->loop.uv, UV_RUN_NOWAIT);
    return target_machine(bench->target)->cpu->clock;
}

static bool loop_would_sleep_for_ever(Bench *bench) {
    return uv_backend_timeout(&bench->loop.uv) == -1;
}

START_TEST(each_step_takes_one_turn_and_leaves_nothing_on_the_loop) {
    Bench bench;
    open_bench(&bench, (Pace)_i);
    for (uint64_t steps = 1; steps <= 20000; steps++) {
        target_resume(bench.target, NULL, (RunRequest){.mode = RUN_INSTRUCTION});
        if (clock_after(&bench, 1) != steps * NOP_CYCLES || target_is_running(bench.target))
            ck_abort_msg("step %d was not done in one turn", (int)steps);
    }
    ck_assert(loop_would_sleep_for_ever(&bench));
    close_bench(&bench);
}
END_TEST

START_TEST(a_hold_stops_time_until_the_last_is_released) {
    Bench bench;
    open_bench(&bench, (Pace)_i);
    target_resume(bench.target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    hosted_machine_hold(bench.hosted, true);
    hosted_machine_hold(bench.hosted, true);
    hosted_machine_hold(bench.hosted, false);
    ck_assert_uint_eq(clock_after(&bench, TURNS), 0);
    ck_assert(loop_would_sleep_for_ever(&bench));
    hosted_machine_hold(bench.hosted, false);
    ck_assert_uint_gt(clock_after(&bench, 1), 0);
    close_bench(&bench);
}
END_TEST

START_TEST(it_runs_exactly_to_the_horizon) {
    const uint64_t horizon = 123456;
    Bench bench;
    open_bench(&bench, (Pace)_i);
    hosted_machine_set_horizon(bench.hosted, horizon);
    target_resume(bench.target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    while (clock_after(&bench, 1) < horizon)
        continue;
    ck_assert_uint_eq(clock_after(&bench, TURNS), horizon);
    ck_assert(loop_would_sleep_for_ever(&bench));
    close_bench(&bench);
}
END_TEST

void add_tests(TCase *tests) {
    int end = PACE_MAX_WHEN_BUSY + 1;
    tcase_add_loop_test(tests, each_step_takes_one_turn_and_leaves_nothing_on_the_loop, 0, end);
    tcase_add_loop_test(tests, a_hold_stops_time_until_the_last_is_released, 0, end);
    tcase_add_loop_test(tests, it_runs_exactly_to_the_horizon, 0, end);
}
