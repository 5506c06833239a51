#include "debug/expression.h"

#include <inttypes.h>

#include "tests/support/console.h"
#include "tests/support/test.h"

static Target *target;

static void set_up(void) {
    target = console_open("z80", "values.bin",
                          "limit:  equ 40\n"
                          "start:  ld hl, table\n"
                          "        ld bc, 0x1234\n"
                          "        ld a, 0x7f\n"
                          "        add a, 1\n"
                          "\n"
                          "each:   halt\n"
                          "table:  db 1, 2, 0xfe\n"
                          "memptr: db 0\n"
                          "io.buf: db 0\n");
    while (address_offset(target_pc(target)) != 10)
        console_run(target, RUN_INSTRUCTION);
}

static void tear_down(void) {
    target_close(target);
}

static const struct {
    const char *text;
    int64_t value;
} good[] = {
    {"0xC220 + $C220 + #C220 + &C220 + C220h + 49696", 6 * 0xC220},
    {"%1010 % 0b11 & &ff", 1},
    {"5000000000 + 0x100000000", 9294967296},
    {"'A' + '\\n' + '\\'' + '£'", 65 + 10 + 39 + 0xA3},
    {"a", 0x80},
    {"BC", 0x1234},
    {"$BC", 0xBC},
    {"$hl + $", 11 + 10},
    {"af' == af2 && $af' == af2", 1},
    {"c", 0x34},
    {"sf * 100 + pvf * 10 + cf + z", 110},
    {"cycles", 34},
    {"limit + table", 51},
    {"each", 10},
    {"\"memptr\"", 14},
    {"io.buf", 15},
    {"[hl] + b[hl+1] + b@(table + 2)", 1 + 2 + 0xFE},
    {"w[hl+1]", 0xFE02},
    {"W@(hl)", 0x0201},
    {"w[0xffff]", 0x2100},
    {"[0xffff + 1] == [0x10000]", 1},
    {"0 && 1/0 || 1 || 1%0", 1},
    {"0 ? 1/0 : 0 ? 2 : 3", 3},
    {"-7 / 2 * 10 + -7 % 2", -31},
    {"(1 << 63) / -1", INT64_MIN},
    {"(1 << 63) % -1", 0},
    {"(1 << 64) + (1 << -1) + (-8 >> 64) + (-8 >> 1)", -5},
};

START_TEST(values_are_read) {
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        int64_t value = 0;
        Error error = {0};
        ck_assert_msg(expression_value(target, good[i].text, &value, &error), "%s: %s",
                      good[i].text, error.message);
        ck_assert_msg(value == good[i].value, "%s is %" PRId64, good[i].text, value);
    }
}
END_TEST

static void expect_error(const char *text, const char *message) {
    int64_t value = 0;
    Error error = {0};
    ck_assert_msg(!expression_value(target, text, &value, &error), "%.80s has a value", text);
    ck_assert_contains(error.message, message);
}

START_TEST(mistakes_give_their_column) {
    expect_error("", "column 1: expected a value, but the expression ends");
    expect_error("1 + * 2", "column 5: expected a value, but found '*'");
    expect_error("(1 + 2", "column 7: expected ')'");
    expect_error("[hl)", "column 4: expected ']'");
    expect_error("1 2", "column 3: expected an operator");
    expect_error("a = 1", "column 3: '=' is not an operator");
    expect_error("'£' + tabel",
                 "column 7: 'tabel' is not a register or a symbol; did you mean table");
    expect_error("c220", "write 0xc220");
    expect_error("a == $de", "column 6: '$de' could be a register or a number; write de or 0xde");
    expect_error("99999999999999999999", "too large");
    expect_error("'ab'", "one character");
    expect_error("'", "one character");
    expect_error("\"table", "no closing");
    expect_error("[0x20000]", "none is fitted at 0x20000");
    expect_error("1 / (a - 0x80)", "division by zero");
}
END_TEST

START_TEST(size_and_depth_are_limited) {
    static const char *const pieces[][2] = {{"(", "nests at most"},    {"-", "nests at most"},
                                            {"w[", "nests at most"},   {"1?1:", "nests at most"},
                                            {"1+", "values and oper"}, {"q", "at most 255"}};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        Buffer text = {0};
        for (int count = 0; count < 100000; count++)
            buffer_append_text(&text, pieces[i][0]);
        expect_error(buffer_text(&text), pieces[i][1]);
        buffer_free(&text);
    }
}
END_TEST

START_TEST(places_keep_their_bank) {
    static const struct {
        const char *text;
        Address address;
    } places[] = {{"1 + (table - 2)", 0x1000A}, {"table - start", 11},
                  {"0x1ffff + 1", 0x10000},     {"-1", 0xFFFF},
                  {"values.asm:6", 0x1000A},    {"a ? 1:2", 1}};
    Address address = 0;
    Error error = {0};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        ck_assert_msg(expression_address(target, places[i].text, &address, &error), "%s",
                      error.message);
        ck_assert_uint_eq(address, places[i].address);
    }
    ck_assert(!expression_address(target, "values.asm:99", &address, &error));
    ck_assert_contains(error.message, "no code at or after line 99");
    ck_assert(!expression_address(target, "other.asm:1", &address, &error));
    ck_assert(!expression_address(target, "0x100000000", &address, &error));
}
END_TEST

START_TEST(a_condition_that_fails_holds_and_says_why) {
    Condition condition;
    Error error;
    Buffer log = {0};
    ck_assert(expression_condition(target, "1 / zf", &condition, &error));
    ck_assert(condition.holds(condition.context, target, &log));
    ck_assert_str_eq(buffer_text(&log), "The condition '1 / zf' failed: division by zero.\n");
    condition.release(condition.context);
    buffer_free(&log);
}
END_TEST

// The reference works in 128 bits, where nothing overflows, and then cuts the result to 64.
static const char *const levels[][4] = {
    {"||"},       {"&&"},     {"|"},          {"^"}, {"&"}, {"==", "!="}, {"<", "<=", ">", ">="},
    {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}};

typedef struct Reference {
    int64_t value;
    bool is_defined;
} Reference;

static Reference apply(const char *name, Reference left, Reference right) {
    __int128 a = left.value, b = right.value;
    if (left.is_defined && strcmp(name, a ? "||" : "&&") == 0)
        return (Reference){a != 0, true};
    __int128 power = (__int128)1 << (b < 0 || b > 63 ? 64 : b), divisor = b ? b : 1;
    const struct {
        const char *name;
        __int128 value;
    } results[] = {{"||", a || b},
                   {"&&", a && b},
                   {"|", a | b},
                   {"^", a ^ b},
                   {"&", a & b},
                   {"==", a == b},
                   {"!=", a != b},
                   {"<", a < b},
                   {"<=", a <= b},
                   {">", a > b},
                   {">=", a >= b},
                   {"<<", a * power},
                   {">>", a / power - (a % power < 0)},
                   {"+", a + b},
                   {"-", a - b},
                   {"*", a * b},
                   {"/", a / divisor},
                   {"%", a % divisor}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(results) && strcmp(results[i].name, name) != 0)
        i++;
    return (Reference){(int64_t)results[i].value,
                       left.is_defined && right.is_defined && (b != 0 || !strchr("/%", *name))};
}

static Reference generate_leaf(uint64_t *seed, Buffer *text) {
    static const int64_t edges[] = {0, 1, 2, 3, 7, 63, 64, 255, -1, INT64_MIN, INT64_MAX};
    int64_t value = edges[test_random(seed) % COUNT_OF(edges)];
    const int64_t results[] = {value, (int64_t)(-(__int128)value), ~value, !value};
    size_t prefix = test_random(seed) % COUNT_OF(results);
    buffer_printf(text, "%c0x%" PRIx64, " -~!"[prefix], (uint64_t)value);
    return (Reference){results[prefix], true};
}

// Writes only the brackets that precedence needs.
static Reference generate(uint64_t *seed, int depth, size_t least_level, Buffer *text) {
    if (depth == 0 || test_random(seed) % 5 == 0)
        return generate_leaf(seed, text);
    size_t level = test_random(seed) % COUNT_OF(levels);
    const char *name = NULL;
    while (!name)
        name = levels[level][test_random(seed) % COUNT_OF(levels[level])];
    buffer_append_text(text, level < least_level ? "(" : "");
    Reference left = generate(seed, depth - 1, level, text);
    buffer_append_text(text, name);
    Reference right = generate(seed, depth - 1, level + 1, text);
    buffer_append_text(text, level < least_level ? ")" : "");
    return apply(name, left, right);
}

START_TEST(random_expressions_agree_with_the_reference) {
    uint64_t seed = 1;
    Buffer text = {0};
    for (int round = 0; round < 20000; round++) {
        buffer_clear(&text);
        Reference expected = generate(&seed, 1 + round % 5, 0, &text);
        int64_t value = 0;
        Error error;
        bool is_defined = expression_value(target, buffer_text(&text), &value, &error);
        if (is_defined != expected.is_defined || (is_defined && value != expected.value))
            ck_abort_msg("%s gave %" PRId64, buffer_text(&text), value);
    }
    buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, values_are_read);
    tcase_add_test(tests, mistakes_give_their_column);
    tcase_add_test(tests, size_and_depth_are_limited);
    tcase_add_test(tests, places_keep_their_bank);
    tcase_add_test(tests, a_condition_that_fails_holds_and_says_why);
    tcase_add_test(tests, random_expressions_agree_with_the_reference);
}
