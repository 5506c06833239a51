#include "machines/chips/mc146818.h"

#include "tests/support/fields.h"
#include "tests/support/test.h"

enum { HZ = 1000000, BASE_YEAR = 2000, SECONDS_A_DAY = 86400 };
enum { SECOND, SECOND_ALARM, MINUTE, MINUTE_ALARM, HOUR, HOUR_ALARM, A = 10, B, C, D };
enum { BCD_12 = 0x00, BCD_24 = 0x02, BINARY_12 = 0x04, BINARY_24 = 0x06, SET = 0x80 };
enum { UPDATED = 0x10, RANG = 0x20, PERIOD = 0x40 };

static const DateTime new_years_eve = {2019, 12, 31, 23, 59, 58};

static uint8_t peek(Mc146818 *rtc, uint64_t now, uint8_t index) {
    mc146818_select(rtc, index);
    return mc146818_read(rtc, now);
}

static void poke(Mc146818 *rtc, uint64_t now, uint8_t index, uint8_t value) {
    mc146818_select(rtc, index);
    mc146818_write(rtc, now, value);
}

static Mc146818 start(uint8_t mode) {
    Mc146818 rtc;
    mc146818_init(&rtc, HZ, BASE_YEAR, &new_years_eve);
    poke(&rtc, 0, B, mode);
    mc146818_set_date(&rtc, 0, &new_years_eve);
    return rtc;
}

static void expect_counters(Mc146818 *rtc, uint64_t now, const char *expected) {
    Buffer text = {0};
    for (int index = 0; index < A; index += index < HOUR_ALARM ? 2 : 1)
        buffer_printf(&text, " %02x", peek(rtc, now, index));
    ck_assert_str_eq(buffer_text(&text) + 1, expected);
    buffer_free(&text);
}

static const struct {
    uint8_t mode;
    const char *before, *midnight, *noon;
} formats[] = {
    {BINARY_24, "3b 3b 17 03 1f 0c 13", "00 00 00 04 01 01 14", "00 00 0c 04 01 01 14"},
    {BINARY_12, "3b 3b 8b 03 1f 0c 13", "00 00 0c 04 01 01 14", "00 00 8c 04 01 01 14"},
    {BCD_24, "59 59 23 03 31 12 19", "00 00 00 04 01 01 20", "00 00 12 04 01 01 20"},
    {BCD_12, "59 59 91 03 31 12 19", "00 00 12 04 01 01 20", "00 00 92 04 01 01 20"},
};

START_TEST(counts_into_a_new_year_in_every_format) {
    Mc146818 rtc = start(formats[_i].mode);
    expect_counters(&rtc, 2 * HZ - 1, formats[_i].before);
    expect_counters(&rtc, 2ULL * HZ, formats[_i].midnight);
    expect_counters(&rtc, (2ULL + SECONDS_A_DAY / 2) * HZ, formats[_i].noon);
}
END_TEST

START_TEST(keeps_the_calendar_for_decades) {
    const time_t epoch = 1577836798; // new_years_eve
    Mc146818 rtc = start(formats[_i].mode);
    uint64_t seed = _i;
    for (time_t seconds = 0; seconds < 70LL * 365 * SECONDS_A_DAY;
         seconds += test_random(&seed) % (2000 * SECONDS_A_DAY)) {
        struct tm fields;
        ck_assert_ptr_nonnull(gmtime_r(&(time_t){epoch + seconds}, &fields));
        ck_assert_int_eq(peek(&rtc, seconds * HZ, 6), fields.tm_wday + 1);
        DateTime ours = mc146818_date(&rtc, seconds * HZ), theirs = calendar_from_fields(&fields);
        ck_assert_mem_eq(&ours, &theirs, offsetof(DateTime, second) + 1);
    }
}
END_TEST

START_TEST(warns_of_an_update_and_flags_its_end) {
    Mc146818 rtc = start(BINARY_24);
    ck_assert_int_eq(peek(&rtc, HZ - 2229, A), 0x20);
    ck_assert_int_eq(peek(&rtc, HZ - 2228, A), 0xA0);
    ck_assert_int_eq(peek(&rtc, HZ - 1, C), 0);
    ck_assert_int_eq(peek(&rtc, HZ, A), 0x20);
    ck_assert_int_eq(peek(&rtc, HZ, C), UPDATED);
    ck_assert_int_eq(peek(&rtc, HZ, C), 0);
    poke(&rtc, HZ, B, BINARY_24 | UPDATED);
    ck_assert_int_eq(peek(&rtc, 2ULL * HZ, C), 0x80 | UPDATED | RANG);
}
END_TEST

START_TEST(holds_while_it_is_set_or_its_divider_is_reset) {
    Mc146818 rtc = start(BINARY_24);
    poke(&rtc, 0, B, SET | UPDATED | BINARY_24);
    ck_assert_int_eq(peek(&rtc, 0, B), SET | BINARY_24);
    ck_assert_int_eq(peek(&rtc, 5 * HZ - 1, A), 0x20);
    poke(&rtc, 5ULL * HZ, A, 0x70);
    poke(&rtc, 5ULL * HZ, B, BINARY_24);
    poke(&rtc, 9ULL * HZ, A, 0x20);
    ck_assert_int_eq(peek(&rtc, 9 * HZ + HZ / 2 - 1, SECOND), 58);
    ck_assert_int_eq(peek(&rtc, 9 * HZ + HZ / 2, SECOND), 59);
}
END_TEST

START_TEST(the_alarm_rings_when_every_part_matches_or_does_not_care) {
    Mc146818 rtc = start(BCD_24);
    poke(&rtc, 0, SECOND_ALARM, 0x30);
    poke(&rtc, 0, MINUTE_ALARM, 0xC0);
    poke(&rtc, 0, HOUR_ALARM, 0x01);
    uint64_t first = (2ULL + 3600 + 30) * HZ;
    ck_assert_int_eq(peek(&rtc, first - 1, C), UPDATED);
    ck_assert_int_eq(peek(&rtc, first, C), UPDATED | RANG);
    ck_assert_int_eq(peek(&rtc, first + 59ULL * HZ, C), UPDATED);

    Buffer lines = {0};
    DeviceReport report = report_into(&lines);
    mc146818_report(&rtc, first + 60ULL * HZ, &report);
    ck_assert_contains(buffer_text(&lines), "time: 2020-01-01 01:01:30\n");
    ck_assert_contains(buffer_text(&lines), "alarm: 01:**:30\n");
    ck_assert_contains(buffer_text(&lines), "alarm flag: set, masked\n");
    buffer_free(&lines);
}
END_TEST

START_TEST(the_periodic_flag_comes_at_each_rate) {
    static const int rates[] = {0,   256, 128, 8192, 4096, 2048, 1024, 512,
                                256, 128, 64,  32,   16,   8,    4,    2};
    Mc146818 rtc = start(BINARY_24);
    poke(&rtc, 0, A, 0x20 | _i);
    int count = 0;
    for (uint64_t now = 0; now <= HZ; now += 100)
        count += (peek(&rtc, now, C) & PERIOD) != 0;
    ck_assert_int_eq(count, rates[_i]);
}
END_TEST

START_TEST(read_only_bits_stay_and_the_index_wraps) {
    Mc146818 rtc = start(BINARY_24);
    for (int index = 0; index < MC146818_SIZE; index++)
        poke(&rtc, 0, index + MC146818_SIZE, 0xFF);
    for (int index = 0; index < MC146818_SIZE; index++)
        ck_assert_int_eq(peek(&rtc, 0, index), index == SECOND || index == A ? 0x7F
                                               : index == B                  ? 0xEF
                                               : index == C                  ? 0x00
                                               : index == D                  ? 0x80
                                                                             : 0xFF);
}
END_TEST

START_TEST(how_often_it_catches_up_makes_no_difference) {
    uint64_t seed = _i, now = 0;
    Mc146818 often = start(BINARY_24), seldom = often;
    for (int round = 0; round < 20; round++) {
        uint8_t index = test_random(&seed) % D, value = test_random(&seed);
        poke(&often, now, index, value);
        poke(&seldom, now, index, value);
        uint64_t longest = round % 5 ? HZ : 1ULL * HZ * SECONDS_A_DAY;
        for (int i = 0; i < 10; i++) {
            now += 1ULL * test_random(&seed) * 977 % longest;
            mc146818_advance(&often, now);
        }
        for (int reg = 0; reg < D; reg++)
            ck_assert_int_eq(peek(&often, now, reg), peek(&seldom, now, reg));
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, counts_into_a_new_year_in_every_format, 0, COUNT_OF(formats));
    tcase_add_loop_test(tests, keeps_the_calendar_for_decades, 0, COUNT_OF(formats));
    tcase_add_test(tests, warns_of_an_update_and_flags_its_end);
    tcase_add_test(tests, holds_while_it_is_set_or_its_divider_is_reset);
    tcase_add_test(tests, the_alarm_rings_when_every_part_matches_or_does_not_care);
    tcase_add_loop_test(tests, the_periodic_flag_comes_at_each_rate, 0, 16);
    tcase_add_test(tests, read_only_bits_stay_and_the_index_wraps);
    tcase_add_loop_test(tests, how_often_it_catches_up_makes_no_difference, 0, 8);
}
