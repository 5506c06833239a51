#include "machines/chips/upd71051.h"

#include "tests/support/fields.h"
#include "tests/support/test.h"

enum { HZ = 960000, BIT = 100, CHARACTER = 10 * BIT, ALL_ON = 0x37, IDLE = 0x85 };

static void start(Upd71051 *uart, uint8_t mode) {
    upd71051_init(uart, HZ);
    upd71051_write_control(uart, 0, mode);
    upd71051_write_control(uart, 0, ALL_ON);
}

// The next character sent by `now`, or -1.
static int sent_by(Upd71051 *uart, uint64_t now) {
    uint8_t byte;
    upd71051_advance(uart, now);
    return upd71051_take_sent(uart, &byte) ? byte : -1;
}

START_TEST(a_character_takes_as_long_as_its_frame) {
    static const unsigned cases[][2] = {
        {0x4E, 1000}, {0xFE, 1200}, {0x82, 750}, {0x4F, 4000}, {0x4D, 63}};
    Upd71051 uart;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(&uart, cases[i][0]);
        ck_assert_uint_eq(upd71051_character_time(&uart), cases[i][1]);
    }
    start(&uart, UPD71051_MODE_8N1);
    upd71051_set_baud(&uart, 0, 150);
    ck_assert_uint_eq(upd71051_character_time(&uart), 64000);
}
END_TEST

START_TEST(sends_two_characters_back_to_back) {
    Upd71051 uart;
    start(&uart, UPD71051_MODE_8N1);
    ck_assert_uint_eq(upd71051_read_status(&uart, 0), IDLE);
    upd71051_write_data(&uart, 0, 'a');
    ck_assert(!upd71051_tx_ready(&uart));
    ck_assert_uint_eq(upd71051_deadline(&uart), BIT);
    ck_assert_uint_eq(upd71051_read_status(&uart, BIT), IDLE & ~UPD71051_STATUS_TX_EMPTY);
    ck_assert(upd71051_tx_ready(&uart));
    upd71051_write_data(&uart, BIT, 'b');
    ck_assert_int_eq(sent_by(&uart, BIT + CHARACTER - 1), -1);
    ck_assert_int_eq(sent_by(&uart, BIT + 2 * CHARACTER), 'a');
    ck_assert_int_eq(sent_by(&uart, BIT + 2 * CHARACTER), 'b');
    ck_assert_uint_eq(upd71051_deadline(&uart), UINT64_MAX);
}
END_TEST

START_TEST(waits_for_cts_and_sends_only_the_data_bits) {
    Upd71051 uart;
    start(&uart, 0x4A);
    upd71051_set_lines(&uart, 0, false, false);
    ck_assert_uint_eq(upd71051_read_status(&uart, 0), IDLE & ~UPD71051_STATUS_DSR);
    ck_assert(!upd71051_tx_ready(&uart));
    upd71051_write_data(&uart, 0, 0xC1);
    ck_assert_int_eq(sent_by(&uart, HZ), -1);
    upd71051_set_lines(&uart, HZ, true, true);
    ck_assert_int_eq(sent_by(&uart, HZ + CHARACTER), 0x41);
}
END_TEST

START_TEST(an_unread_character_is_overrun) {
    Upd71051 uart;
    start(&uart, UPD71051_MODE_8N1);
    upd71051_receive(&uart, 0, 'a');
    ck_assert(!upd71051_can_receive(&uart));
    ck_assert_uint_eq(upd71051_read_status(&uart, CHARACTER - 1), IDLE);
    upd71051_receive(&uart, CHARACTER, 'b');
    ck_assert(upd71051_rx_ready(&uart));
    ck_assert_uint_eq(upd71051_read_data(&uart, HZ), 'b');
    ck_assert_uint_eq(upd71051_read_status(&uart, HZ), IDLE | UPD71051_STATUS_OVERRUN);
    upd71051_write_control(&uart, HZ, UPD71051_COMMAND_CLEAR_ERRORS);
    upd71051_receive(&uart, HZ, 'c');
    ck_assert_uint_eq(upd71051_read_status(&uart, HZ + CHARACTER), IDLE);
}
END_TEST

START_TEST(three_zeroes_and_a_reset_work_from_any_state) {
    static const uint8_t sequence[] = {0, 0, 0, UPD71051_COMMAND_RESET, 0xFA, ALL_ON};
    for (int first = -1; first <= UINT8_MAX; first++) {
        Upd71051 uart;
        Buffer lines = {0};
        DeviceReport report = report_into(&lines);
        upd71051_init(&uart, HZ);
        if (first >= 0)
            upd71051_write_control(&uart, 0, first);
        for (size_t i = 0; i < sizeof sequence; i++)
            upd71051_write_control(&uart, 0, sequence[i]);
        upd71051_report(&uart, 0, &report);
        ck_assert_contains(buffer_text(&lines), "format: 9600 baud, 7E2\ncommand: 0x37\n");
        buffer_free(&lines);
    }
}
END_TEST

START_TEST(sync_bytes_are_not_commands) {
    Upd71051 uart;
    start(&uart, 0x0C);
    upd71051_write_control(&uart, 0, UPD71051_COMMAND_RESET);
    ck_assert(uart.has_mode && uart.command == 0);
    start(&uart, 0x8C);
    upd71051_write_control(&uart, 0, UPD71051_COMMAND_RESET);
    ck_assert(!uart.has_mode);
}
END_TEST

static void act(Upd71051 *uart, uint64_t now, uint32_t choice, Buffer *seen) {
    uint8_t byte = choice >> 8;
    switch (choice % 8) {
    case 0:
        upd71051_write_control(uart, now, byte & ~UPD71051_COMMAND_RESET);
        break;
    case 1:
        upd71051_set_lines(uart, now, byte % 4, true);
        break;
    case 2:
        upd71051_receive(uart, now, byte);
        break;
    case 3:
        buffer_append_byte(seen, upd71051_read_data(uart, now));
        break;
    default:
        upd71051_write_data(uart, now, byte);
    }
    buffer_append_byte(seen, upd71051_read_status(uart, now));
    while (upd71051_take_sent(uart, &byte))
        buffer_append_byte(seen, byte);
}

START_TEST(catching_up_more_often_changes_nothing) {
    Upd71051 lazy, eager;
    Buffer lazy_seen = {0}, eager_seen = {0};
    start(&lazy, UPD71051_MODE_8N1);
    start(&eager, UPD71051_MODE_8N1);
    uint64_t seed = 1, now = 0;
    for (int round = 0; round < 20000; round++) {
        uint64_t next = now + test_random(&seed) % (3 * CHARACTER);
        for (; now < next; now += 37)
            upd71051_advance(&eager, now);
        uint32_t choice = test_random(&seed);
        act(&lazy, now, choice, &lazy_seen);
        act(&eager, now, choice, &eager_seen);
        ck_assert_uint_gt(upd71051_deadline(&lazy), now);
    }
    ck_assert_uint_eq(lazy_seen.size, eager_seen.size);
    ck_assert_mem_eq(lazy_seen.bytes, eager_seen.bytes, lazy_seen.size);
    ck_assert_mem_eq(&lazy, &eager, sizeof lazy);
    buffer_free(&lazy_seen);
    buffer_free(&eager_seen);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_character_takes_as_long_as_its_frame);
    tcase_add_test(tests, sends_two_characters_back_to_back);
    tcase_add_test(tests, waits_for_cts_and_sends_only_the_data_bits);
    tcase_add_test(tests, an_unread_character_is_overrun);
    tcase_add_test(tests, three_zeroes_and_a_reset_work_from_any_state);
    tcase_add_test(tests, sync_bytes_are_not_commands);
    tcase_add_test(tests, catching_up_more_often_changes_nothing);
}
