#include "base/text.h"

#include "tests/support/test.h"

START_TEST(every_code_point_decodes_as_it_was_encoded) {
    Buffer text = {0};
    for (uint32_t code = 1; code <= 0x10FFFF; code += code == 0xD7FF ? 0x801 : 1) {
        buffer_clear(&text);
        buffer_append_utf8(&text, code);
        uint32_t decoded = 0;
        if (text_decode(buffer_text(&text), &decoded) != text.size || decoded != code)
            ck_abort_msg("U+%04X came back as U+%04X", code, decoded);
    }
    buffer_free(&text);
}
END_TEST

START_TEST(malformed_utf8_is_refused) {
    const char *texts[] = {"", "\x80", "\xc0\x9b", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        uint32_t code = 0;
        ck_assert_uint_eq(text_decode(texts[i], &code), 0);
    }
}
END_TEST

START_TEST(controls_are_replaced) {
    static const char text[] = "£\t\n\033\r\0\x7f\xc2\x9b\x9b.\xe2\x82";
    Buffer out = {0};
    text_append_printable(&out, text, sizeof text - 1);
    ck_assert_str_eq(buffer_text(&out), "£\t\n\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD.\uFFFD\uFFFD");
    buffer_free(&out);
}
END_TEST

START_TEST(distance_counts_typing_mistakes) {
    ck_assert_uint_eq(text_distance("Regs", "regs"), 0);
    ck_assert_uint_eq(text_distance("rges", "regs"), 1);
    ck_assert_uint_eq(text_distance("kitten", "sitting"), 3);
    ck_assert_uint_eq(text_distance("", "dump"), 4);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_code_point_decodes_as_it_was_encoded);
    tcase_add_test(tests, malformed_utf8_is_refused);
    tcase_add_test(tests, controls_are_replaced);
    tcase_add_test(tests, distance_counts_typing_mistakes);
}
