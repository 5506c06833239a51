#include "rsp/agent.h"

#include "rsp/fields.h"
#include "tests/support/test.h"

static bool read_register(const void *context, uint32_t number, uint32_t *value) {
    (void)context;
    *value = 0x1000 + number;
    return number < 8;
}

// Each byte holds the low byte of its address.
static bool read_memory(const void *context, uint32_t address, uint8_t *bytes, size_t size) {
    (void)context;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(address + i);
    return address < 0x100;
}

static const AgentWorld world = {NULL, read_register, read_memory};

static bool evaluate(const char *hex, uint64_t *result, Error *error) {
    Fields fields = {(const uint8_t *)hex, strlen(hex)};
    Buffer code = {0};
    do
        ck_assert(fields_hex_bytes(&fields, 1, &code));
    while (fields_skip(&fields, " ") || fields.left);
    bool evaluated = agent_evaluate(code.bytes, code.size, &world, result, error);
    buffer_free(&code);
    return evaluated;
}

#define MINUS_SEVEN "22f9 1608 "
#define MINUS_ONE "22ff 1608 "
#define MOST_NEGATIVE "258000000000000000 "

static const struct {
    const char *code;
    int64_t value;
} values[] = {
    {"2207 2202 02 27", 9},
    {"2202 2207 03 27", -5},
    {"2207 2203 04 27", 21},
    {MINUS_SEVEN "2202 05 27", -3},
    {MINUS_SEVEN "2202 06 27", INT64_MAX - 3},
    {MINUS_SEVEN "2202 07 27", -1},
    {MINUS_SEVEN "2202 08 27", 1},
    {MOST_NEGATIVE MINUS_ONE "05 27", INT64_MIN},
    {MOST_NEGATIVE MINUS_ONE "07 27", 0},
    {"2203 2204 09 27", 48},
    {"2203 2240 09 27", 0},
    {MINUS_SEVEN "2201 0a 27", -4},
    {MINUS_SEVEN "22ff 0a 27", -1},
    {"2207 2200 0a 27", 7},
    {MINUS_SEVEN "223c 0b 27", 15},
    {MINUS_SEVEN "2240 0b 27", 0},
    {"2207 0e 27", 0},
    {"2200 0e 27", 1},
    {"220c 220a 0f 27", 8},
    {"220c 220a 10 27", 14},
    {"220c 220a 11 27", 6},
    {"2200 12 27", -1},
    {"2205 2205 13 27", 1},
    {"2205 2206 13 27", 0},
    {MINUS_ONE "2201 14 27", 1},
    {MINUS_ONE "2201 15 27", 0},
    {"227f 1608 27", 127},
    {MINUS_ONE "2a10 27", 0xFFFF},
    {MINUS_ONE "2a40 27", -1},
    {"2210 17 27", 0x10},
    {"2210 18 27", 0x1110},
    {"2210 19 27", 0x13121110},
    {"2210 1a 27", 0x1716151413121110},
    {"2201 200008 2205 27 2206 27", 6},
    {"2200 200008 2205 27 2206 27", 5},
    {"210006 2205 27 2206 27", 6},
    {"231234 27", 0x1234},
    {"24f2345678 27", 0xF2345678},
    {"260003 27", 0x1003},
    {"2203 28 04 27", 9},
    {"2203 2204 29 27", 3},
    {"2203 2204 2b 03 27", 1},
    {"2203 2204 2205 3202 27", 3},
    {"2201 2202 2203 33 27", 2},
    {"2201 2202 2203 33 29 27", 1},
    {"2201 2202 2203 33 29 29 27", 3},
};

START_TEST(each_integer_opcode_gives_its_value) {
    uint64_t result;
    Error error;
    ck_assert_msg(evaluate(values[_i].code, &result, &error), "%s", error.message);
    ck_assert_int_eq((int64_t)result, values[_i].value);
}
END_TEST

static const struct {
    const char *code, *complaint;
} faults[] = {
    {"2201 2200 05 27", "zero"},   {"2201 2200 08 27", "zero"}, {"2201 02 27", "empty stack"},
    {"27", "empty stack"},         {"2201", "past its end"},    {"2312", "past its end"},
    {"21ffff", "past its end"},    {"210000", "4096 steps"},    {"2201 210000", "64 values"},
    {"2201 3201 27", "below"},     {"260008 27", "register 8"}, {"230100 17 27", "0x100"},
    {"01 27", "0x01 is not supp"},
};

START_TEST(bad_code_is_explained) {
    uint64_t result;
    Error error;
    ck_assert(!evaluate(faults[_i].code, &result, &error));
    ck_assert_contains(error.message, faults[_i].complaint);
}
END_TEST

START_TEST(random_code_ends_with_a_value_or_a_reason) {
    uint64_t seed = 1, result;
    int evaluated = 0;
    for (int round = 0; round < 50000; round++) {
        uint8_t code[] = {0x22, 0, 0x22, 0, 0x22, 0, 0, 0, 0, 0, 0x27};
        for (size_t i = 1; i < sizeof code - 1; i++)
            code[i] = code[i] ? code[i] : test_random(&seed) % 0x36;
        Error error;
        error.message[0] = '\0';
        if (agent_evaluate(code, sizeof code, &world, &result, &error))
            evaluated++;
        else if (!error.message[0])
            ck_abort_msg("round %d failed for no reason", round);
    }
    ck_assert_int_gt(evaluated, 100);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_integer_opcode_gives_its_value, 0, COUNT_OF(values));
    tcase_add_loop_test(tests, bad_code_is_explained, 0, COUNT_OF(faults));
    tcase_add_test(tests, random_code_ends_with_a_value_or_a_reason);
}
