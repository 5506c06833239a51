#include "rsp/framing.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

static const char spin[] = "start: ld a,0x2a\nloop: inc hl\n jr loop\n";

static void expect_bytes(const char *expected) {
    ck_assert_str_eq(buffer_text(&peer.received), expected);
    buffer_clear(&peer.received);
}

START_TEST(an_acknowledgement_and_its_reply_leave_in_one_piece) {
    peer_start_plain(&peer, spin);
    peer_send_raw(&peer, "+$m0,2#fb");
    expect_bytes("+$3e2a#2b");
    ck_assert_int_eq(peer.sends, 1);
    peer_send_raw(&peer, "-");
    expect_bytes("$3e2a#2b");
    peer_send_raw(&peer, "$m0,2#fc$m0,2#zz");
    expect_bytes("--");
    peer_send_raw(&peer, "$m0,$m0,2#FB");
    expect_bytes("+$3e2a#2b");
}
END_TEST

START_TEST(acknowledgements_can_be_turned_off) {
    peer_start_plain(&peer, spin);
    peer_send(&peer, "QStartNoAckMode");
    expect_bytes("+$OK#9a");
    peer_send_raw(&peer, "+$m0,2#fb-");
    expect_bytes("$3e2a#2b");
    peer_send_raw(&peer, "$m0,2#00");
    expect_bytes("$E16#ac");
}
END_TEST

START_TEST(packets_may_be_split_or_joined_anywhere) {
    static const char stream[] = "+$X10,2:}\x03\x03#d4+$m10,2#2c";
    peer_start_plain(&peer, spin);
    for (size_t cut = 0; cut < sizeof stream; cut++) {
        rsp_session_receive(peer.session, (const uint8_t *)stream, cut);
        peer_send_raw(&peer, stream + cut);
        expect_bytes("+$OK#9a+$2303#c8");
    }
}
END_TEST

START_TEST(an_http_request_is_refused_before_its_packet_acts) {
    peer_start_plain(&peer, spin);
    peer_send_raw(&peer, "PO");
    peer_send_raw(&peer, "ST /$M0,1:00#74 HTTP/1.1\r\n\r\n$M0,1:00#74");
    expect_bytes("");
    ck_assert_int_eq(peer.ends, 1);
    ck_assert_int_eq(peer.end, RSP_END_REFUSED);
    peer_connect(&peer, RSP_VIEW_AUTO, NULL);
    peer_send_raw(&peer, "noise\r\n");
    ck_assert_reply(&peer, "3e", "m0,1");
}
END_TEST

START_TEST(a_packet_over_the_limit_ends_the_session) {
    peer_start_plain(&peer, spin);
    ck_assert_reply(&peer, "", "y%0*d", RSP_PACKET_LIMIT - 1, 0);
    ck_assert_reply(&peer, "E16", "y%0*d", RSP_PACKET_LIMIT, 0);
    ck_assert_int_eq(peer.ends, 1);
    ck_assert_int_eq(peer.end, RSP_END_REFUSED);
}
END_TEST

START_TEST(unknown_packets_get_the_empty_reply) {
    static const char *const unknown[] = {"",         "vMustReplyEmpty", "qCx",
                                          "qTStatus", "Z5,0,1",          "vFile:unlink:2f"};
    peer_start_gdb(&peer, spin);
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        ck_assert_reply(&peer, "", "%s", unknown[i]);
}
END_TEST

START_TEST(malformed_packets_get_an_error_and_change_nothing) {
    static const char *const malformed[] = {"m",
                                            "m0",
                                            "m0,",
                                            "m0,1x",
                                            "m100000000,1",
                                            "M0,2:00",
                                            "M0,1:0",
                                            "M0,1:zz",
                                            "X0,2:a",
                                            "G",
                                            "G00",
                                            "p",
                                            "pffff",
                                            "P0",
                                            "P0=1",
                                            "P0=0000000000",
                                            "Z0",
                                            "Z0,0",
                                            "Z0,0,1;X2,22",
                                            "Z0,0,1;X0,",
                                            "Z0,0,1;junk",
                                            "z0,0,1;",
                                            "cx",
                                            "C",
                                            "Sx",
                                            "i",
                                            "i-1",
                                            "vCont;",
                                            "vCont;x",
                                            "vCont;r4",
                                            "vCont;r4,2",
                                            "vCont;c:2",
                                            "vCont;s:x",
                                            "qRcmd,6",
                                            "qRcmd,00",
                                            "H",
                                            "T",
                                            "kx",
                                            "Dx",
                                            "qCRC:0",
                                            "qSearch:memory:0;1;",
                                            "qXfer:features:read:other.xml:0,1",
                                            "qXfer:features:read:target.xml:0"};
    peer_start_gdb(&peer, spin);
    uint64_t before = machine_hash(target_machine(peer.target));
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        const char *reply = peer_ask(&peer, "%s", malformed[i]);
        ck_assert_msg(strcmp(reply, "E16") == 0, "%s gave %s", malformed[i], reply);
    }
    ck_assert(!target_is_running(peer.target));
    ck_assert_uint_eq(machine_hash(target_machine(peer.target)), before);
}
END_TEST

START_TEST(there_is_one_thread) {
    peer_start_gdb(&peer, spin);
    ck_assert_reply(&peer, "QC1", "qC");
    ck_assert_reply(&peer, "m1", "qfThreadInfo");
    ck_assert_reply(&peer, "l", "qsThreadInfo");
    ck_assert_reply(&peer, "OK", "Hc-1");
    ck_assert_reply(&peer, "OK", "Hg0");
    ck_assert_reply(&peer, "OK", "T1");
    ck_assert_reply(&peer, "E01", "T2");
    ck_assert_reply(&peer, "1", "qAttached");
    ck_assert_reply_has(&peer, "5a3830", "qThreadExtraInfo,1");
}
END_TEST

START_TEST(monitor_output_comes_in_pieces_and_errors_as_text) {
    peer_start_gdb(&peer, spin);
    peer_send(&peer, "qRcmd,64756d7020302031303234"); // dump 0 1024
    ck_assert_contains(buffer_text(&peer.received) + 3, "$O3");
    ck_assert_str_eq(peer_take(&peer), "OK");
    ck_assert_contains(buffer_text(&peer.console), "3e 2a");
    ck_assert_contains(buffer_text(&peer.console), "03f0");
    ck_assert_str_eq(peer_ask_hex(&peer, "qRcmd,", "nonesuch", ""), "E01");
    ck_assert_contains(buffer_text(&peer.console), "nonesuch");
}
END_TEST

static void append_random_packet(Buffer *packet, uint64_t *seed) {
    static const char *const names[] = {"g",
                                        "G",
                                        "p",
                                        "P",
                                        "m",
                                        "M",
                                        "X",
                                        "Z0,",
                                        "Z2,",
                                        "Z4,",
                                        "z0,",
                                        "z2,",
                                        "Z0,2,1;X4,",
                                        "?",
                                        "c",
                                        "C",
                                        "s",
                                        "S",
                                        "i",
                                        "vCont;",
                                        "vCont;r",
                                        "qCRC:",
                                        "qSearch:memory:",
                                        "Hg",
                                        "T",
                                        "qRcmd,",
                                        "qSupported:",
                                        GDB_FEATURES,
                                        "vFile:open:",
                                        "vFile:pread:",
                                        "vFile:fstat:",
                                        "vFile:close:",
                                        "qXfer:features:read:target.xml:",
                                        "qXfer:exec-file:read::",
                                        "D",
                                        "k"};
    static const char *const numbers[] = {"0",    "1",     "2",        "00",       "22012701",
                                          "ffff", "10000", "7ffeffe0", "ffffffff", "123456789"};
    buffer_append_text(packet, names[test_random(seed) % COUNT_OF(names)]);
    for (uint32_t fields = test_random(seed) % 4; fields > 0; fields--) {
        buffer_append_text(packet, numbers[test_random(seed) % COUNT_OF(numbers)]);
        if (fields > 1)
            buffer_append_byte(packet, ",,,,:;="[test_random(seed) % 7]);
    }
    if (test_random(seed) % 8 == 0)
        packet->bytes[test_random(seed) % packet->size] = (uint8_t)test_random(seed);
}

START_TEST(each_random_packet_gets_exactly_one_reply) {
    uint64_t seed = 80;
    Buffer packet = {0};
    peer_start_gdb(&peer, spin);
    for (int round = 0; round < 10000; round++) {
        buffer_clear(&packet);
        append_random_packet(&packet, &seed);
        peer_send_bytes(&peer, packet.bytes, packet.size);
        if (peer.ends) {
            peer_connect(&peer, RSP_VIEW_AUTO, "qSupported");
            continue;
        }
        peer_run_slice(&peer);
        peer_send_raw(&peer, "\x03");
        ck_assert_msg(peer_take(&peer), "no reply to %s", buffer_text(&packet));
        peer_run_slice(&peer);
        ck_assert_msg(!peer_take(&peer), "two replies to %s", buffer_text(&packet));
    }
    buffer_free(&packet);
}
END_TEST

START_TEST(the_session_recovers_from_line_noise) {
    uint64_t seed = 81;
    peer_start_gdb(&peer, spin);
    for (int round = 0; round < 200; round++) {
        uint8_t noise[200];
        for (size_t i = 0; i < sizeof noise; i++)
            noise[i] = "$#}*+-\x03m0,f"[test_random(&seed) % 12];
        rsp_session_receive(peer.session, noise, sizeof noise);
        buffer_clear(&peer.received);
        ck_assert_reply(&peer, "3e2a", "m0,2");
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, an_acknowledgement_and_its_reply_leave_in_one_piece);
    tcase_add_test(tests, acknowledgements_can_be_turned_off);
    tcase_add_test(tests, packets_may_be_split_or_joined_anywhere);
    tcase_add_test(tests, an_http_request_is_refused_before_its_packet_acts);
    tcase_add_test(tests, a_packet_over_the_limit_ends_the_session);
    tcase_add_test(tests, unknown_packets_get_the_empty_reply);
    tcase_add_test(tests, malformed_packets_get_an_error_and_change_nothing);
    tcase_add_test(tests, there_is_one_thread);
    tcase_add_test(tests, monitor_output_comes_in_pieces_and_errors_as_text);
    tcase_add_test(tests, each_random_packet_gets_exactly_one_reply);
    tcase_add_test(tests, the_session_recovers_from_line_noise);
}
