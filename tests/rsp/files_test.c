#include "rsp/state.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

enum { ELF_MACHINE_OFFSET = 18, ELF_MACHINE_I386 = 3, ELF_MACHINE_Z80 = 220 };

static const char image_path[] = "/z80dbg/program.bin.elf";

static const char *open_file(const char *path) {
    return peer_ask_hex(&peer, "vFile:open:", path, ",0,1c0");
}

static int image_machine(void) {
    ck_assert_str_eq(open_file(image_path), "F0");
    ck_assert_reply(&peer, "F4;\177ELF", "vFile:pread:0,4,0");
    return (uint8_t)peer_ask(&peer, "vFile:pread:0,1,%x", ELF_MACHINE_OFFSET)[strlen("F1;")];
}

START_TEST(each_view_gets_its_own_image) {
    peer_start_gdb(&peer, "start: nop\n");
    ck_assert_reply_has(&peer, image_path, "qXfer:exec-file:read::0,fff");
    ck_assert_reply(&peer, "F0", "vFile:setfs:0");
    ck_assert_int_eq(image_machine(), ELF_MACHINE_I386);
    peer_connect(&peer, RSP_VIEW_AUTO, "qSupported:swbreak+");
    ck_assert_int_eq(image_machine(), ELF_MACHINE_Z80);
}
END_TEST

START_TEST(the_status_gives_the_size_at_which_reads_end) {
    enum { SIZE_LOW_BYTES = 34 };
    peer_start_gdb(&peer, "start: nop\n");
    open_file(image_path);
    ck_assert_reply_has(&peer, "F40;", "vFile:fstat:0");
    ck_assert_uint_eq(peer.packet.size, 4 + 0x40);
    const uint8_t *status = peer.packet.bytes + 4;
    unsigned size = status[SIZE_LOW_BYTES] << 8 | status[SIZE_LOW_BYTES + 1];
    ck_assert_reply_has(&peer, "F1;", "vFile:pread:0,ffffffff,%x", size - 1);
    ck_assert_reply(&peer, "F0;", "vFile:pread:0,1,%x", size);
    ck_assert_reply(&peer, "F0", "vFile:close:0");
    ck_assert_reply(&peer, "F-1,9", "vFile:pread:0,1,0");
    ck_assert_reply(&peer, "F-1,9", "vFile:close:0");
}
END_TEST

START_TEST(the_image_is_as_old_as_the_program) {
    enum { TIME_WRITTEN = 56 };
    peer_start_gdb(&peer, "start: nop\n");
    scratch_run("TZ=UTC0 touch -t 199209011200 program.bin");
    open_file(image_path);
    const char *status = peer_ask(&peer, "vFile:fstat:0") + strlen("F40;");
    ck_assert_mem_eq(status + TIME_WRITTEN, "\x2a\xa3\x5b\x40", 4);
}
END_TEST

START_TEST(nothing_else_opens_and_nothing_is_written) {
    peer_start_gdb(&peer, "start: nop\n");
    ck_assert_str_eq(open_file(target_launch(peer.target)->program), "F-1,2");
    ck_assert_str_eq(open_file(""), "F-1,2");
    ck_assert_str_eq(peer_ask_hex(&peer, "vFile:open:", image_path, "00,0,0"), "F-1,2");
    ck_assert_str_eq(peer_ask_hex(&peer, "vFile:open:", image_path, ",2,0"), "F-1,1e");
    for (int i = 0; i < MAX_OPEN_FILES; i++)
        ck_assert_int_ne(open_file(image_path)[1], '-');
    ck_assert_str_eq(open_file(image_path), "F-1,18");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, each_view_gets_its_own_image);
    tcase_add_test(tests, the_status_gives_the_size_at_which_reads_end);
    tcase_add_test(tests, the_image_is_as_old_as_the_program);
    tcase_add_test(tests, nothing_else_opens_and_nothing_is_written);
}
