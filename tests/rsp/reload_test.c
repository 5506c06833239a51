#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

static void start(const char *features) {
    peer_start_gdb(&peer, "start: inc a\n jr start\n");
    peer_connect(&peer, RSP_VIEW_AUTO, features);
}

// As another debugger would.
static void reload(void) {
    Error error;
    ck_assert(target_reload(peer.target, NULL, &error));
    target_dispatch(peer.target);
}

static void expect_stop_at_start_then_a_real_step(void) {
    ck_assert_reply_has(&peer, "T00", "vCont;c");
    ck_assert_uint_eq(target_machine(peer.target)->cpu->pc, 0);
    ck_assert_reply(&peer, "0", "qz80dbg.Reloaded");
    ck_assert_reply_has(&peer, "T05", "s");
    ck_assert_uint_eq(target_machine(peer.target)->cpu->pc, 1);
}

START_TEST(a_stopped_gdb_hears_of_it_when_it_resumes) {
    start(GDB_FEATURES ";exec-events+");
    reload();
    ck_assert_reply(&peer, "1", "qz80dbg.Reloaded");
    ck_assert_reply_has(&peer, "T05exec:", "s");
    expect_stop_at_start_then_a_real_step();
}
END_TEST

START_TEST(a_waiting_gdb_hears_of_it_at_once) {
    start(GDB_FEATURES ";exec-events+");
    peer_send(&peer, "c");
    peer_run_slice(&peer);
    reload();
    const char *reply = peer_take(&peer);
    ck_assert_ptr_nonnull(reply);
    ck_assert_contains(reply, "T05exec:");
    expect_stop_at_start_then_a_real_step();
}
END_TEST

START_TEST(a_client_with_no_exec_events_keeps_its_breakpoints_and_runs) {
    start(GDB_FEATURES);
    ck_assert_reply(&peer, "OK", "Z0,1,1");
    ck_assert_str_eq(peer_ask_hex(&peer, "qRcmd,", "reload", ""), "OK");
    ck_assert_str_eq(buffer_text(&peer.console), "Reloaded; now at start.\n");
    ck_assert_reply_has(&peer, "T05swbreak", "c");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, a_stopped_gdb_hears_of_it_when_it_resumes);
    tcase_add_test(tests, a_waiting_gdb_hears_of_it_at_once);
    tcase_add_test(tests, a_client_with_no_exec_events_keeps_its_breakpoints_and_runs);
}
