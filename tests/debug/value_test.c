// Values and C expressions, in a program that SDCC compiles.
#include "debug/value.h"

#include <inttypes.h>
#include <stdlib.h>

#include "debug/expression.h"
#include "tests/support/console.h"
#include "tests/support/debuggee.h"
#include "tests/support/test.h"

static const char source[] =
    "struct node { int value; struct node *next; } nodes[3], *list;\n"
    "struct { unsigned low : 3; signed mid : 4; unsigned wide : 9; int a[3]; } s;\n"
    "union word { unsigned all; unsigned char half[2]; } u;\n"
    "signed char s8; unsigned char u8; int s16, face, b[2], grid[2][3], (*row)[3], big[1000];\n"
    "unsigned u16; long s32; unsigned long u32; long long s64; unsigned long long u64;\n"
    "float real, zero; _Bool yes; char name[8], *text; void *raw; void (*hook)(void);\n"
    "void stop(void) { u8 = 'A'; }\n"
    "long twice(long n) { return n + n; }\n"
    "void work(void) {\n"
    "  volatile int i = -5; volatile char c = 'x'; struct node here; static int calls;\n"
    "  here.value = 77; here.next = list; calls = 3; raw = &here;\n"
    "  stop(); s32 = twice(-70000);\n"
    "  for (i = 0; i < 10; i++)\n"
    "    big[i] = c;\n"
    "}\n"
    "void main(void) {\n"
    "  nodes[0].value = 10; nodes[1].value = 20; nodes[2].value = -30; list = nodes;\n"
    "  nodes[0].next = nodes + 1; nodes[1].next = nodes + 2; nodes[2].next = 0;\n"
    "  s.low = 5; s.mid = -3; s.wide = 300; s.a[0] = 1; s.a[1] = 2; s.a[2] = -3;\n"
    "  u.all = 0x1234; s8 = -2; u8 = 'A'; s16 = -300; u16 = 65535; u32 = 4000000000;\n"
    "  s64 = -5000000000; u64 = 0xffffffffffffffff; real = 0.1; zero = 0; yes = 1; b[1] = 9;\n"
    "  name[0] = 'A'; name[1] = '\\n'; name[2] = 0; text = name; hook = stop;\n"
    "  grid[1][2] = 12; row = grid + 1; work();\n"
    "}\n";

enum { LOOP_BODY_LINE = 14 };

static Target *target;
static Buffer shown;
static Error error;

static void compile(const char *prefix) {
    buffer_clear(&shown);
    buffer_printf(&shown, "%s%s", prefix, source);
    scratch_text("p.c", buffer_text(&shown));
    scratch_run("sdcc -mz80 --debug --max-allocs-per-node 100 p.c >log 2>&1");
}

static void run_to(const char *symbol) {
    int id = debuggee_break(target, symbol, ACCESS_EXECUTE);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    ck_assert(breakpoint_remove(target, id));
}

// Stops in work(), just after its call of stop().
static void set_up(void) {
    compile("");
    buffer_clear(&shown);
    buffer_printf(&shown, "%s/p.ihx", scratch_folder());
    Launch launch = {.machine = strdup("z80"), .program = strdup(buffer_text(&shown))};
    target = target_open(&launch, &shown, &error);
    ck_assert_msg(target != NULL, "%s", error.message);
    run_to("stop");
    debuggee_run(target, RUN_OUT);
}

static void tear_down(void) {
    target_close(target);
    buffer_free(&shown);
}

static Value evaluate(const Frame *frame, const char *text) {
    Value value;
    if (!expression_in_frame(target, frame, text, &value, &error))
        ck_abort_msg("%s: %s", text, error.message);
    return value;
}

static const char *show(Value value, ValueRadix radix) {
    buffer_clear(&shown);
    value_format(target, &value, radix, &shown);
    return buffer_text(&shown);
}

static void expect_true(const char *text) {
    ck_assert_msg(strcmp(show(evaluate(NULL, text), VALUE_DECIMAL), "1") == 0, "%s is false", text);
}

static void expect_failure(const Frame *frame, const char *text, const char *message) {
    Value value;
    ck_assert_msg(!expression_in_frame(target, frame, text, &value, &error), "%s works", text);
    ck_assert_contains(error.message, message);
}

START_TEST(c_expressions_follow_c) {
    static const char *const truths[] = {
        "list->next->next->value == -30 && (*list).value == 10 && list[1].value == 20",
        "s.a[2] == -3 && s . low == 5 && s.mid == -3 && s.wide == 300 && u.half[1] == 0x12",
        "s8 < 0 && u16 > 0 && u32 == 4000000000 && s64 == -5000000000",
        "u64 > 0 && u64 / 2 == 0x7fffffffffffffff && u64 >> 63 == 1 && u64 % 10 == 5",
        "list + 2 == &nodes[2] && 1 + list == list->next && &nodes[2] - list == 2",
        "list - &nodes[2] == -2 && list < list->next && list + 0x4000 == list",
        "(*row)[2] == 12 && grid[1][2] == 12 && **(grid + 1) == grid[1][0] && *&s16 == -300",
        "real == 0.1 && real * 10 == 1 && -real < 0 && 1 / 2.0 == .5 && real > 1e-3f && !-zero",
        "(yes ? real : 2) < 1 && (yes ? list : NULL)->value == 10 && yes == true",
        "i == -5 && c == 'x' && $i == I && $c == (bc & 255) && b[1] == 9 && b@(&s8) == 0xfe",
        "&face == \"face\" && &fade == 0xfade && w[&u16] == 65535 && hook == stop",
        "here.value == 77 && here.next->value == 10 && &here == raw && calls == 3",
        "nodes[2].next == NULL && text[1] == '\\n' && *text == 'A' && &*text == name",
    };
    for (size_t i = 0; i < COUNT_OF(truths); i++)
        expect_true(truths[i]);
    static const char *const mistakes[][2] = {
        {"s.nope", "column 3: no member is named 'nope'; there are low, mid, wide, a"},
        {"list.value", "write ->"},
        {"s->low", "write ."},
        {"s + 1", "not a number"},
        {"*s16", "expected a C pointer"},
        {"*raw", "void"},
        {"&s.mid", "bit field"},
        {"&(1)", "needs a C variable"},
        {"real & 1", "a float cannot"},
        {"list[real]", "float"},
        {"list + list", "cannot be added"},
        {"list - text", "different types"},
        {"real / 0", "division by zero"},
        {"list->", "name of a member"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_failure(NULL, mistakes[i][0], mistakes[i][1]);
    Address address = 0;
    ck_assert(expression_address(target, "s16", &address, &error));
    ck_assert_uint_eq(address, debuggee_symbol(target, "s16"));
    ck_assert(expression_address(target, "text", &address, &error));
    ck_assert(address_matches(address, debuggee_symbol(target, "name")));
}
END_TEST

START_TEST(values_are_shown_with_their_types) {
    static const char *const lines[][2] = {
        {"p s", "(struct {...}) {low = 5, mid = -3, wide = 300, a = {1, 2, -3}}\n"},
        {"p u8", "char) 65 'A'\n"},
        {"p real", "(float) 0.1\n"},
        {"p u64", "(unsigned long long) 18446744073709551615\n"},
        {"p name", "char [8]) \"A\\n\"\n"},
        {"p text", " <name> \"A\\n\"\n"},
        {"p row", "(int (*)[3]) 0x"},
        {"p &list", "(struct node **) 0x"},
        {"p hook", "(void (*)()) 0x"},
        {"p *hook", " <stop>\n"},
        {"p nodes[2]", "(struct node) {value = -30, next = 0x0000}\n"},
        {"p *list->next", " <nodes+8>}\n"},
        {"p big", ", ...}\n"},
        {"p s16 + 301", "1  0x01\n"},
        {"assign s.a[s8 == -2] = '='", "(int) 61\n"},
        {"assign hl = -1", "(word) 0xffff\n"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        console_expect_part(target, lines[i][0], lines[i][1]);
    console_expect_error(target, "assign s16 == 1", "expected PLACE = VALUE");
    ck_assert_str_eq(show(evaluate(NULL, "s16"), VALUE_HEX), "0xfed4");
    ck_assert_uint_lt(strlen(show(evaluate(NULL, "big"), VALUE_HEX)), 100);
    const DebugInfo *info = target_debug_info(target);
    ck_assert_str_eq(show(value_of_symbol(debug_info_find_symbol(info, "u")), VALUE_NATURAL),
                     "0x1234");
}
END_TEST

// Each child's expression must lead to that very child.
static size_t check_children(const char *text, int depth) {
    Value value = evaluate(NULL, text);
    size_t count = depth > 0 ? value_child_count(target, &value) : 0, total = count;
    for (size_t i = 0; i < count; i++) {
        Buffer path = {0};
        value_append_child_expression(target, &value, i, text, &path);
        Value child = value_child(target, &value, i, NULL);
        Value named = evaluate(NULL, buffer_text(&path));
        ck_assert_msg(child.address == named.address && child.type == named.type &&
                          child.bit_offset == named.bit_offset &&
                          child.registers[0] == named.registers[0],
                      "%s", buffer_text(&path));
        total += check_children(buffer_text(&path), depth - 1);
        buffer_free(&path);
    }
    return total;
}

START_TEST(children_have_expressions) {
    ck_assert_uint_eq(check_children("list", 10), 9);
    ck_assert_uint_eq(check_children("list + 1", 10), 6);
    ck_assert_uint_eq(check_children("&s", 10), 8);
    ck_assert_uint_eq(check_children("row", 10), 4);
    ck_assert_uint_eq(check_children("big", 10), 1000);
    ck_assert_uint_eq(check_children("bc", 10), 2);
    ck_assert_uint_eq(check_children("raw", 10), 0);
}
END_TEST

static bool assign(const Frame *frame, const char *place, const char *text) {
    Value value = evaluate(frame, place);
    return value_assign(target, frame, &value, text, &error);
}

START_TEST(random_assignments_change_only_their_place) {
    static const struct {
        const char *text;
        int64_t least, most;
    } places[] = {{"s.low", 0, 7},
                  {"s.mid", -8, 7},
                  {"s.wide", 0, 511},
                  {"s.a[0]", INT16_MIN, INT16_MAX},
                  {"s8", INT8_MIN, INT8_MAX},
                  {"u8", 0, UINT8_MAX},
                  {"s32", INT32_MIN, INT32_MAX},
                  {"u32", 0, UINT32_MAX},
                  {"i", INT16_MIN, INT16_MAX},
                  {"list->next->value", INT16_MIN, INT16_MAX},
                  {"yes", 0, 1},
                  {"cf", 0, 1},
                  {"zf", 0, 1}};
    int64_t held[COUNT_OF(places)];
    for (size_t i = 0; i < COUNT_OF(places); i++)
        ck_assert(expression_value(target, places[i].text, &held[i], &error));
    uint64_t seed = 1;
    Buffer text = {0};
    for (int round = 0; round < 2000; round++) {
        size_t to = test_random(&seed) % COUNT_OF(places);
        size_t left = test_random(&seed) % COUNT_OF(places);
        size_t right = test_random(&seed) % COUNT_OF(places);
        const int64_t edges[] = {places[to].least, 0, places[to].most};
        int64_t number = edges[test_random(&seed) % COUNT_OF(edges)];
        number += (int64_t)(test_random(&seed) % 5) - 2;
        buffer_clear(&text);
        buffer_printf(&text, "%s*3-%s/2+(%s<%s)+%" PRId64, places[left].text, places[right].text,
                      places[left].text, places[right].text,
                      number - (held[left] * 3 - held[right] / 2 + (held[left] < held[right])));
        bool fits = number >= places[to].least && number <= places[to].most;
        if (assign(NULL, places[to].text, buffer_text(&text)) != fits)
            ck_abort_msg("%s = %s", places[to].text, buffer_text(&text));
        held[to] = fits ? number : held[to];
        for (size_t i = 0; i < COUNT_OF(places); i++)
            if (!expression_value(target, places[i].text, &number, &error) || number != held[i])
                ck_abort_msg("%s is wrong after changing %s", places[i].text, places[to].text);
    }
    buffer_free(&text);
    ck_assert(assign(NULL, "real", "-3") && assign(NULL, "zero", "real / 2"));
    ck_assert(assign(NULL, "s8", "0xff") && assign(NULL, "s16", "real") &&
              assign(NULL, "raw", "name"));
    expect_true("zero == -1.5 && s8 == -1 && s16 == -3 && raw == text");
    ck_assert(!assign(NULL, "s16", "zero") && !assign(NULL, "s", "1") &&
              !assign(NULL, "s8 + 1", "1"));
    ck_assert(!assign(NULL, "u64", "s8") && !assign(NULL, "s64", "u64") &&
              !assign(NULL, "im", "3"));
    ck_assert(assign(NULL, "u64", "18446744073709551614") && assign(NULL, "s64", "-1"));
}
END_TEST

START_TEST(random_text_gives_a_value_or_a_message) {
    static const char *const pieces[] = {
        "list", "s",  "here",   "grid", "row", "hook", "raw", "real", "u64", "i", "1",
        "2.5",  "hl", "->next", ".mid", ".a",  "[1]",  "[",   "]",    "(",   ")", "*",
        "&",    "-",  "+",      "/",    "!",   "<",    "?",   ":",    "&&",  " "};
    uint64_t seed = 1;
    Buffer text = {0};
    unsigned values = 0;
    for (int round = 0; round < 50000; round++) {
        buffer_clear(&text);
        for (int i = 0; i <= round % 6; i++)
            buffer_append_text(&text, pieces[test_random(&seed) % COUNT_OF(pieces)]);
        Value value;
        error.message[0] = '\0';
        bool ok = expression_in_frame(target, NULL, buffer_text(&text), &value, &error);
        const char *result = ok ? show(value, VALUE_NATURAL) : error.message;
        if (*result == '\0' || strchr(result, '\n'))
            ck_abort_msg("%s gave '%s'", buffer_text(&text), result);
        values += ok;
    }
    ck_assert_uint_gt(values, 1000);
    buffer_free(&text);
}
END_TEST

START_TEST(frames_know_only_what_they_hold) {
    run_to("twice");
    Frame frames[2];
    ck_assert_uint_eq(backtrace_frames(target, frames, 2), 2);
    ck_assert_int_eq(evaluate(NULL, "n").place, VALUE_IN_REGISTERS);
    expect_true("n == -70000 && c == C");
    expect_failure(NULL, "&n", "'n' is in registers");
    ck_assert(assign(NULL, "n", "-100000") && assign(&frames[1], "i", "i - 1"));
    ck_assert_str_eq(show(evaluate(&frames[1], "i"), VALUE_NATURAL), "-6");
    expect_failure(&frames[1], "hl + 1", "'hl' is unavailable in an outer frame");
    expect_failure(&frames[1], "zf", "unavailable");
    ck_assert_int_eq(evaluate(&frames[1], "sp").number, frames[1].sp);
    ck_assert(!assign(&frames[1], "sp", "0"));
    Expression *kept = expression_compile_at(target, "1 / n", target_pc(target), &error);
    debuggee_run(target, RUN_OUT);
    int64_t number = 0;
    ck_assert(!expression_evaluate(kept, target, &number, &error));
    ck_assert_contains(error.message, "'n' is unavailable");
    expression_free(kept);
    debuggee_run(target, RUN_OUT);
    expect_true("s32 == -200000");
}
END_TEST

START_TEST(conditions_see_their_scope_and_outlive_a_reload) {
    Breakpoint breakpoint = {.accesses = ACCESS_EXECUTE, .length = 1};
    buffer_clear(&shown);
    buffer_printf(&shown, "p.c:%d", LOOP_BODY_LINE);
    ck_assert(expression_address(target, buffer_text(&shown), &breakpoint.address, &error));
    ck_assert(expression_condition_at(target, "i == list->value - 3 && real", breakpoint.address,
                                      &breakpoint.condition, &error));
    ck_assert_int_gt(breakpoint_add(target, breakpoint, &error), 0);
    Expression *kept = expression_compile(target, "list->value", &error);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    expect_true("i == 7");

    compile("int moves_the_rest[5]; ");
    ck_assert(target_reload(target, &shown, &error));
    int64_t number = 0;
    ck_assert(!expression_evaluate(kept, target, &number, &error));
    ck_assert_contains(error.message, "reloaded");
    expression_free(kept);
    ck_assert_int_eq(debuggee_run(target, RUN_CONTINUE), STOP_BREAKPOINT);
    expect_true("i == 7");
}
END_TEST

void add_tests(TCase *tests) {
    if (system("sdcc --version >/dev/null 2>&1") != 0) // NOLINT(cert-env33-c)
        skip_all_tests("sdcc is not installed");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, c_expressions_follow_c);
    tcase_add_test(tests, values_are_shown_with_their_types);
    tcase_add_test(tests, children_have_expressions);
    tcase_add_test(tests, random_assignments_change_only_their_place);
    tcase_add_test(tests, random_text_gives_a_value_or_a_message);
    tcase_add_test(tests, frames_know_only_what_they_hold);
    tcase_add_test(tests, conditions_see_their_scope_and_outlive_a_reload);
}
