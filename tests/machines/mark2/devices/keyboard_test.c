#include "machines/mark2/devices/keyboard.h"

#include "tests/support/test.h"

enum { RAW = 0xC0, ORDINARY_RELEASES = 0xD1, NO_CONTROL_RELEASES = 0xE0, LOCKS = 0xF0 };
enum { SHIFT = 1, CTRL = 2 };

static Keyboard keyboard;

static uint16_t named(const char *name) {
    int entry = 0;
    while (entry < KEYBOARD_KEY_COUNT && strcmp(keyboard_keys[entry].name, name) != 0)
        entry++;
    ck_assert_int_lt(entry, KEYBOARD_KEY_COUNT);
    return KEY_NAMED + entry;
}

static void expect(KeyStroke stroke, const char *expected) {
    Buffer bytes = {0};
    keyboard_stroke(&keyboard, stroke);
    while (keyboard_interrupt(&keyboard))
        buffer_append_byte(&bytes, keyboard_read(&keyboard));
    ck_assert_str_eq(buffer_text(&bytes), expected);
    buffer_free(&bytes);
}

static void tap(uint16_t key, const char *expected) {
    expect((KeyStroke){.key = key}, expected);
}

START_TEST(characters_arrive_as_typed) {
    keyboard_init(&keyboard);
    keyboard_write(&keyboard, LOCKS | _i);
    for (int character = ' '; character <= 0x7F; character++) {
        ck_assert(keyboard_can_type(character));
        tap(character, (char[]){(char)character, 0});
    }
    tap(0xA3, "\xA3");
    tap(0xAC, "\xB0");
    tap('\n', "\n");
    ck_assert(!keyboard_can_type(0) && !keyboard_can_type(0x81) && !keyboard_can_type(0xE9));
}
END_TEST

START_TEST(releases_follow_their_switches) {
    keyboard_init(&keyboard);
    tap(named("delete"), "\x7F");
    tap(named("f10"), "\x8A\xF0\x8A");
    tap(named("break"), "\x8F");
    expect((KeyStroke){'z', CTRL, KEY_TAP}, "\x94z\xF0\x94");
    keyboard_write(&keyboard, NO_CONTROL_RELEASES);
    keyboard_write(&keyboard, ORDINARY_RELEASES);
    tap(named("wake"), "\xBC");
    tap('z', "z\xF0z");
}
END_TEST

START_TEST(shift_and_locks_are_remembered) {
    keyboard_init(&keyboard);
    keyboard_write(&keyboard, NO_CONTROL_RELEASES);
    expect((KeyStroke){named("shift"), 0, KEY_DOWN}, "\x92");
    expect((KeyStroke){'2', SHIFT, KEY_TAP}, "\"");
    tap('z', "Z");
    expect((KeyStroke){named("shift"), 0, KEY_UP}, "");
    tap('z', "z");
    tap(named("pad4"), "4");
    tap(named("num"), "\x90");
    tap(named("pad4"), "\xA4");
    tap(named("pad5"), "");
}
END_TEST

START_TEST(raw_mode_sends_set_2) {
    keyboard_init(&keyboard);
    keyboard_write(&keyboard, RAW);
    tap('a', "\x1C\xF0\x1C");
    tap('A', "\x12\x1C\xF0\x1C\xF0\x12");
    tap(named("up"), "\xE0\x75\xE0\xF0\x75");
    tap(named("f7"), "\x7F\xF0\x7F");
    tap(named("break"), "\x8F");
    tap(named("caps"), "\x58\xF0\x58");
    tap('A', "\x1C\xF0\x1C");
}
END_TEST

START_TEST(the_fifo_keeps_order_and_repeats_when_empty) {
    keyboard_init(&keyboard);
    for (int round = 0; round < 3; round++) {
        for (int at = 0; at < 200; at++)
            keyboard_stroke(&keyboard, (KeyStroke){.key = 'a' + at % 26});
        ck_assert(!keyboard_wants_stroke(&keyboard));
        for (int at = 0; at < 200; at++)
            ck_assert_int_eq(keyboard_read(&keyboard), 'a' + at % 26);
        ck_assert(keyboard_wants_stroke(&keyboard));
        ck_assert_int_eq(keyboard_read(&keyboard), 'r');
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, characters_arrive_as_typed, 0, 8);
    tcase_add_test(tests, releases_follow_their_switches);
    tcase_add_test(tests, shift_and_locks_are_remembered);
    tcase_add_test(tests, raw_mode_sends_set_2);
    tcase_add_test(tests, the_fifo_keeps_order_and_repeats_when_empty);
}
