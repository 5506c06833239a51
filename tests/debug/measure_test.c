#include "debug/measure/coverage.h"
#include "debug/measure/profile.h"
#include "debug/monitor/command.h"
#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static const char LOOP[] = "start: ld b,3\n call spin\ndone: jr done\nspin: djnz spin\n ret\n";

static const char CARD[] = " org 0xc200\n db \"NC100PRG\"\n ds 0xc210 - $\n jp main\n"
                           " db \"TEST\",0\n ds 0xc220 - $\n"
                           "main: ei\n call rest\n call 0xb80f\n ret\nrest: halt\n halt\n ret\n";

static void run_for(Target *target, Tracer *tracer, uint64_t t_states) {
    target_add_tracer(target, tracer);
    target_resume(target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    target_run(target, target_machine(target)->cpu->clock + t_states);
    target_interrupt(target);
    target_remove_tracer(target, tracer);
}

static void profile_and_check_sums(Target *target, Profile *profile, uint64_t t_states) {
    Error error;
    uint64_t start = target_machine(target)->cpu->clock, sum = 0;
    profile_init(profile);
    run_for(target, &profile->tracer, t_states);
    ck_assert(profile_finish(profile, &error));
    for (size_t i = 0; i < profile->routines.count; i++) {
        const ProfileRoutine *routine = table_row(&profile->routines, i);
        ck_assert_uint_le(routine->self, routine->inclusive);
        ck_assert_uint_le(routine->inclusive, profile->total);
        sum += routine->self;
    }
    ck_assert_uint_eq(sum, target_machine(target)->cpu->clock - start);
    ck_assert_uint_eq(sum, profile->total);
}

START_TEST(random_code_is_charged_exactly) {
    uint64_t seed = (uint64_t)_i;
    uint8_t bytes[4096];
    Error error;
    Profile profile;
    Target *target = debuggee_open("z80", LOOP, NULL);
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)test_random(&seed);
    ck_assert(target_write_memory(target, 0, bytes, sizeof bytes, &error));
    // The second part starts with calls in progress.
    for (int part = 0; part < 2; part++) {
        profile_and_check_sums(target, &profile, 50000);
        profile_free(&profile);
    }
    target_close(target);
}
END_TEST

START_TEST(halts_interrupts_and_firmware_are_charged) {
    Profile profile;
    Buffer text = {0};
    Target *target = debuggee_open("nc100", CARD, NULL);
    profile_and_check_sums(target, &profile, 1000000);
    profile_write_callgrind(&profile, target, NULL, &text);
    ck_assert_contains(buffer_text(&text), "cfn=(halted)\ncalls=1 ");
    ck_assert_contains(buffer_text(&text), "cfn=kmwaitkbd\ncalls=1 ");
    buffer_free(&text);
    profile_free(&profile);
    target_close(target);
}
END_TEST

START_TEST(runs_merge) {
    Coverage coverage = {0};
    Buffer text = {0};
    Error error;
    for (int i = 0; i < 2; i++) {
        CoverageRun run;
        Target *target = debuggee_open("z80", LOOP, NULL);
        coverage_run_init(&run);
        run_for(target, &run.tracer, 100);
        ck_assert(coverage_add(&coverage, &run, target, &error));
        coverage_run_free(&run);
        target_close(target);
    }
    coverage_write_lcov(&coverage, &text);
    ck_assert_contains(buffer_text(&text), "FNDA:2,spin\n");
    ck_assert_contains(buffer_text(&text), "BRDA:4,0,0,4\nBRDA:4,0,1,2\nBRF:2\n");
    ck_assert_contains(buffer_text(&text), "DA:4,6\nDA:5,2\nLF:5\n");
    buffer_free(&text);
    coverage_free(&coverage);
}
END_TEST

START_TEST(the_monitor_profiles_the_past) {
    Buffer text = {0};
    Error error;
    Target *target = debuggee_open("z80", LOOP, NULL);
    debuggee_break(target, "done", ACCESS_EXECUTE);
    debuggee_run(target, RUN_CONTINUE);
    Invocation call = {.target = target, .arguments = {"1"}, .output = &text, .error = &error};
    ck_assert(command_profile(&call));
    ck_assert_contains(buffer_text(&text), "The last 68 T-states");
    ck_assert_contains(buffer_text(&text), "44  64.7%          44  64.7%         1  spin\nand 1");
    ck_assert_at(target, "done");
    buffer_free(&text);
    target_close(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_code_is_charged_exactly, 0, 20);
    tcase_add_test(tests, halts_interrupts_and_firmware_are_charged);
    tcase_add_test(tests, runs_merge);
    tcase_add_test(tests, the_monitor_profiles_the_past);
}
