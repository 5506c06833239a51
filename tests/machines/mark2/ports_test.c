#include "tests/support/mark2_rig.h"

#define KEEP_PORT(port) " in a,(" port ")\n call keep\n"
#define SEND(port, value) " ld a," value "\n out (" port "),a\n"
#define START_ALARM                                                                                \
    " ld a,0xc0\n out (0x11),a\n out (0x13),a\n out (0x15),a\n out (0x17),a\n" SEND("0x1c", "8")
#define SLEEP " ei\nsleep: halt\n jr sleep\n"
#define WAIT_FOR_CARD "card: in a,(8)\n and 4\n jr nz,card\n"
#define READ_BLOCK_0 SEND("2", "0x22") " xor a\n out (2),a\n out (2),a\n out (2),a\n out (2),a\n"

static const uint8_t kernel[] = {2, 3, 0, 0x76};
static Rig rig;

static void free_rig(void) {
    rig_free(&rig);
}

static uint8_t port(uint8_t number) {
    return machine_apply(rig.machine, (Event){EVENT_PORT_IN, number, 0});
}

START_TEST(status_is_active_low) {
    if (_i)
        rig_give_program(&rig, "boot.z8b", kernel, sizeof kernel);
    rig_start(&rig, "drain: in a,(7)\n in a,(8)\n rla\n jr nc,drain\n");
    rig_run(&rig, RIG_SECOND);
    rig_run(&rig, RIG_SECOND);
    ck_assert_uint_eq(port(MARK2_PORT_STATUS), _i ? 0x82 : 0x86);
    rig_control(&rig, "card", "out");
    rig_control(&rig, "keyboard", "out");
    rig_control(&rig, "gpu", "not-ready");
    ck_assert_uint_eq(port(MARK2_PORT_STATUS), 0xB6);
}

START_TEST(pif_follows_pie_at_once) {
    rig_start(&rig, KEEP_PORT("6") SEND("6", "0xe7") KEEP_PORT("6") SEND("2", "0x0a") SEND("2", "0")
                        KEEP_PORT("6") " in a,(2)\n" KEEP_PORT("6") KEEP_PORT("0x55"));
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_results(&rig, 5), "ff f7 e7 f7 ff");
}

START_TEST(a_halted_cpu_is_woken_each_second) {
    rig_start(&rig, START_ALARM SEND("6", "0xfe") SLEEP
              "irq: in a,(0x1d)\n" KEEP_PORT("0x10") " ei\n reti\n");
    rig_run(&rig, RIG_SECOND * 7 / 2);
    ck_assert_str_eq(rig_results(&rig, 4), "01 02 03 00");
    ck_assert(!machine_is_stuck(rig.machine));
}

START_TEST(a_masked_alarm_wakes_nothing) {
    rig_start(&rig, START_ALARM SLEEP);
    rig_run(&rig, RIG_SECOND);
    ck_assert(machine_is_stuck(rig.machine));
}

START_TEST(keys_interrupt_in_order) {
    rig_start(&rig, SEND("6", "0xfd") SLEEP "irq: in a,(3)\n out (5),a\n ei\n reti\n");
    rig_send(&rig, EVENT_KEY, "hi\n\n", 4);
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_screen(&rig), "");
    rig_run(&rig, 2ULL * RIG_SECOND);
    ck_assert_str_eq(rig_screen(&rig), "hi\n");
    ck_assert(!machine_is_stuck(rig.machine));
    rig_control(&rig, "keyboard", "out");
    rig_send(&rig, EVENT_KEY, "x", 1);
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_screen(&rig), "hi\n");
}

START_TEST(a_gpu_that_is_not_ready_loses_text) {
    rig_start(&rig, SEND("5", "'a'") "gpu: in a,(8)\n and 0x20\n jr nz,gpu\n" SEND("5", "'b'"));
    rig_control(&rig, "gpu", "not-ready");
    rig_run(&rig, RIG_SECOND);
    rig_control(&rig, "gpu", "ready");
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_screen(&rig), "b\n");
}

START_TEST(the_uart_follows_its_jumpers) {
    rig_set(&rig, "uart", "2400,7E2");
    rig_start(&rig, SEND("0", "0xc1"));
    uint64_t frame = 11ULL * RIG_SECOND / 2400;
    rig_run(&rig, frame - 100);
    ck_assert_uint_eq(rig.output[CHANNEL_SERIAL].size, 0);
    ck_assert(!machine_is_stuck(rig.machine));
    rig_run(&rig, 400);
    ck_assert_str_eq(buffer_text(&rig.output[CHANNEL_SERIAL]), "A");
    ck_assert(machine_is_stuck(rig.machine));
}

START_TEST(uart_errors_come_on_demand) {
    static const char *const cases[][2] = {
        {"overrun", "33 41"}, {"framing", "35 41"}, {"parity", "39 41"}};
    rig_start(&rig, SEND("6", "0xfb") SLEEP "irq:" KEEP_PORT("1") KEEP_PORT("0"));
    rig_control(&rig, "uart-error", cases[_i][0]);
    rig_send(&rig, EVENT_SERIAL, "A", 1);
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_results(&rig, 2), cases[_i][1]);
}

START_TEST(card_faults_come_on_demand) {
    static const char *const cases[][2] = {
        {"in", "4f"}, {"error", "45"}, {"timeout", "54"}, {"out", "00"}};
    rig_give_program(&rig, "boot.z8b", kernel, sizeof kernel);
    rig_start(&rig, WAIT_FOR_CARD READ_BLOCK_0 KEEP_PORT("2"));
    rig_control(&rig, "card", cases[_i][0]);
    rig_run(&rig, 2ULL * RIG_SECOND);
    ck_assert_str_eq(rig_results(&rig, 1), cases[_i][1]);
}

START_TEST(a_reset_applies_the_stored_speed_and_keeps_time) {
    static const uint32_t speeds[] = {250000, 2500000, 3333333, 5000000};
    // The first start stores the speed that is at 3001, and the second finds the mark at 3000.
    rig_start(&rig, " ld a,(hl)\n or a\nspin: jr nz,spin\n inc (hl)\n" SEND("2", "0x0b")
                        SEND("2", "1") " ld a,(0x3001)\n out (2),a\n" SEND("2", "0x3f"));
    machine_apply(rig.machine, (Event){EVENT_SET_MEMORY, RIG_RESULTS + 1, _i});
    rig_run(&rig, 1000);
    ck_assert_uint_eq(rig.machine->core->hz, speeds[_i]);
    ck_assert(!rig.machine->cpu->halted);
    rig_run(&rig, speeds[_i] * 21ULL / 2);
    ck_assert_uint_eq(port(MARK2_PORT_RTC), 0x10);
}

START_TEST(the_2011_board_pages) {
    rig_set(&rig, "revision", "2011");
    rig_set(&rig, "ram", "64K");
    rig_start(
        &rig,
        SEND("0x22", "3") " ld a,(0x8000)\n call keep\n" SEND(
            "0x24", "1") " ld a,0x55\n ld (0x8000),a\n" SEND("0x21",
                                                             "3") " ld a,(0x4000)\n call "
                                                                  "keep\n" SEND("0x21",
                                                                                "4") " ld "
                                                                                     "(0x4000),a\n "
                                                                                     "ld "
                                                                                     "a,(0x4000)\n "
                                                                                     "call keep\n");
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_results(&rig, 3), "c3 55 00");
    ck_assert_uint_eq(machine_peek(rig.machine, address_in_bank(3, 0)), 0x55);
    machine_apply(rig.machine, (Event){.kind = EVENT_RESET});
    ck_assert_uint_eq(machine_peek(rig.machine, 0x8000), 0xC3);
}

START_TEST(the_2010_board_does_not_page) {
    rig_start(&rig, SEND("0x20", "1") SEND("0x24", "1") " ld a,(0)\n call keep\n");
    rig_run(&rig, RIG_SECOND);
    ck_assert_str_eq(rig_results(&rig, 1), "c3");
}

static void request(const char *packet) {
    size_t size = 2 + (uint8_t)packet[1];
    uint8_t checksum = 0;
    for (size_t i = 0; i < size; i++)
        checksum ^= (uint8_t)packet[i];
    rig_send(&rig, EVENT_AUXILIARY, packet, size);
    rig_send(&rig, EVENT_AUXILIARY, &checksum, 1);
}

START_TEST(the_pic_port_holds_loads_and_resets) {
    rig_start(&rig, " inc (hl)\n");
    request("\x09\x01\x02");
    ck_assert_mem_eq(rig.output[CHANNEL_AUXILIARY].bytes, "\x09\x01\x02\x0a", 4);
    rig_run(&rig, 1000);
    ck_assert_str_eq(rig_results(&rig, 1), "00");
    request("\x09\x01\x03");
    rig_run(&rig, 1000);
    ck_assert_str_eq(rig_results(&rig, 1), "01");

    request("\x09\x01\x01");
    request("\x05\x07\x00\x00\x3e\x42\xd3\x01\x76"); // ld a,0x42; out (1),a; halt
    request("\x09\x01\x03");
    rig_run(&rig, 1000);
    ck_assert_uint_eq(mark2_board(rig.machine)->leds, 0x42);

    request("\x09\x01\x04");
    rig_run(&rig, 1000);
    ck_assert_str_eq(rig_results(&rig, 1), "02");
}

static void append_field(void *text, const char *device, const char *name, const char *value) {
    buffer_printf(text, "%s.%s=%s\n", device, name, value);
}

START_TEST(reports_show_the_state_and_change_nothing) {
    rig_start(&rig, SEND("1", "0x41") SEND("6", "0xf7"));
    rig_run(&rig, RIG_SECOND);
    rig_control(&rig, "card", "timeout");
    uint64_t hash = machine_hash(rig.machine);
    buffer_clear(&rig.text);
    mark2_type.report_devices(rig.machine, &(DeviceReport){append_field, &rig.text, NULL});
    ck_assert_contains(buffer_text(&rig.text), "board.leds=0x41 .*.....*\n");
    ck_assert_contains(buffer_text(&rig.text), "interrupts.gpu=enabled, requesting\n");
    ck_assert_contains(buffer_text(&rig.text), "controls.card=timeout\n");
    ck_assert_uint_eq(machine_hash(rig.machine), hash);
}

// Echoes keys and serial bytes, reads the card, and resets to another speed at each third second.
static const char busy_bios[] = START_ALARM SEND(
    "6", "0xf8") " ei\n" WAIT_FOR_CARD READ_BLOCK_0
                 "sleep: halt\n in a,(2)\n ld (hl),a\n jr sleep\n"
                 "irq: push af\n in a,(6)\n ld b,a\n"
                 " bit 1,b\n jr nz,no_key\n in a,(3)\n out (0),a\n"
                 "no_key: bit 2,b\n jr nz,no_byte\n in a,(0)\n out (5),a\n"
                 "no_byte: bit 0,b\n jr nz,done\n in a,(0x1d)\n in a,(0x10)\n cp 3\n jr nz,done\n"
                 " ld b,0\nempty: in a,(2)\n in a,(2)\n in a,(2)\n djnz empty\n" SEND("2", "0x0b")
                     SEND("2", "1") SEND("2", "0") SEND("2", "0x3f") "done: pop af\n ei\n reti\n";

static uint64_t hash_after_run(uint64_t event_seed, uint64_t slice_seed, uint32_t longest_slice) {
    rig_give_program(&rig, "boot.z8b", kernel, sizeof kernel);
    rig_start(&rig, busy_bios);
    for (uint64_t due = 400000; due <= 4ULL * RIG_SECOND; due += 400000) {
        const Cpu *cpu = rig.machine->cpu;
        while (cpu->clock < due) {
            uint64_t slice = 1 + test_random(&slice_seed) % longest_slice;
            rig_run(&rig, MIN(slice, due - cpu->clock));
        }
        uint8_t letter = 'a' + test_random(&event_seed) % 26;
        rig_send(&rig, letter % 2 ? EVENT_KEY : EVENT_SERIAL, &letter, 1);
    }
    ck_assert_uint_eq(rig.machine->core->hz, 250000);
    ck_assert_uint_gt(rig.output[CHANNEL_SERIAL].size, 0);
    uint64_t hash = machine_hash(rig.machine);
    rig_free(&rig);
    return hash;
}

START_TEST(slicing_changes_nothing) {
    uint64_t whole = hash_after_run(_i, 0, UINT32_MAX);
    ck_assert_uint_eq(hash_after_run(_i, _i, 300), whole);
    ck_assert_uint_ne(hash_after_run(_i + 100, 0, UINT32_MAX), whole);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, free_rig);
    tcase_add_loop_test(tests, status_is_active_low, 0, 2);
    tcase_add_test(tests, pif_follows_pie_at_once);
    tcase_add_test(tests, a_halted_cpu_is_woken_each_second);
    tcase_add_test(tests, a_masked_alarm_wakes_nothing);
    tcase_add_test(tests, keys_interrupt_in_order);
    tcase_add_test(tests, a_gpu_that_is_not_ready_loses_text);
    tcase_add_test(tests, the_uart_follows_its_jumpers);
    tcase_add_loop_test(tests, uart_errors_come_on_demand, 0, 3);
    tcase_add_loop_test(tests, card_faults_come_on_demand, 0, 4);
    tcase_add_loop_test(tests, a_reset_applies_the_stored_speed_and_keeps_time, 0, 4);
    tcase_add_test(tests, the_2011_board_pages);
    tcase_add_test(tests, the_2010_board_does_not_page);
    tcase_add_test(tests, the_pic_port_holds_loads_and_resets);
    tcase_add_test(tests, reports_show_the_state_and_change_nothing);
    tcase_add_loop_test(tests, slicing_changes_nothing, 0, 3);
}
