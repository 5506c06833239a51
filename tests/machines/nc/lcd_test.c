#include "machines/chips/font6x8.h"
#include "tests/support/notepad.h"

static void start_idle(Notepad *notepad) {
    notepad_start(notepad, "", NULL);
    notepad_run(notepad, NC_TICK);
}

static void draw(Notepad *notepad, unsigned x, unsigned y, const uint8_t *rows, unsigned width,
                 unsigned height) {
    uint8_t *frame = nc_frame_buffer(notepad->machine);
    for (unsigned row = 0; row < height; row++)
        for (unsigned i = 0; i < width; i++)
            if (rows[row] >> (width - 1 - i) & 1)
                frame[(y + row) * NC_SCREEN_STRIDE + (x + i) / 8] |= 0x80 >> (x + i) % 8;
}

static void print(Notepad *notepad, unsigned column, unsigned row, const char *text,
                  unsigned attributes) {
    uint8_t rows[FONT_HEIGHT];
    for (; *text; text++, column++) {
        font6x8_glyph(*text, attributes, rows);
        draw(notepad, column * FONT_WIDTH, row * FONT_HEIGHT, rows, FONT_WIDTH, FONT_HEIGHT);
    }
}

START_TEST(the_picture_follows_the_display_port_and_not_the_mmu) {
    Notepad notepad;
    Picture picture;
    notepad_start(&notepad,
                  " ld a,0x80\n ld (0x5000),a\n ld a,1\n ld (0x5ffb),a\n ld a,0xff\n"
                  " ld (0x503c),a\n ld a,0x5f\n out (0),a\n xor a\n out (0x11),a",
                  NULL);
    notepad_run(&notepad, NC_TICK);
    ck_assert(nc100_type.screen_picture(notepad.machine, &picture));
    ck_assert(picture.width == 480 && picture.height == 64);
    for (int i = 0; i < 480 * 64; i++)
        if (picture.pixels[i] != (i == 0 || i == 480 * 64 - 1))
            ck_abort_msg("pixel %d is wrong", i);
    picture_free(&picture);
    notepad_free(&notepad);
}
END_TEST

START_TEST(text_is_read_in_every_style) {
    static const uint8_t noise[] = {0x38, 0x07, 0x38, 0x07, 0x07, 0x38, 0x07, 0x38};
    Notepad notepad;
    start_idle(&notepad);
    print(&notepad, 1, 0,
          "Hello, \x9C"
          "5 \xC9\xCD",
          _i);
    print(&notepad, 79, 2, "Z", _i);
    draw(&notepad, 0, 56, noise, FONT_WIDTH, FONT_HEIGHT);
    Buffer wanted = {0};
    buffer_printf(&wanted, "\n\n%80s\n\n\n\n\n▯\n", "Z");
    ck_assert_contains(notepad_screen(&notepad), _i ? " Hello, £5 " : " Hello, £5 ╔═\n");
    ck_assert_contains(notepad_screen(&notepad), buffer_text(&wanted));
    buffer_free(&wanted);
    notepad_free(&notepad);
}
END_TEST

// A font that looks like no other: each glyph spells out its own code.
static uint8_t strange_row(int character, unsigned row) {
    if (character == ' ' || character == '-' || character == '=')
        return (row == 1 && character == '=') || (row == 3 && character != ' ') ? 0x0E : 0;
    return row < 4 ? 8 | (character >> 2 * row & 3) << 1 : row == 4 ? 2 : 0;
}

static const struct {
    unsigned width, height, shift, top;
    bool in_rom;
    const char *screen;
} fonts[] = {
    {4, 6, 4, 0, false, "\n A>dir x=-1\n\n\n\n\n\n\n\n\n"},
    {4, 6, 4, 2, false, "\n A>dir x=-1\n\n\n\n\n\n\n\n\n"},
    {6, 8, 2, 0, true, "\n A>dir x=-1\n\n\n\n\n\n\n"},
    {8, 8, 0, 0, false, "\n A>dir x=-1\n\n\n\n\n\n\n"},
};

START_TEST(a_font_in_memory_is_found_and_read) {
    static const char text[] = " A>dir x=-1";
    unsigned width = fonts[_i].width, height = fonts[_i].height;
    Notepad notepad;
    start_idle(&notepad);
    uint8_t *table = (fonts[_i].in_rom ? nc_rom : nc_ram)(notepad.machine) + 0x5123;
    for (int character = ' '; character <= '~'; character++)
        for (unsigned row = 0; row < height; row++)
            *table++ = strange_row(character, row) << fonts[_i].shift;
    for (unsigned i = 0; text[i]; i++) {
        uint8_t rows[FONT_HEIGHT];
        for (unsigned row = 0; row < height; row++)
            rows[row] = strange_row(text[i], row) ^ (text[i] == 'd' ? 0xFF : 0);
        draw(&notepad, i * width, fonts[_i].top + height, rows, width, height);
    }
    ck_assert_str_eq(notepad_screen(&notepad), fonts[_i].screen);
    notepad_free(&notepad);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_picture_follows_the_display_port_and_not_the_mmu);
    tcase_add_loop_test(tests, text_is_read_in_every_style, 0, FONT_STYLES);
    tcase_add_loop_test(tests, a_font_in_memory_is_found_and_read, 0, COUNT_OF(fonts));
}
