#include "rsp/elf/frame_record.h"
#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

// The portable view's own registers follow the 32 of the i386, which take this many digits.
enum { OWN_HL = 35, OWN_B = 44, I386_DIGITS = 2 * (24 * 4 + 8 * 10) };

static const char *description(void) {
    return peer_ask(&peer, "qXfer:features:read:target.xml:00,FFFF");
}

START_TEST(the_view_follows_the_client_unless_it_is_forced) {
    static const struct {
        RspView view;
        const char *features, *architecture;
    } cases[] = {
        {RSP_VIEW_AUTO, GDB_FEATURES, ">i386<"},
        {RSP_VIEW_AUTO, "qSupported:swbreak+;xmlRegisters=arm", ">z80<"},
        {RSP_VIEW_AUTO, "qSupported", ">z80<"},
        {RSP_VIEW_AUTO, NULL, ">z80<"},
        {RSP_VIEW_Z80, GDB_FEATURES, ">z80<"},
        {RSP_VIEW_PORTABLE, NULL, ">i386<"},
    };
    peer_start_plain(&peer, "nop\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        peer_connect(&peer, cases[i].view, cases[i].features);
        description();
        ck_assert_contains(buffer_text(&peer.packet), cases[i].architecture);
    }
}
END_TEST

START_TEST(the_z80_description_fits_one_small_reply) {
    peer_start_plain(&peer, "nop\n");
    const char *xml = description();
    ck_assert_int_eq(xml[0], 'l');
    ck_assert_uint_lt(strlen(xml), 1000);
    ck_assert_contains(xml, "org.gnu.gdb.z80.cpu");
    ck_assert_reply(&peer, "m?xml", "qXfer:features:read:target.xml:1,4");
    ck_assert_reply(&peer, "l", "qXfer:features:read:target.xml:ffff,4");
}
END_TEST

START_TEST(the_z80_view_has_thirteen_words_in_order) {
    static const char *const order[] = {"af",  "bc",  "de", "hl", "af2", "bc2",
                                        "de2", "hl2", "ix", "iy", "sp",  "pc"};
    static const char words[] = "00a001a102a203a304a405a506a607a708a809a90aaa0bab0cac";
    peer_start_plain(&peer, "nop\n");
    ck_assert_reply(&peer, "OK", "G%s", words);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        ck_assert_uint_eq(peer_register(&peer, order[i]), 0xA000 + 0x101 * i);
    ck_assert_uint_eq(peer_register(&peer, "i"), 0xAC);
    ck_assert_uint_eq(peer_register(&peer, "r"), 0x0C);
    ck_assert_reply(&peer, words, "g");
    ck_assert_reply(&peer, "T050a:0aaa;0b:0bab;", "?");

    // z88dk-gdb sends zero for IR, which it does not know.
    ck_assert_reply(&peer, "OK", "G%052d", 0);
    ck_assert_reply(&peer, "0000", "p3");
    ck_assert_reply(&peer, "0cac", "pc");
    ck_assert_reply(&peer, "OK", "Pc=0000");
    ck_assert_reply(&peer, "0000", "pc");
}
END_TEST

START_TEST(mirrors_pairs_and_halves_are_one_register) {
    peer_start_gdb(&peer, "nop\n");
    ck_assert_reply(&peer, "OK", "P%x=3412ffff", I386_EBX);
    ck_assert_uint_eq(peer_register(&peer, "hl"), 0x1234);
    ck_assert_reply(&peer, "3412", "p%x", OWN_HL);
    ck_assert_reply(&peer, "OK", "P%x=cdab0000", I386_ECX);
    ck_assert_reply(&peer, "OK", "P%x=56", OWN_B);
    ck_assert_reply(&peer, "cd560000", "p%x", I386_ECX);
    ck_assert_reply(&peer, "OK", "P%x=00800000", I386_EIP);
    ck_assert_uint_eq(peer_register(&peer, "pc"), 0x8000);
}
END_TEST

START_TEST(stale_aliases_in_a_full_write_do_not_undo_a_change) {
    static const struct {
        size_t digit;
        const char *name;
    } places[] = {{I386_EBX * 8, "l"}, {I386_DIGITS, "f"}, {I386_DIGITS + 10 * 4 + 2 * 2, "b"}};
    peer_start_gdb(&peer, "nop\n");
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Buffer all = {0};
        buffer_append_text(&all, peer_ask(&peer, "g"));
        memset(all.bytes + places[i].digit, '5', 2);
        ck_assert_reply(&peer, "OK", "G%s", buffer_text(&all));
        ck_assert_uint_eq(peer_register(&peer, places[i].name), 0x55);
        buffer_free(&all);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, the_view_follows_the_client_unless_it_is_forced);
    tcase_add_test(tests, the_z80_description_fits_one_small_reply);
    tcase_add_test(tests, the_z80_view_has_thirteen_words_in_order);
    tcase_add_test(tests, mirrors_pairs_and_halves_are_one_register);
    tcase_add_test(tests, stale_aliases_in_a_full_write_do_not_undo_a_change);
}
