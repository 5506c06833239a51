#include "machines/program.h"
#include "tests/support/test.h"

static const char *const same_hex[] = {
    ":020104000A0BE4\n:010100003EC0\n:00000001FF\n",
    ":020104000a0be4\r\n:010100003ec0\r\n:00000001ff\r\n\x1A\x1A junk",
    "\xEF\xBB\xBF\n  :020104000A0BE4 \r:010100003EC0\r:0000000000",
};

START_TEST(intel_hex_reads_the_same_however_it_was_saved) {
    Buffer text = {0};
    const char *hex = same_hex[_i % COUNT_OF(same_hex)];
    bool wide = _i == COUNT_OF(same_hex);
    buffer_append_text(&text, wide ? "\xFF\xFE" : "");
    for (; *hex; hex++)
        buffer_append(&text, (char[]){*hex, 0}, wide ? 2 : 1);

    Program program;
    Error error;
    ck_assert_msg(program_decode(&program, "a.hex", text.bytes, text.size, &error), "%s",
                  error.message);
    ck_assert(program.has_origin && program.origin == 0x100 && program.bytes.size == 6);
    ck_assert_mem_eq(program.bytes.bytes, "\x3E\0\0\0\x0A\x0B", 6);
    program_free(&program);
    buffer_free(&text);
}
END_TEST

static const struct {
    const char *text, *message;
} damaged[] = {
    {"", "a.hex: is empty"},
    {":010100003EC0\r\n:010101003E00\r\n", "a.hex:2: the checksum is 00 but the record sums to BF"},
    {":010100003EC0\n\n:0401010", "a.hex:3: the record is cut short"},
    {":010100003EC0\n", "there is no end record"},
    {":010100003EC0\nxyz", "a.hex:2: a record must start with ':'"},
    {":00000001FF\n", "has no data records"},
    {":010100003EC0\n:020000047000"
     "8A\n:010100003EC0\n:00000001FF",
     "span more than 16 MiB"},
};

START_TEST(damaged_intel_hex_is_refused_with_its_line) {
    Program program;
    Error error;
    ck_assert(!program_decode(&program, "a.hex", (const uint8_t *)damaged[_i].text,
                              strlen(damaged[_i].text), &error));
    ck_assert_contains(error.message, damaged[_i].message);
    program_free(&program);
}
END_TEST

START_TEST(code_that_starts_with_a_colon_is_still_code) {
    static const uint8_t load_a[] = {':', 0x00, 0x80, 0xC9};
    Program program;
    Error error;
    ck_assert(program_decode(&program, "a.bin", load_a, sizeof load_a, &error));
    ck_assert(!program.has_origin && program.bytes.size == sizeof load_a);
    program_free(&program);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, intel_hex_reads_the_same_however_it_was_saved, 0,
                        COUNT_OF(same_hex) + 1);
    tcase_add_loop_test(tests, damaged_intel_hex_is_refused_with_its_line, 0, COUNT_OF(damaged));
    tcase_add_test(tests, code_that_starts_with_a_colon_is_still_code);
}
