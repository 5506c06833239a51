#include "debug/screenshot.h"

#include <png.h>

#include "tests/support/test.h"

enum { WIDTH = 37, HEIGHT = 11 };

static uint32_t colour(unsigned index) {
    return (index * 0x010305 + 0x102030) & 0xFFFFFF;
}

// The board is the number of colours to use.
static bool draw(const Machine *machine, Picture *picture) {
    ck_assert(picture_init(picture, WIDTH, HEIGHT));
    for (unsigned i = 0; i < COUNT_OF(picture->palette); i++)
        picture->palette[i] = colour(i);
    for (unsigned i = 0; i < WIDTH * HEIGHT; i++)
        picture->pixels[i] = i % *(const unsigned *)machine->board;
    return true;
}

START_TEST(every_pixel_reads_back) {
    unsigned colours = 1U << _i;
    MachineType type = {.screen_picture = draw};
    Machine machine = {.type = &type, .board = &colours};
    const char *path = scratch_text("screen.png", "older");
    Error error = {0};
    ck_assert_msg(screenshot_save(&machine, path, &error), "%s", error.message);

    png_image image = {.version = PNG_IMAGE_VERSION};
    ck_assert(png_image_begin_read_from_file(&image, path));
    ck_assert(image.format & PNG_FORMAT_FLAG_COLORMAP);
    ck_assert(image.width == WIDTH && image.height == HEIGHT);
    uint8_t rgb[WIDTH * HEIGHT][3];
    image.format = PNG_FORMAT_RGB;
    ck_assert(png_image_finish_read(&image, NULL, rgb, 0, NULL));
    for (unsigned i = 0; i < WIDTH * HEIGHT; i++)
        ck_assert_uint_eq(rgb[i][0] << 16 | rgb[i][1] << 8 | rgb[i][2], colour(i % colours));
}
END_TEST

START_TEST(a_machine_with_no_screen_says_so) {
    MachineType type = {.name = "toy"};
    Machine machine = {.type = &type};
    Buffer png = {0};
    Error error;
    ck_assert(!screenshot_encode(&machine, &png, &error));
    ck_assert_contains(error.message, "toy machine has no screen");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_pixel_reads_back, 0, 9);
    tcase_add_test(tests, a_machine_with_no_screen_says_so);
}
