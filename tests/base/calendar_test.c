#include "base/calendar.h"

#include <time.h>

#include "tests/support/test.h"

START_TEST(agrees_with_the_c_library_for_three_centuries) {
    for (time_t day = -26000; day < 84000; day++) {
        time_t seconds = day * 86400, next_seconds = seconds + 86400;
        struct tm today, tomorrow;
        char text[32];
        strftime(text, sizeof text, "%Y-%m-%d", gmtime_r(&seconds, &today));
        gmtime_r(&next_seconds, &tomorrow);
        DateTime date;
        if (!calendar_parse(text, &date) || calendar_weekday(&date) != today.tm_wday ||
            (date.day == calendar_days_in_month(date.year, date.month)) != (tomorrow.tm_mday == 1))
            ck_abort_msg("wrong for %s", text);
    }
}
END_TEST

START_TEST(reads_a_time_with_or_without_seconds) {
    DateTime date;
    ck_assert(calendar_parse("1992-09-01T23:58:59", &date));
    ck_assert(date.hour == 23 && date.minute == 58 && date.second == 59);
    ck_assert(calendar_parse("1992-09-01 12:30", &date));
    ck_assert(date.hour == 12 && date.minute == 30 && date.second == 0);
}
END_TEST

START_TEST(refuses_other_shapes_and_impossible_dates) {
    static const char *const texts[] = {"",
                                        "1992-09",
                                        "1992-9-1",
                                        "1992-09-01T",
                                        "1992-09-01T12",
                                        "1992-09-01T12:00:",
                                        "1992-09-01T12:00:00Z",
                                        "0000-01-01",
                                        "1992-13-01",
                                        "1992-00-01",
                                        "1992-09-00",
                                        "1992-09-31",
                                        "1900-02-29",
                                        "1992-09-01T24:00",
                                        "1992-09-01T12:60",
                                        "1992-09-01T12:00:60"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        DateTime date;
        ck_assert_msg(!calendar_parse(texts[i], &date), "%s", texts[i]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, agrees_with_the_c_library_for_three_centuries);
    tcase_add_test(tests, reads_a_time_with_or_without_seconds);
    tcase_add_test(tests, refuses_other_shapes_and_impossible_dates);
}
