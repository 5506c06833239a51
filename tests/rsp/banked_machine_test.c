#include "tests/support/rsp_peer.h"

static RspPeer peer;

static void finish(void) {
    peer_finish(&peer);
}

// The same subroutine address, 0x4000, is called in two pages of RAM.
static const char card[] = " org 0xc000\n defs 0x200\n db \"NC100PRG\"\n defs 8\n"
                           " jp start\n db \"Banks\",0\n defs 0xc220-$\n"
                           "start: ld a,0x41\n call visit\n ld a,0x43\n call visit\n"
                           "spin: inc hl\n jr spin\n"
                           "visit: out (0x11),a\n ld hl,0x4000\n ld (hl),0xc9\n jp (hl)\n"
                           "stray: di\n ld a,0xc0\n out (0x11),a\n jp 0x4000\n";

static void start(void) {
    peer = (RspPeer){.target = peer_build("nc100", ".bin", card)};
    peer_connect(&peer, RSP_VIEW_AUTO, GDB_FEATURES);
}

static void run_to(uint32_t address) {
    ck_assert_reply(&peer, "OK", "Z0,%x,1", address);
    ck_assert_reply_has(&peer, "T05", "c");
    ck_assert_reply(&peer, "OK", "z0,%x,1", address);
}

START_TEST(a_banked_breakpoint_fires_only_in_its_bank) {
    Error error;
    start();
    run_to(0x4000);
    Address first = target_pc(peer.target);
    run_to(0x4000);
    Address second = target_pc(peer.target);
    ck_assert_uint_ne(first, second);

    ck_assert(target_restart(peer.target, &error));
    ck_assert_reply_has(&peer, "T05", "?"); // The restart was not this client's doing.
    run_to(second);
    ck_assert_uint_eq(peer_register(&peer, "a"), 0x43);
    ck_assert_reply(&peer, "OK", "M%x,1:77", first + 1);
    ck_assert_reply(&peer, "c977", "m%x,2", first);
    ck_assert_reply(&peer, "c900", "m4000,2");
}
END_TEST

START_TEST(looking_disturbs_no_device) {
    start();
    run_to(peer_label("spin"));
    uint64_t before = machine_hash(target_machine(peer.target));
    peer_ask(&peer, "m0,10000");
    peer_ask(&peer, "g");
    peer_ask(&peer, "qCRC:0,10000");
    ck_assert_str_eq(peer_ask_hex(&peer, "qRcmd,", "devices", ""), "OK");
    ck_assert_uint_eq(machine_hash(target_machine(peer.target)), before);
}
END_TEST

START_TEST(steps_never_land_in_an_interrupt_handler) {
    start();
    uint16_t spin = peer_label("spin");
    run_to(spin);
    const Machine *machine = target_machine(peer.target);
    uint64_t end = machine->cpu->clock + machine->core->hz / 40; // Two ticks and a half.
    ck_assert_uint_eq(peer_register(&peer, "iff1"), 1);
    for (int step = 1; machine->cpu->clock < end; step++) {
        peer_ask(&peer, "s");
        ck_assert_uint_eq(peer_register(&peer, "pc"), spin + step % 2);
    }
}
END_TEST

START_TEST(running_into_no_memory_is_a_bus_error) {
    start();
    ck_assert_reply_has(&peer, "T0a", "c%x", peer_label("stray"));
    ck_assert_contains(buffer_text(&peer.console), "4000");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, a_banked_breakpoint_fires_only_in_its_bank);
    tcase_add_test(tests, looking_disturbs_no_device);
    tcase_add_test(tests, steps_never_land_in_an_interrupt_handler);
    tcase_add_test(tests, running_into_no_memory_is_a_bus_error);
}
