#include "rsp/elf/frame_record.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

START_TEST(reads_and_writes_wrap_at_the_top) {
    peer_start_gdb(&peer, "nop\n");
    ck_assert_reply(&peer, "OK", "Mfffe,4:01020304");
    ck_assert_reply(&peer, "0304", "m0,2");
    ck_assert_reply(&peer, "01020304", "mfffe,4");
    ck_assert_reply(&peer, "E0e", "m12340000,1");
    ck_assert_reply(&peer, "E0e", "M12340000,1:00");
    peer_connect(&peer, RSP_VIEW_Z80, NULL);
    ck_assert_reply(&peer, "04", "m10001,1");
}
END_TEST

START_TEST(binary_writes_carry_every_byte) {
    Buffer packet = {0};
    peer_start_gdb(&peer, "nop\n");
    ck_assert_reply(&peer, "OK", "X0,0:");
    buffer_append_text(&packet, "X8000,100:");
    for (int i = 0; i < 256; i++)
        buffer_append_byte(&packet, i);
    peer_send_bytes(&peer, packet.bytes, packet.size);
    ck_assert_str_eq(peer_take(&peer), "OK");
    for (int i = 0; i < 256; i++)
        ck_assert_int_eq(machine_peek(target_machine(peer.target), 0x8000 + i), i);
    buffer_free(&packet);
}
END_TEST

START_TEST(all_of_memory_fits_one_packet) {
    peer_start_plain(&peer, "inc a\n");
    ck_assert_reply(&peer, "OK", "M0,10000:%0*d", 2 * ADDRESS_SPACE, 42);
    const char *all = peer_ask(&peer, "m0,ffffffff");
    ck_assert_uint_eq(strspn(all, "0"), 2 * ADDRESS_SPACE - 2);
    ck_assert_str_eq(all + 2 * ADDRESS_SPACE - 2, "42");
}
END_TEST

START_TEST(checksums_and_searches_run_in_the_server) {
    peer_start_gdb(&peer, "nop\n db \"123456789\"\n");
    ck_assert_reply(&peer, "C0376e6e7", "qCRC:1,9"); // The check value of CRC-32/MPEG-2.
    ck_assert_reply(&peer, "1,7", "qSearch:memory:0;a;789");
    ck_assert_reply(&peer, "0", "qSearch:memory:0;9;789");
    ck_assert_reply(&peer, "E0e", "qCRC:0,10001");
}
END_TEST

static uint32_t word_at(uint32_t address) {
    return little_endian_hex(peer_ask(&peer, "m%x,4", address), 4);
}

START_TEST(frame_records_lead_from_callee_to_caller) {
    peer_start_gdb(&peer, "start: ld sp,0x8000\n call outer\n halt\n"
                          "outer: call inner\n ret\ninner: ret\n");
    ck_assert_reply(&peer, "OK", "Z0,%x,1", peer_label("inner"));
    ck_assert_reply_has(&peer, "T05swbreak:;04:fc7f0000;05:", "c");
    uint32_t record = little_endian_hex(peer_ask(&peer, "p%x", I386_EBP), 4);
    ck_assert_uint_eq(word_at(record + FRAME_RECORD_RETURN_ADDRESS), 10);
    record = word_at(record + FRAME_RECORD_CALLER);
    ck_assert_uint_eq(word_at(record + FRAME_RECORD_RETURN_ADDRESS), 6);
    ck_assert_uint_eq(word_at(record + FRAME_RECORD_CALLER_SP), 0x8000);
    ck_assert_reply(&peer, "E0e", "M%x,1:00", record);
    ck_assert_reply(&peer, "OK", "Z0,%x,1", FLAT_OUTSIDE);
    ck_assert_reply(&peer, "OK", "z0,%x,1", FLAT_OUTSIDE);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, reads_and_writes_wrap_at_the_top);
    tcase_add_test(tests, binary_writes_carry_every_byte);
    tcase_add_test(tests, all_of_memory_fits_one_packet);
    tcase_add_test(tests, checksums_and_searches_run_in_the_server);
    tcase_add_test(tests, frame_records_lead_from_callee_to_caller);
}
