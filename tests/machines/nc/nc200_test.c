// Where the NC200's board differs from the NC100's.
#include "tests/support/notepad.h"

static Notepad notepad;

static void start(const char *code) {
    notepad_start_as(&notepad, &nc200_type, code, NULL);
}

static void expect_after(uint64_t duration, const char *results) {
    notepad_run(&notepad, duration);
    ck_assert_str_eq(notepad_results(&notepad, (strlen(results) + 1) / 3), results);
}

static uint32_t paper_colour(void) {
    Picture picture;
    ck_assert(nc200_type.screen_picture(notepad.machine, &picture));
    ck_assert_int_eq(picture.height, 128);
    uint32_t colour = picture.palette[0];
    picture_free(&picture);
    return colour;
}

START_TEST(the_power_button_is_a_maskable_interrupt) {
    start(" inc (hl)\n inc hl\n ld a,0x10\n out (0x60),a\n ei\n halt\n"
          "irq: in a,(0x90)\n or 8\n call keep\n xor a\n out (0x70),a\nnmi: inc (hl)");
    expect_after(NC_TICK, "01 00 00");
    notepad_control(&notepad, "power", NULL);
    expect_after(NC_TICK, "01 ef 00");
    ck_assert_int_eq(notepad.machine->notice.kind, NOTICE_POWER_OFF);
    notepad_control(&notepad, "power", NULL);
    expect_after(NC_TICK, "02 ef 00");
    notepad_free(&notepad);
}
END_TEST

static const struct {
    const char *code, *status;
} sources[] = {
    {"ld a,0xbf\n out (0x30),a\n ld a,0xff\n out (0x30),a", "fe"},
    {"ld a,0xe6\n out (0x30),a\n ld a,0x4e\n out (0xc1),a\n ld a,0x36\n out (0xc1),a", "fb"},
    // A seek to cylinder 1.
    {"ld a,0xdf\n out (0x30),a\n ld a,0x0f\n out (0xe1),a\n xor a\n out (0xe1),a\n inc a\n"
     " out (0xe1),a",
     "df"},
};

START_TEST(each_source_has_its_own_interrupt_bit) {
    Buffer code = {0};
    buffer_printf(&code,
                  " ld a,0xf7\n out (0x60),a\n %s\n ei\n halt\n di\n halt\n"
                  "irq: in a,(0x90)\n or 8\n call keep",
                  sources[_i].code);
    start(buffer_text(&code));
    notepad_send(&notepad, "x");
    expect_after(NOTEPAD_SECOND, sources[_i].status);
    buffer_free(&code);
    notepad_free(&notepad);
}
END_TEST

static const struct {
    const char *control, *choice, *ports;
} faults[] = {
    {"card", "in", "10 00"},        {"card", "protected", "50 00"},
    {"card", "out", "90 00"},       {"battery", "low", "14 00"},
    {"lithium", "low", "30 00"},    {"card-battery", "low", "00 00"},
    {"voltage", "low", "00 00"},    {"printer", "busy", "10 01"},
    {"disk-power", "low", "11 00"}, {"disk", "protected", "10 00"},
};

START_TEST(the_status_ports_follow_the_controls) {
    start(" in a,(0xa0)\n call keep\n in a,(0x80)\n call keep");
    notepad_control(&notepad, "card", "in");
    notepad_control(&notepad, faults[_i].control, faults[_i].choice);
    expect_after(NC_TICK, faults[_i].ports);
    Buffer line = {0};
    buffer_printf(&line, "status.%s=%s\n", faults[_i].control, faults[_i].choice);
    ck_assert_contains(notepad_devices(&notepad), buffer_text(&line));
    buffer_free(&line);
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_keys_that_moved_are_in_their_own_places) {
    start("again: ld hl,0x8000\n ld bc,0x0ab0\nnext: in a,(c)\n call keep\n inc c\n djnz next\n"
          " jr again");
    for (const char *key = "456789=0"; *key; key++)
        notepad_key(&notepad, *key, 0, KEY_DOWN);
    expect_after(NOTEPAD_SECOND, "04 80 50 00 03 00 00 02 00 02");
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_screen_starts_on_a_multiple_of_8k) {
    start(" ld a,0x7f\n out (0),a");
    notepad_run(&notepad, NC_TICK);
    ck_assert_contains(notepad_devices(&notepad), "lcd.start=0x2000 in ram 1\n");
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_backlight_colours_the_picture) {
    start(" ld a,3\n out (0x70),a");
    uint32_t unlit = paper_colour();
    ck_assert_contains(notepad_devices(&notepad), "lcd.backlight=off\n");
    notepad_run(&notepad, NC_TICK);
    ck_assert_contains(notepad_devices(&notepad), "lcd.backlight=on\n");
    ck_assert_uint_ne(paper_colour(), unlit);
    nc_out(notepad.machine, NC_PORT_POWER, _i ? 7 : 2);
    ck_assert_uint_eq(paper_colour(), unlit);
    notepad_free(&notepad);
}
END_TEST

START_TEST(the_clock_counts_in_binary_from_1990) {
    start("again: ld hl,0x8000\n ld b,0\nnext: ld a,b\n out (0xde),a\n in a,(0xd1)\n call keep\n"
          " inc b\n ld a,b\n cp 10\n jr nz,next\n jr again");
    expect_after(NC_TICK, "3a 00 3b 00 17 00 05 1f 0c 02");
    expect_after(2ULL * NOTEPAD_SECOND, "00 00 00 00 00 00 06 01 01 03");
    ck_assert_int_eq(nc_clock_date(notepad.machine).year, 1993);
    nc_clock_set_date(notepad.machine, &(DateTime){2001, 2, 3, 4, 5, 6});
    expect_after(NC_TICK, "06 00 05 00 04 00 07 03 02 0b");
    ck_assert_contains(notepad_devices(&notepad), "rtc.time=2001-02-03 04:05:06\n");
    notepad_free(&notepad);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_power_button_is_a_maskable_interrupt);
    tcase_add_loop_test(tests, each_source_has_its_own_interrupt_bit, 0, COUNT_OF(sources));
    tcase_add_loop_test(tests, the_status_ports_follow_the_controls, 0, COUNT_OF(faults));
    tcase_add_test(tests, the_keys_that_moved_are_in_their_own_places);
    tcase_add_test(tests, the_screen_starts_on_a_multiple_of_8k);
    tcase_add_loop_test(tests, the_backlight_colours_the_picture, 0, 2);
    tcase_add_test(tests, the_clock_counts_in_binary_from_1990);
}
