#include "machines/chips/bq4845.h"

#include "tests/support/test.h"

static const uint64_t second = 250000;

static Bq4845 rtc;

static void start(const char *text, uint8_t control) {
    DateTime date;
    ck_assert(calendar_parse(text, &date));
    bq4845_init(&rtc, second, &date);
    bq4845_write(&rtc, 0, BQ4845_CONTROL, control);
    bq4845_set_date(&rtc, 0, &date);
    for (int reg = BQ4845_ALARM_SECOND; reg <= BQ4845_ALARM_DAY; reg += 2)
        bq4845_write(&rtc, 0, reg, BQ4845_ANY);
}

enum { NORMAL = BQ4845_RUN | BQ4845_24_HOUR, SAVING = NORMAL | BQ4845_DAYLIGHT_SAVING };

static const struct {
    const char *from;
    uint8_t control;
    uint16_t seconds;
    uint8_t reg, value;
} counts[] = {
    {"2012-02-28T23:59:59", NORMAL, 1, BQ4845_DAY, 0x29},
    {"2010-02-28T23:59:59", NORMAL, 1, BQ4845_MONTH, 0x03},
    {"2099-12-31T23:59:59", NORMAL, 1, BQ4845_YEAR, 0x00},
    {"2010-03-20T23:59:59", NORMAL, 1, BQ4845_WEEKDAY, 1},
    {"2010-03-22T11:59:59", BQ4845_RUN, 1, BQ4845_HOUR, 0x92},
    {"2010-03-22T12:59:59", BQ4845_RUN, 1, BQ4845_HOUR, 0x81},
    {"2010-03-22T23:59:59", BQ4845_RUN, 1, BQ4845_HOUR, 0x12},
    {"2010-03-22T00:00:00", BQ4845_24_HOUR, 5, BQ4845_SECOND, 0},
    {"2010-04-04T01:59:59", NORMAL, 1, BQ4845_HOUR, 2},
    {"2010-04-04T01:59:59", SAVING, 1, BQ4845_HOUR, 3},
    {"2010-04-11T01:59:59", SAVING, 1, BQ4845_HOUR, 2},
    {"2010-10-31T01:59:59", SAVING, 1, BQ4845_HOUR, 1},
    {"2010-10-31T01:59:59", SAVING, 3601, BQ4845_HOUR, 2},
};

START_TEST(counts_in_bcd) {
    start(counts[_i].from, counts[_i].control);
    ck_assert_int_eq(bq4845_read(&rtc, counts[_i].seconds * second, counts[_i].reg),
                     counts[_i].value);
}
END_TEST

START_TEST(a_freeze_loses_no_time) {
    start("2010-03-22", NORMAL);
    bq4845_write(&rtc, second, BQ4845_CONTROL, NORMAL | BQ4845_FREEZE);
    bq4845_write(&rtc, second, BQ4845_MINUTE, 0x42);
    ck_assert_int_eq(bq4845_read(&rtc, 9 * second, BQ4845_SECOND), 1);
    bq4845_write(&rtc, 9 * second, BQ4845_CONTROL, NORMAL);
    ck_assert_int_eq(bq4845_date(&rtc, 9 * second).second, 9);
    ck_assert_int_eq(bq4845_date(&rtc, 9 * second).minute, 42);
}
END_TEST

START_TEST(the_alarm_holds_until_the_flags_are_read) {
    start("2010-03-22", NORMAL);
    bq4845_write(&rtc, 0, BQ4845_ENABLES, BQ4845_ALARM);
    ck_assert_uint_eq(bq4845_deadline(&rtc, 0), second);
    ck_assert(!bq4845_interrupt(&rtc, second - 1) && bq4845_interrupt(&rtc, second));
    ck_assert_int_eq(bq4845_read(&rtc, second, BQ4845_FLAGS), BQ4845_ALARM | BQ4845_BATTERY_GOOD);
    bq4845_write(&rtc, second, BQ4845_ALARM_SECOND, 0x30);
    ck_assert(!bq4845_interrupt(&rtc, 29 * second) && bq4845_interrupt(&rtc, 45 * second));
}
END_TEST

START_TEST(the_periodic_rate_is_exact) {
    start("2010-03-22", NORMAL);
    bq4845_write(&rtc, 0, BQ4845_RATES, _i);
    bq4845_write(&rtc, 0, BQ4845_ENABLES, BQ4845_PERIODIC);
    int beats = 0;
    for (uint64_t now = 0; now < second; beats++) {
        now = bq4845_deadline(&rtc, now);
        ck_assert(!bq4845_interrupt(&rtc, now - 1) &&
                  (bq4845_read(&rtc, now, BQ4845_FLAGS) & BQ4845_PERIODIC));
    }
    ck_assert_int_eq(beats, 2 << (15 - _i));
}
END_TEST

START_TEST(a_new_rate_keeps_the_phase) {
    start("2010-03-22", NORMAL);
    bq4845_write(&rtc, 0, BQ4845_ENABLES, BQ4845_ALARM);
    bq4845_set_rate(&rtc, second / 2, 20 * second);
    ck_assert_uint_eq(bq4845_deadline(&rtc, second / 2), second / 2 + 10 * second);
}
END_TEST

START_TEST(catching_up_often_changes_nothing) {
    start("2010-10-31T01:59:00", SAVING);
    Bq4845 eager = rtc;
    uint64_t seed = 1;
    uint64_t now = 0;
    for (int round = 0; round < 2000; round++) {
        for (int slice = 0; slice < 4; slice++) {
            now += test_random(&seed) % second;
            bq4845_advance(&eager, now);
        }
        uint8_t reg = test_random(&seed);
        uint8_t value = test_random(&seed);
        ck_assert_int_eq(bq4845_read(&rtc, now, reg), bq4845_read(&eager, now, reg));
        bq4845_write(&rtc, now, reg, value);
        bq4845_write(&eager, now, reg, value);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, counts_in_bcd, 0, COUNT_OF(counts));
    tcase_add_test(tests, a_freeze_loses_no_time);
    tcase_add_test(tests, the_alarm_holds_until_the_flags_are_read);
    tcase_add_loop_test(tests, the_periodic_rate_is_exact, 1, 16);
    tcase_add_test(tests, a_new_rate_keeps_the_phase);
    tcase_add_test(tests, catching_up_often_changes_nothing);
}
