#include "base/cp437.h"

#include "base/file.h"
#include "tests/support/test.h"

START_TEST(every_character_comes_back) {
    uint8_t back;
    for (int character = 1; character <= UINT8_MAX; character++) {
        ck_assert(cp437_from_unicode(cp437_to_unicode(character), &back));
        ck_assert_int_eq(back, character);
    }
    ck_assert(cp437_from_unicode(' ', &back) && back == ' ');
    ck_assert(cp437_from_unicode('\n', &back) && back == '\n');
    ck_assert(!cp437_from_unicode(u'€', &back));
}
END_TEST

START_TEST(controls_show_as_symbols) {
    ck_assert_uint_eq(cp437_to_unicode(0), ' ');
    ck_assert_uint_eq(cp437_to_unicode(1), 0x263A);
    ck_assert_uint_eq(cp437_to_unicode(31), 0x25BC);
    ck_assert_uint_eq(cp437_to_unicode(127), 0x2302);
}
END_TEST

START_TEST(the_upper_half_agrees_with_iconv) {
    uint8_t upper[128];
    Buffer ours = {0}, theirs = {0};
    Error error;
    for (size_t i = 0; i < sizeof upper; i++) {
        upper[i] = 128 + i;
        buffer_append_utf8(&ours, cp437_to_unicode(upper[i]));
    }
    scratch_file("upper", upper, sizeof upper);
    const char *converted = scratch_text("converted", "");
    scratch_run("iconv -f CP437 -t UTF-8 upper > converted");
    ck_assert(file_read(converted, 1024, &theirs, &error));
    ck_assert_str_eq(buffer_text(&ours), buffer_text(&theirs));
    buffer_free(&ours);
    buffer_free(&theirs);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_character_comes_back);
    tcase_add_test(tests, controls_show_as_symbols);
    tcase_add_test(tests, the_upper_half_agrees_with_iconv);
}
