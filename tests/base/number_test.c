#include "base/number.h"

#include <stdio.h>

#include "tests/support/test.h"

START_TEST(reads_every_spelling) {
    static const char *const formats[] = {"%u",  "0%u", "0x%x", "0X%X", "$%X",
                                          "#%x", "&%X", "%Xh",  "0%xH"};
    uint64_t seed = 1;
    for (size_t round = 0; round < 2000; round++) {
        uint32_t wanted = test_random(&seed) >> round % 32, value;
        char text[16];
        snprintf(text, sizeof text, formats[round % COUNT_OF(formats)], wanted);
        ck_assert_msg(number_parse(text, &value) && value == wanted, "%s", text);
    }
}
END_TEST

START_TEST(tells_binary_from_hexadecimal) {
    uint32_t value;
    ck_assert(number_parse("0b1010", &value) && value == 10);
    ck_assert(number_parse("%1010", &value) && value == 10);
    ck_assert(number_parse("0b10h", &value) && value == 0xB10);
    ck_assert(number_parse("4294967295", &value) && value == UINT32_MAX);
}
END_TEST

START_TEST(refuses_what_is_not_one_number) {
    static const char *const texts[] = {"",   "$",     "0x",         "h",           "0b",
                                        "%2", "12a",   "1_",         "-1",          " 1",
                                        "1 ", "0x10h", "4294967296", "0x100000000", "\xC3\xA9"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        uint32_t value;
        ck_assert_msg(!number_parse(texts[i], &value), "%s", texts[i]);
    }
}
END_TEST

START_TEST(a_scan_stops_at_punctuation) {
    uint32_t value;
    ck_assert_uint_eq(number_scan("$ff+1", &value), 3);
    ck_assert_uint_eq(value, 255);
    ck_assert_uint_eq(number_scan("12monkeys", &value), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, reads_every_spelling);
    tcase_add_test(tests, tells_binary_from_hexadecimal);
    tcase_add_test(tests, refuses_what_is_not_one_number);
    tcase_add_test(tests, a_scan_stops_at_punctuation);
}
