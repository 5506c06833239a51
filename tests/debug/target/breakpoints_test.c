#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static const char counting[] = "main: ld hl,counter\n"
                               "loop: inc (hl)\n"
                               "stored: ld a,(hl)\n"
                               "loaded: out (0x34),a\n"
                               "sent: jr loop\n"
                               "counter: db 0\n";

START_TEST(watchpoints_stop_after_their_own_kind_of_access) {
    Target *target = debuggee_open("z80", counting, NULL);
    int id = debuggee_break(target, "counter", ACCESS_WRITE);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    ck_assert_at(target, "stored");
    ck_assert_int_eq(target_last_stop(target)->breakpoints[0], id);
    ck_assert_int_eq(target_last_stop(target)->access, ACCESS_WRITE);
    ck_assert(breakpoint_remove(target, id));
    ck_assert(!breakpoint_remove(target, id));

    debuggee_break(target, "counter", ACCESS_READ);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_at(target, "loaded");
    target_close(target);
}
END_TEST

START_TEST(a_port_breakpoint_ignores_the_debuggers_own_access) {
    Target *target = debuggee_open("z80", counting, NULL);
    Error error;
    breakpoint_add(target, (Breakpoint){.accesses = ACCESS_PORT_OUT, .address = 0x34, .length = 1},
                   &error);
    debuggee_run(target, RUN_INSTRUCTION);
    target_port_out(target, 0x34, 0);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_at(target, "sent");
    ck_assert_uint_eq(target_last_stop(target)->address, 0x0134);
    ck_assert_str_eq(target_last_stop(target)->text, "the program wrote 0x01 to port 0x34");
    target_close(target);
}
END_TEST

START_TEST(a_banked_watchpoint_follows_its_bank_to_another_window) {
    Target *target = debuggee_open("nc100",
                                   "org 0xC210\n jp main\n db \"TEST\",0\n ds 0xC220-$\n"
                                   "main: di\n ld (cell-0x8000),a\n ld a,0x80\n out (0x11),a\n"
                                   " ld (cell-0x8000),a\nthrough: halt\ncell: db 0\n",
                                   NULL);
    debuggee_break(target, "cell", ACCESS_WRITE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_at(target, "through");
    ck_assert_uint_eq(target_last_stop(target)->address,
                      address_offset(debuggee_symbol(target, "cell")));
    target_close(target);
}
END_TEST

START_TEST(a_watchpoint_stops_a_block_move_at_its_byte) {
    Target *target = debuggee_open("z80",
                                   "ld hl,from\n ld de,to\n ld bc,900\n ldir\n halt\n"
                                   "from: ds 300\nread: ds 600\nto: ds 500\nwritten: ds 400\n",
                                   NULL);
    debuggee_break(target, "read", ACCESS_READ);
    debuggee_break(target, "written", ACCESS_WRITE);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_uint_eq(debuggee_register(target, "bc"), 900 - 301);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_uint_eq(debuggee_register(target, "bc"), 900 - 501);
    target_close(target);
}
END_TEST

static bool is_fifth(void *context, const Target *target, Buffer *log) {
    (void)target, (void)log;
    return ++*(int *)context == 5;
}

static void mark_released(void *context) {
    *(int *)context = -1;
}

START_TEST(a_condition_is_tried_once_for_each_arrival_and_leaves_with_its_owner) {
    Client client = {0};
    Target *target = debuggee_open("z80", counting, &client);
    int tries = 0;
    Error error;
    breakpoint_add(target,
                   (Breakpoint){.owner = &client,
                                .accesses = ACCESS_EXECUTE,
                                .address = debuggee_symbol(target, "loaded"),
                                .length = 1,
                                .condition = {is_fifth, mark_released, &tries}},
                   &error);
    debuggee_run(target, RUN_CONTINUE);
    ck_assert_uint_eq(debuggee_register(target, "a"), 5);
    target_detach(target, &client);
    ck_assert_int_eq(tries, -1);
    ck_assert_ptr_null(breakpoint_at(target, 0));
    target_close(target);
}
END_TEST

static bool never(void *context, const Target *target, Buffer *log) {
    (void)context, (void)target, (void)log;
    return false;
}

START_TEST(breakpoints_that_do_not_fire_change_nothing) {
    Target *plain = debuggee_open("z80", counting, NULL);
    Target *watched = debuggee_open("z80", counting, NULL);
    uint64_t seed = (uint64_t)_i;
    Error error;
    for (int i = 0; i < 6; i++) {
        Breakpoint breakpoint = {.accesses = 1U << test_random(&seed) % 5,
                                 .address = (uint16_t)(test_random(&seed) % 16 - 4),
                                 .length = 1 + test_random(&seed) % 64,
                                 .condition.holds = never};
        ck_assert_int_gt(breakpoint_add(watched, breakpoint, &error), 0);
    }
    target_resume(plain, NULL, (RunRequest){0});
    target_resume(watched, NULL, (RunRequest){0});
    target_run(plain, 50000);
    target_run(watched, 50000);
    ck_assert_uint_eq(machine_hash(target_machine(watched)), machine_hash(target_machine(plain)));
    target_close(plain);
    target_close(watched);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_watchpoint_stops_a_block_move_at_its_byte);
    tcase_add_test(tests, watchpoints_stop_after_their_own_kind_of_access);
    tcase_add_test(tests, a_port_breakpoint_ignores_the_debuggers_own_access);
    tcase_add_test(tests, a_banked_watchpoint_follows_its_bank_to_another_window);
    tcase_add_test(tests, a_condition_is_tried_once_for_each_arrival_and_leaves_with_its_owner);
    tcase_add_loop_test(tests, breakpoints_that_do_not_fire_change_nothing, 0, 10);
}
