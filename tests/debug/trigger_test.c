#include "debug/trigger.h"

#include "tests/support/debuggee.h"
#include "tests/support/test.h"

enum { ROUNDS = 9 };

// A counts from 1 to ROUNDS at `mark`.
static const char PROGRAM[] = "start: ld hl,0x1234\n xor a\n ld b,9\n"
                              "loop: inc a\nmark: nop\nnext: djnz loop\ndone: jr done\n";

static Target *target;
static Client client;
static Buffer seen; // The log, and the value of A at each stop.

static void note_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    ck_assert_int_eq(channel, CHANNEL_LOG);
    buffer_append(context, bytes, size);
}

static void open_target(void) {
    client = (Client){.context = &seen, .output = note_output};
    target = debuggee_open("z80", PROGRAM, &client);
    debuggee_break(target, "done", ACCESS_EXECUTE);
}

static void close_target(void) {
    target_close(target);
    buffer_free(&seen);
}

static void add(const char *label, Trigger trigger, uint64_t *hits) {
    Error error;
    Breakpoint breakpoint = {
        .accesses = ACCESS_EXECUTE, .address = debuggee_symbol(target, label), .length = 1};
    ck_assert_msg(
        trigger_compile(target, &trigger, breakpoint.address, hits, &breakpoint.condition, &error),
        "%s", error.message);
    ck_assert_int_gt(breakpoint_add(target, breakpoint, &error), 0);
}

static const char *run_to_end(void) {
    while (debuggee_run(target, RUN_CONTINUE) == STOP_BREAKPOINT &&
           target_pc(target) != debuggee_symbol(target, "done"))
        buffer_printf(&seen, "%u", debuggee_register(target, "a"));
    return buffer_text(&seen);
}

static const struct {
    Trigger trigger;
    const char *seen;
} runs[] = {
    {{NULL, NULL, NULL}, "123456789"},
    {{" ", " ", ""}, "123456789"},
    {{"a > 6", NULL, NULL}, "789"},
    {{NULL, "5", NULL}, "5"},
    {{NULL, " == 0x5 ", NULL}, "5"},
    {{NULL, "=5", NULL}, "5"},
    {{NULL, "!= 5", NULL}, "12346789"},
    {{NULL, ">= 7", NULL}, "789"},
    {{NULL, ">7", NULL}, "89"},
    {{NULL, "< 3", NULL}, "12"},
    {{NULL, "<= 3", NULL}, "123"},
    {{NULL, "% 3", NULL}, "369"},
    {{NULL, "%10", NULL}, ""},
    {{"a & 1", "% 2", NULL}, "37"},
    {{"a < 3", NULL, "a={a}"}, "a=1\na=2\n"},
    {{NULL, "2", "{a:x} {hl:X} {-a:x} {-a} {b}{b}."}, "0x02 0x1234 -0x02 -2 88.\n"},
    {{NULL, "1", "{{a}} {{{a}}} } 100%s {'}'} {a ? 3 : 4}"}, "{a} {1} } 100%s 125 3\n"},
    {{NULL, "1", "{1 / (a - 1)}"}, "<division by zero>\n"},
    {{"0 / (a - 4)", NULL, NULL}, "The condition '0 / (a - 4)' failed: division by zero.\n4"},
    {{"0 / (a - 4)", NULL, "x"}, "The condition '0 / (a - 4)' failed: division by zero.\n"},
};

START_TEST(stops_and_logs_as_asked) {
    add("mark", runs[_i].trigger, NULL);
    ck_assert_str_eq(run_to_end(), runs[_i].seen);
}
END_TEST

START_TEST(shares_a_count) {
    uint64_t hits = 0;
    add("mark", (Trigger){.hit_condition = "% 5"}, &hits);
    add("next", (Trigger){.hit_condition = "% 5"}, &hits);
    ck_assert_str_eq(run_to_end(), "358");
    ck_assert_uint_eq(hits, ROUNDS + ROUNDS);
}
END_TEST

static const struct {
    Trigger trigger;
    const char *message;
} mistakes[] = {
    {{"a == nowhere", NULL, NULL}, "in the condition 'a == nowhere': column 6"},
    {{"a", "often", NULL}, "in the hit count 'often': column 1"},
    {{NULL, ">= 5 x", NULL}, "column 6"},
    {{NULL, ">=", NULL}, "column 3"},
    {{NULL, "-1", NULL}, "column 1"},
    {{NULL, "% 0", NULL}, "never met"},
    {{NULL, "0", NULL}, "never met"},
    {{NULL, "< 1", NULL}, "never met"},
    {{"a", "1", "{a} {b"}, "at column 5 of the log message: this '{' has no '}'"},
    {{NULL, NULL, "\u00e9 {a +}"}, "at column 3 of the log message: in 'a +': column 4"},
    {{NULL, NULL, "{}"}, "at column 1 of the log message"},
    {{NULL, NULL, "{:x}"}, "at column 1 of the log message"},
};

START_TEST(says_what_is_wrong) {
    Condition condition;
    Error error;
    ck_assert(!trigger_compile(target, &mistakes[_i].trigger, 0, NULL, &condition, &error));
    ck_assert_contains(error.message, mistakes[_i].message);
}
END_TEST

START_TEST(any_text_with_doubled_braces_is_logged_as_it_is) {
    static const char letters[] = "{}{}'a:x% ";
    uint64_t seed = 1;
    for (int round = 0; round < 500; round++) {
        Buffer plain = {0}, escaped = {0}, log = {0};
        for (uint32_t left = 1 + test_random(&seed) % 12; left > 0; left--) {
            char letter = letters[test_random(&seed) % strlen(letters)];
            buffer_append_byte(&plain, letter);
            buffer_append_byte(&escaped, letter);
            if (letter == '{' || letter == '}')
                buffer_append_byte(&escaped, letter);
        }
        buffer_append_byte(&plain, '\n');
        Condition condition;
        Error error;
        Trigger trigger = {.log_message = buffer_text(&escaped)};
        ck_assert(trigger_compile(target, &trigger, 0, NULL, &condition, &error));
        ck_assert(!condition.holds(condition.context, target, &log));
        ck_assert_str_eq(buffer_text(&log), buffer_text(&plain));
        condition.release(condition.context);
        buffer_free(&plain);
        buffer_free(&escaped);
        buffer_free(&log);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, open_target, close_target);
    tcase_add_loop_test(tests, stops_and_logs_as_asked, 0, COUNT_OF(runs));
    tcase_add_test(tests, shares_a_count);
    tcase_add_loop_test(tests, says_what_is_wrong, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, any_text_with_doubled_braces_is_logged_as_it_is);
}
