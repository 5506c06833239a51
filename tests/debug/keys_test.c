#include "debug/keys.h"

#include "tests/support/test.h"

static bool can_type(uint8_t character) {
    return character != '`';
}

static const KeyName keys[] = {{.name = "shift", .is_modifier = true},
                               {.name = "ctrl", .is_modifier = true},
                               {.name = "stop"},
                               {.name = "down"}};
static const MachineType type = {
    .name = "toy", .keys = keys, .key_count = COUNT_OF(keys), .can_type = can_type};

// Each stroke is written as its action, its key in hexadecimal and its modifiers.
static const struct {
    const char *text, *strokes;
} good[] = {
    {"", ""},
    {"aB £", "T61/0 T42/0 T20/0 Ta3/0 "},
    {"\\n\\t\\\\\\{\\}}", "Ta/0 T9/0 T5c/0 T7b/0 T7d/0 T7d/0 "},
    {"\r\n\n\r", "Ta/0 Ta/0 Ta/0 "},
    {"{stop}{DOWN}{shift}", "T102/0 T103/0 T100/0 "},
    {"{Ctrl+C}{ ctrl + shift + down }", "T63/2 T103/3 "},
    {"{ctrl++}{ctrl+\\}}{+}", "T2b/2 T7d/2 T2b/0 "},
    {"{wait 0.5}{WAIT 2}{wait 0}{wait .29}", "P32/0 Pc8/0 P1d/0 "},
    {"{wait 700}", "Pffff/0 P1171/0 "},
    {"{hold shift}{hold a}{release shift}", "D100/0 D61/0 U100/0 "},
};

START_TEST(text_becomes_strokes) {
    KeyStrokes strokes = {0};
    Error error = {0};
    ck_assert_msg(keys_parse(&type, good[_i].text, &strokes, &error), "%s", error.message);
    Buffer shown = {0};
    for (size_t i = 0; i < strokes.count; i++)
        buffer_printf(&shown, "%c%x/%x ", "TDUP"[strokes.items[i].action], strokes.items[i].key,
                      strokes.items[i].modifiers);
    ck_assert_str_eq(buffer_text(&shown), good[_i].strokes);
    buffer_free(&shown);
    keys_free(&strokes);
}
END_TEST

static const struct {
    const char *text, *message;
} bad[] = {
    {"££{stpo}", "column 4: the toy has no key named 'stpo'; its key names are: shift, ctrl, stop"},
    {"{stop+c}", "column 2: the toy has no modifier named 'stop'"},
    {"a{stop", "column 2: '{' has no '}'"},
    {"{}", "no key named ''"},
    {"{ctrl+}", "column 7"},
    {"{stop down}", "column 7: expected '}'"},
    {"a\\q", "column 2: unknown escape"},
    {"a\\", "column 2: unknown escape"},
    {"a`", "column 2: the toy has no key for '`'"},
    {"€", "U+20AC"},
    {"\xa3", "0xa3 is not UTF-8"},
    {"{wait}", "wait takes"},
    {"{wait -1}", "wait takes"},
    {"{wait 1e3}", "wait takes"},
    {"{wait 3601}", "wait takes"},
};

START_TEST(a_mistake_is_placed_and_types_nothing) {
    KeyStrokes strokes = {0};
    Error error = {0};
    ck_assert(!keys_parse(&type, bad[_i].text, &strokes, &error));
    ck_assert_contains(error.message, bad[_i].message);
    ck_assert_uint_eq(strokes.count, 0);
    keys_free(&strokes);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, text_becomes_strokes, 0, COUNT_OF(good));
    tcase_add_loop_test(tests, a_mistake_is_placed_and_types_nothing, 0, COUNT_OF(bad));
}
