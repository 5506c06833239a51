#include <stdio.h>

#include "debug/recording/sha256.h"
#include "tests/support/test.h"

START_TEST(agrees_with_sha256sum_around_every_edge_of_the_padding) {
    static const size_t sizes[] = {0, 1, 55, 56, 63, 64, 65, 119, 120, 128, 9001};
    uint8_t bytes[9001];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)test_random(&seed);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint8_t digest[SHA256_SIZE];
        char text[SHA256_TEXT_SIZE];
        char command[128];
        sha256(bytes, sizes[i], digest);
        sha256_format(digest, text);
        scratch_file("input", bytes, sizes[i]);
        snprintf(command, sizeof command, "sha256sum input | grep -q '^%s '", text);
        scratch_run(command);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, agrees_with_sha256sum_around_every_edge_of_the_padding);
}
