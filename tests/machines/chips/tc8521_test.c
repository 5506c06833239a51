#include "machines/chips/tc8521.h"

#include <time.h>

#include "tests/support/fields.h"
#include "tests/support/test.h"

enum { HZ = 1000, MODE = 13, RESET = 15, ALARM_ON = 4, RUNNING = 8 };

static const DateTime new_years_eve = {1999, 12, 31, 23, 59, 58};

// Checks a page, written as one digit for each register.
static void expect_page(Tc8521 *rtc, uint64_t now, int page, const char *expected) {
    char digits[TC8521_PAGE_SIZE + 1] = {0};
    tc8521_write(rtc, now, MODE, RUNNING | page);
    for (int reg = 0; reg < TC8521_PAGE_SIZE; reg++)
        digits[reg] = "0123456789abcdef"[tc8521_read(rtc, now, reg)];
    ck_assert_str_eq(digits, expected);
}

START_TEST(counts_into_a_new_year) {
    Tc8521 rtc;
    tc8521_init(&rtc, HZ, &new_years_eve);
    expect_page(&rtc, 2 * HZ - 1, 0, "9595325132190");
    expect_page(&rtc, 2 * HZ - 1, 1, "0000000000130");
    expect_page(&rtc, 2 * HZ, 0, "0000006101001");
    expect_page(&rtc, 2 * HZ, 1, "0000000000100");
}
END_TEST

START_TEST(registers_keep_only_their_own_bits) {
    static const char *const pages[] = {"f7f7f37f3f1ff", "00f7f37f30130", "fffffffffffff",
                                        "fffffffffffff"};
    Tc8521 rtc;
    tc8521_init(&rtc, HZ, &new_years_eve);
    for (int page = 0; page < TC8521_PAGES; page++) {
        tc8521_write(&rtc, 0, MODE, page);
        ck_assert_int_eq(tc8521_read(&rtc, 0, 0xD0 | MODE), page);
        for (int reg = 0; reg < TC8521_PAGE_SIZE; reg++)
            tc8521_write(&rtc, 0, 0xD0 | reg, 0xFF);
        expect_page(&rtc, 0, page, pages[page]);
    }
}
END_TEST

START_TEST(keeps_the_calendar_for_a_century_in_either_mode) {
    for (int is_24_hour = 0; is_24_hour < 2; is_24_hour++) {
        Tc8521 rtc;
        tc8521_init(&rtc, HZ, &new_years_eve);
        tc8521_write(&rtc, 0, MODE, RUNNING | 1);
        tc8521_write(&rtc, 0, 10, is_24_hour);
        tc8521_write(&rtc, 0, MODE, RUNNING);
        tc8521_set_date(&rtc, 0, &(DateTime){1990, 1, 1, 0, 0, 0});
        uint64_t seed = 1;
        for (uint64_t second = 0; second < 3150000000; second += test_random(&seed) % 500000) {
            time_t since_1970 = (time_t)(631152000 + second);
            struct tm real;
            gmtime_r(&since_1970, &real);
            tc8521_advance(&rtc, second * HZ);
            DateTime date = tc8521_date(&rtc, second * HZ);
            int hour_tens =
                is_24_hour ? real.tm_hour / 10 : real.tm_hour % 12 / 10 + real.tm_hour / 12 * 2;
            ck_assert(date.year == real.tm_year + 1900 && date.month == real.tm_mon + 1 &&
                      date.day == real.tm_mday && date.hour == real.tm_hour &&
                      date.minute == real.tm_min && date.second == real.tm_sec &&
                      tc8521_read(&rtc, second * HZ, 5) == hour_tens &&
                      tc8521_read(&rtc, second * HZ, 6) == real.tm_wday);
        }
    }
}
END_TEST

START_TEST(a_stopped_clock_holds_one_carry) {
    Tc8521 rtc;
    tc8521_init(&rtc, HZ, &new_years_eve);
    tc8521_write(&rtc, 0, MODE, 0);
    ck_assert_int_eq(tc8521_date(&rtc, 9 * HZ).second, 58);
    tc8521_write(&rtc, 9 * HZ, MODE, RUNNING);
    ck_assert_int_eq(tc8521_date(&rtc, 9 * HZ).second, 59);
}
END_TEST

START_TEST(resetting_the_divider_restarts_the_second) {
    Tc8521 rtc;
    tc8521_init(&rtc, HZ, &new_years_eve);
    tc8521_write(&rtc, 900, RESET, 0xE);
    ck_assert_int_eq(tc8521_date(&rtc, 1899).second, 58);
    ck_assert_int_eq(tc8521_date(&rtc, 1900).second, 59);
}
END_TEST

START_TEST(the_alarm_compares_only_what_was_set) {
    Tc8521 rtc;
    Buffer lines = {0};
    DeviceReport report = report_into(&lines);
    tc8521_init(&rtc, HZ, &new_years_eve);
    ck_assert_uint_eq(tc8521_deadline(&rtc, 0), UINT64_MAX);
    tc8521_write(&rtc, 0, MODE, RUNNING | ALARM_ON | 1);
    tc8521_write(&rtc, 0, 4, 7);
    tc8521_write(&rtc, 0, RESET, 0xD);
    tc8521_write(&rtc, 0, 2, 5);
    tc8521_write(&rtc, 0, 3, 0);
    uint64_t now = 0;
    while (now < 3600 * HZ && !tc8521_output(&rtc, now))
        now = tc8521_deadline(&rtc, now);
    ck_assert_uint_eq(now, 302 * HZ);
    ck_assert(!tc8521_output(&rtc, now + 60 * HZ));
    tc8521_report(&rtc, now, &report);
    ck_assert_contains(buffer_text(&lines), "time: 2000-01-01 00:05:00\n");
    ck_assert_contains(buffer_text(&lines), "alarm: on, **:05, day **, weekday *\n");
    buffer_free(&lines);
}
END_TEST

START_TEST(pulses_change_exactly_at_their_deadlines) {
    static const int cases[][2] = {{0x4, 2}, {0x8, 32}, {0xC, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Tc8521 rtc;
        tc8521_init(&rtc, HZ, &new_years_eve);
        tc8521_write(&rtc, 0, RESET, cases[i][0]);
        int edges = 0;
        for (uint64_t now = 0; now < 2 * HZ; now++) {
            bool changes = tc8521_output(&rtc, now) != tc8521_output(&rtc, now + 1);
            ck_assert_int_eq(changes, tc8521_deadline(&rtc, now) == now + 1);
            edges += changes;
        }
        ck_assert_int_eq(edges, 2 * cases[i][1]);
    }
}
END_TEST

START_TEST(catching_up_more_often_changes_nothing_even_with_impossible_values) {
    Tc8521 lazy, eager;
    tc8521_init(&lazy, HZ, &new_years_eve);
    tc8521_init(&eager, HZ, &new_years_eve);
    uint64_t seed = 1, now = 0;
    for (int round = 0; round < 20000; round++) {
        uint32_t longest_step = 1U << test_random(&seed) % 27;
        for (int step = 0; step < 8; step++) {
            now += test_random(&seed) % longest_step;
            tc8521_advance(&eager, now);
        }
        uint32_t choice = test_random(&seed);
        tc8521_write(&lazy, now, choice, choice >> 8);
        tc8521_write(&eager, now, choice, choice >> 8);
        ck_assert_mem_eq(&lazy, &eager, sizeof lazy);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, counts_into_a_new_year);
    tcase_add_test(tests, registers_keep_only_their_own_bits);
    tcase_add_test(tests, keeps_the_calendar_for_a_century_in_either_mode);
    tcase_add_test(tests, a_stopped_clock_holds_one_carry);
    tcase_add_test(tests, resetting_the_divider_restarts_the_second);
    tcase_add_test(tests, the_alarm_compares_only_what_was_set);
    tcase_add_test(tests, pulses_change_exactly_at_their_deadlines);
    tcase_add_test(tests, catching_up_more_often_changes_nothing_even_with_impossible_values);
}
