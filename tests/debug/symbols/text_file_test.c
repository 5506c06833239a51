#include "debug/symbols/text_file.h"
#include "tests/support/test.h"

#define BYTES(text) (text), sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t size;
} forms[] = {
    {BYTES("a\n;\xC3\xA9\n")},
    {BYTES("a\r\n;\xC3\xA9\r\n\x1A\x1A")},
    {BYTES("a\r;\xE9\r")},
    {BYTES("a\r\r\n;\x82\n\0\0")},
    {BYTES("\xEF\xBB\xBF"
           "a\n;\xC3\xA9\n")},
    {BYTES("\xFF\xFE"
           "a\0\r\0\n\0;\0\xE9\0\n\0")},
    {BYTES("\xFE\xFF\0a\0\n\0;\0\xE9\0\n")},
    {BYTES("a\0\n\0;\0\xE9\0\n\0")},
};

START_TEST(every_form_reads_as_the_clean_one) {
    Buffer text = {0};
    text_file_decode((const uint8_t *)forms[_i].bytes, forms[_i].size, &text);
    ck_assert_str_eq(buffer_text(&text), "a\n;\xC3\xA9\n");
    buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_form_reads_as_the_clean_one, 0, COUNT_OF(forms));
}
