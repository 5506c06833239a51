#include "server/expectation.h"
#include "tests/support/test.h"

START_TEST(console_text_is_found_however_it_is_cut) {
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        char output[41] = {0};
        size_t size = sizeof output - 1;
        for (size_t i = 0; i < size; i++)
            output[i] = "ab"[test_random(&seed) % 2];
        Expectation expectation = {.text = "aabab"};
        for (size_t at = 0; at < size;) {
            size_t piece = test_random(&seed) % 7;
            piece = MIN(piece, size - at);
            expectation_read_console(&expectation, (const uint8_t *)output + at, piece);
            at += piece;
        }
        ck_assert_int_eq(expectation.is_met, strstr(output, expectation.text) != NULL);
        expectation_free(&expectation);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, console_text_is_found_however_it_is_cut);
}
