#include "tests/support/notepad.h"

// Keeps the row, the new bits and row 0 each time that keys go down outside row 0. The gap between
// scans is the test's to fill.
static const char scanner[] =
    "scan: ld de,0x9000\n ld c,0xb1\n in a,(0xb0)\n ld (0x9100),a\n"
    "row: in b,(c)\n ld a,(de)\n cpl\n and b\n jr z,same\n"
    " ld (hl),c\n inc hl\n call keep\n ld a,(0x9100)\n call keep\n"
    "same: ld a,b\n ld (de),a\n inc de\n inc c\n ld a,c\n cp 0xba\n jr nz,row\n%s\n jr scan";

static const char *const gaps[] = {
    "",
    "tick: in a,(0x90)\n and 8\n jr nz,tick",
    " ld bc,20000\nslow: dec bc\n ld a,b\n or c\n jr nz,slow",
};

static void start_scanner(Notepad *notepad, const char *before, const char *gap) {
    Buffer code = {0};
    buffer_append_text(&code, before);
    buffer_printf(&code, scanner, gap);
    notepad_start(notepad, buffer_text(&code), NULL);
    buffer_free(&code);
}

START_TEST(no_tap_is_lost_or_doubled_however_the_program_scans) {
    Notepad notepad;
    // One look at the keys, as at power-on, and then a long time with none.
    start_scanner(&notepad, " in a,(0xb4)\n ld bc,0\nlate: dec bc\n ld a,b\n or c\n jr nz,late\n",
                  gaps[_i]);
    for (const char *text = "aaA\xA3 "; *text; text++)
        notepad_key(&notepad, (uint8_t)*text, 0, KEY_TAP);
    notepad_key(&notepad, NC_KEY_STOP, 0, KEY_TAP);
    notepad_key(&notepad, 'x', 1 << (NC_KEY_FUNCTION - KEY_NAMED), KEY_TAP);
    notepad_run(&notepad, 6ULL * NOTEPAD_SECOND);
    ck_assert_str_eq(notepad_results(&notepad, 25), "b4 10 00 b4 10 00 b4 10 01 b3 01 01 b1 08 00 "
                                                    "b1 04 00 b1 01 00 b4 08 00 00");
    ck_assert(!nc_keyboard_busy(notepad.machine));
    ck_assert_contains(notepad_devices(&notepad), "keyboard.down=none\n");
    notepad_free(&notepad);
}
END_TEST

START_TEST(keys_stay_down_until_they_are_let_up) {
    Notepad notepad;
    start_scanner(&notepad, "", "");
    notepad_key(&notepad, NC_KEY_LEFT, 0, KEY_DOWN);
    notepad_key(&notepad, '!', 0, KEY_DOWN);
    notepad_run(&notepad, NOTEPAD_SECOND);
    ck_assert_contains(notepad_devices(&notepad), "keyboard.down=shift left 1\n");
    notepad_key(&notepad, '1', 0, KEY_UP);
    notepad_run(&notepad, NOTEPAD_SECOND);
    ck_assert_contains(notepad_devices(&notepad), "keyboard.down=left\n");
    notepad_free(&notepad);
}
END_TEST

START_TEST(a_pause_holds_back_the_next_key) {
    Notepad notepad;
    start_scanner(&notepad, "", "");
    notepad_key(&notepad, 50, 0, KEY_PAUSE);
    notepad_key(&notepad, 'q', 0, KEY_TAP);
    notepad_run(&notepad, 50 * NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 2), "00 00");
    notepad_run(&notepad, 10 * NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 2), "b3 04");
    notepad_free(&notepad);
}
END_TEST

START_TEST(keys_can_be_held_for_power_on) {
    Notepad notepad;
    notepad_start(&notepad, " in a,(0xb1)\n ld (hl),a\n xor a\n out (0x70),a", NULL);
    notepad_run(&notepad, NC_TICK);
    notepad_key(&notepad, NC_KEY_FUNCTION, 0, KEY_DOWN);
    notepad_key(&notepad, NC_KEY_STOP, 0, KEY_DOWN);
    notepad_key(&notepad, ' ', 0, KEY_TAP);
    notepad_control(&notepad, "power", NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert_str_eq(notepad_results(&notepad, 1), "05");
    notepad_free(&notepad);
}
END_TEST

START_TEST(every_character_and_name_has_a_key) {
    NcKeyPosition position;
    for (int character = ' '; character <= '~'; character++)
        ck_assert_int_eq(nc100_type.can_type(character), character != '`');
    ck_assert(nc100_type.can_type('\n') && !nc100_type.can_type(0) && !nc100_type.can_type(0xE9));
    for (size_t i = 0; i < nc100_type.key_count; i++)
        ck_assert(nc_key_find(&nc_models[NC_MODEL_100], KEY_NAMED + i, &position));
    ck_assert_str_eq(nc100_type.keys[NC_KEY_STOP - KEY_NAMED].name, "stop");
    ck_assert_str_eq(nc100_type.keys[NC_KEY_SPACE - KEY_NAMED].name, "space");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_tap_is_lost_or_doubled_however_the_program_scans, 0,
                        COUNT_OF(gaps));
    tcase_add_test(tests, keys_stay_down_until_they_are_let_up);
    tcase_add_test(tests, a_pause_holds_back_the_next_key);
    tcase_add_test(tests, keys_can_be_held_for_power_on);
    tcase_add_test(tests, every_character_and_name_has_a_key);
}
