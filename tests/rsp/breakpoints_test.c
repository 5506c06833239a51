#include "debug/breakpoint.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

static const char counter[] = "start: ld b,10\n"
                              "loop:  ld a,b\n"
                              "       ld (0x8001),a\n"
                              "       ld a,(0x9000)\n"
                              "       ld (0),a\n"
                              "       djnz loop\n"
                              "done:  jr done\n";

// B is register 0x2c of the portable view.
#define B_EQUALS(digits) "X7,26002c22" digits "1327"

START_TEST(setting_twice_and_clearing_once_leaves_nothing) {
    peer_start_gdb(&peer, counter);
    for (int type = 0; type <= 4; type++) {
        ck_assert_reply(&peer, "OK", "Z%d,2,1", type);
        ck_assert_reply(&peer, "OK", "Z%d,2,1", type);
        ck_assert_ptr_nonnull(breakpoint_at(peer.target, 0));
        ck_assert_ptr_null(breakpoint_at(peer.target, 1));
        ck_assert_reply(&peer, "OK", "z%d,2,1", type);
        ck_assert_ptr_null(breakpoint_at(peer.target, 0));
        ck_assert_reply(&peer, "OK", "z%d,2,1", type);
    }
}
END_TEST

START_TEST(a_stop_names_the_kind_of_point) {
    static const struct {
        const char *point, *cause;
    } cases[] = {
        {"0,2,1", "T05swbreak:;"},          {"1,3,0", "T05hwbreak:;"},
        {"2,8000,2", "T05watch:8001;"},     {"3,9000,1", "T05rwatch:9000;"},
        {"4,8001,1", "T05awatch:8001;"},    {"4,9000,1", "T05awatch:9000;"},
        {"2,8001,0", "T05watch:8001;"},     {"2,ffff,2", "T05watch:10000;"},
        {"2,0,ffffffff", "T05watch:8001;"},
    };
    peer_start_gdb(&peer, counter);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_reply(&peer, "OK", "Z%s", cases[i].point);
        ck_assert_reply_has(&peer, cases[i].cause, "c");
        ck_assert_reply(&peer, "OK", "z%s", cases[i].point);
    }
    ck_assert_str_eq(buffer_text(&peer.console), "");
}
END_TEST

START_TEST(small_clients_get_the_replies_that_they_parse) {
    peer_start_plain(&peer, counter);
    ck_assert_reply(&peer, "OK", "Pa=0070");
    ck_assert_reply(&peer, "OK", "Z0,2,0");
    ck_assert_reply(&peer, "T050a:0070;0b:0200;", "c");
    ck_assert_reply(&peer, "OK", "Z2,8001,1");
    ck_assert_reply(&peer, "T05watch:8001;0a:0070;0b:0600;", "c");
}
END_TEST

static uint64_t hash_after_steps(const char *watch) {
    Error error;
    ck_assert(target_restart(peer.target, &error));
    ck_assert_reply_has(&peer, "T05", "?"); // The restart was not this client's doing.
    ck_assert_reply(&peer, "OK", "%s", watch);
    for (int i = 0; i < 30; i++)
        ck_assert_reply_has(&peer, "T05", "s");
    return machine_hash(target_machine(peer.target));
}

START_TEST(a_watchpoint_neither_changes_the_run_nor_stalls_steps) {
    peer_start_gdb(&peer, counter);
    uint64_t unwatched = hash_after_steps("z4,8000,2000");
    ck_assert_uint_eq(hash_after_steps("Z4,8000,2000"), unwatched);
}
END_TEST

START_TEST(any_true_condition_stops_and_a_new_list_replaces_the_old) {
    peer_start_gdb(&peer, counter);
    ck_assert_reply(&peer, "OK", "Z0,2,1;" B_EQUALS("09"));
    ck_assert_reply(&peer, "OK", "Z0,2,1;" B_EQUALS("05") B_EQUALS("07") ";" B_EQUALS("03"));
    for (int b = 7; b >= 3; b -= 2) {
        ck_assert_reply_has(&peer, "swbreak", "c");
        ck_assert_int_eq(peer_register(&peer, "b"), b);
    }
    ck_assert_reply(&peer, "OK", "Z0,2,1;X8,2380011722021327"); // The byte at 8001 is 2.
    ck_assert_reply_has(&peer, "swbreak", "c");
    ck_assert_int_eq(peer_register(&peer, "b"), 1);
}
END_TEST

START_TEST(a_broken_condition_stops_and_says_why) {
    peer_start_gdb(&peer, counter);
    ck_assert_reply(&peer, "OK", "Z0,2,1;X6,220122000527");
    ck_assert_reply_has(&peer, "swbreak", "c");
    ck_assert_contains(buffer_text(&peer.console), "divides by zero");
}
END_TEST

START_TEST(a_million_false_conditions_send_nothing) {
    peer_start_gdb(&peer, "start: ld b,16\n ld hl,0\n"
                          "loop: dec hl\n ld a,h\n or l\n jr nz,loop\n djnz loop\ndone: jr done\n");
    ck_assert_reply(&peer, "OK", "Z0,5,1;" B_EQUALS("00"));
    ck_assert_reply(&peer, "OK", "Z1,%x,1", peer_label("done"));
    int sends = peer.sends;
    ck_assert_reply_has(&peer, "hwbreak", "c");
    ck_assert_int_eq(peer.sends - sends, 2); // The acknowledgement and the stop.
}
END_TEST

START_TEST(a_port_breakpoint_from_the_monitor_is_explained) {
    peer_start_gdb(&peer, "start: out (0x42),a\n jr start\n");
    ck_assert_str_eq(peer_ask_hex(&peer, "qRcmd,", "break out 0x42", ""), "OK");
    buffer_clear(&peer.console);
    ck_assert_reply_has(&peer, "T0504:", "c");
    ck_assert_contains(buffer_text(&peer.console), "42");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, setting_twice_and_clearing_once_leaves_nothing);
    tcase_add_test(tests, a_stop_names_the_kind_of_point);
    tcase_add_test(tests, small_clients_get_the_replies_that_they_parse);
    tcase_add_test(tests, a_watchpoint_neither_changes_the_run_nor_stalls_steps);
    tcase_add_test(tests, any_true_condition_stops_and_a_new_list_replaces_the_old);
    tcase_add_test(tests, a_broken_condition_stops_and_says_why);
    tcase_add_test(tests, a_million_false_conditions_send_nothing);
    tcase_add_test(tests, a_port_breakpoint_from_the_monitor_is_explained);
}
