#include "server/endpoint.h"
#include "tests/support/test.h"

static const struct {
    const char *text, *name;
    bool is_loopback;
} good[] = {
    {"1234", "127.0.0.1:1234", true},
    {":0", "127.0.0.1:0", true},
    {"localhost:80", "127.0.0.1:80", true},
    {"127.9.9.9:0x10", "127.9.9.9:16", true},
    {"[::1]:65535", "[::1]:65535", true},
    {"0.0.0.0:1", "0.0.0.0:1", false},
    {"[::]:1", "[::]:1", false},
};

static const char *const bad[] = {"", ":", "65536", "-1", "12ab", "localhost", "[::1]", "1:2:"};

START_TEST(reads_an_address) {
    Endpoint endpoint;
    Error error;
    ck_assert(endpoint_parse(good[_i].text, &endpoint, &error));
    EndpointName name = endpoint_name(&endpoint);
    ck_assert_str_eq(name.text, good[_i].name);
    ck_assert_int_eq(endpoint_is_loopback(&endpoint), good[_i].is_loopback);
}
END_TEST

START_TEST(refuses_a_bad_port) {
    Endpoint endpoint;
    Error error;
    ck_assert(!endpoint_parse(bad[_i], &endpoint, &error));
    ck_assert_contains(error.message, "is not [HOST:]PORT");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reads_an_address, 0, COUNT_OF(good));
    tcase_add_loop_test(tests, refuses_a_bad_port, 0, COUNT_OF(bad));
}
