#include "debug/breakpoint.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void start(void) {
    peer_start_gdb(&peer, "start: inc a\n jr start\n");
    ck_assert_reply(&peer, "OK", "!");
}

static void finish(void) {
    peer_finish(&peer);
}

START_TEST(a_kill_takes_the_breakpoints_and_the_thread_but_not_the_connection) {
    ck_assert_reply(&peer, "OK", "Z0,1,1");
    ck_assert_reply(&peer, "OK", "vKill;a410");
    ck_assert_int_eq(peer.ends, 0);
    ck_assert_ptr_null(breakpoint_at(peer.target, 0));
    ck_assert_reply(&peer, "l", "qfThreadInfo");
    ck_assert_reply_has(&peer, "T05", "vRun;");
    ck_assert_reply(&peer, "m1", "qfThreadInfo");
}
END_TEST

START_TEST(a_breakpoint_at_the_entry_fires_once_before_anything_runs) {
    uint8_t a = peer_register(&peer, "a");
    ck_assert_reply_has(&peer, "T05", "vRun;");
    ck_assert_reply(&peer, "OK", "Z0,0,1");
    ck_assert_reply_has(&peer, "T05swbreak", "c");
    ck_assert_uint_eq(peer_register(&peer, "a"), a);
    ck_assert_reply_has(&peer, "T05swbreak", "c");
    ck_assert_uint_eq(peer_register(&peer, "a"), (uint8_t)(a + 1));
}
END_TEST

START_TEST(a_refused_run_changes_nothing) {
    peer_ask(&peer, "s");
    ck_assert_str_eq(peer_ask_hex(&peer, "vRun;", "other.bin", ""), "E01");
    ck_assert_reply(&peer, "E16", "vRun;zz");
    ck_assert_reply(&peer, "E16", "vAttach;");
    peer_connect(&peer, RSP_VIEW_AUTO, GDB_FEATURES);
    ck_assert_reply(&peer, "E01", "vRun;");
    ck_assert_uint_eq(peer_register(&peer, "pc"), 1);
}
END_TEST

static void collect(void *context, const uint8_t *bytes, size_t size) {
    buffer_append(&((RspPeer *)context)->received, bytes, size);
}

static void keep_for_later(void *context, const uint8_t *bytes, size_t size) {
    buffer_append(&((RspPeer *)context)->console, bytes, size);
}

START_TEST(the_packet_glued_to_dezogs_ctrl_c_is_answered_later) {
    rsp_session_close(peer.session);
    peer.session = rsp_session_open(peer.target, RSP_VIEW_AUTO,
                                    (RspLink){&peer, collect, NULL, keep_for_later});
    peer_send(&peer, "c");
    peer_send_raw(&peer, "\x03$p0b#02");
    ck_assert_str_eq(peer_take(&peer), "T020a:ffff;0b:0000;");
    ck_assert_ptr_null(peer_take(&peer));
    ck_assert_str_eq(buffer_text(&peer.console), "$p0b#02");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, start, finish);
    tcase_add_test(tests, a_kill_takes_the_breakpoints_and_the_thread_but_not_the_connection);
    tcase_add_test(tests, a_breakpoint_at_the_entry_fires_once_before_anything_runs);
    tcase_add_test(tests, a_refused_run_changes_nothing);
    tcase_add_test(tests, the_packet_glued_to_dezogs_ctrl_c_is_answered_later);
}
