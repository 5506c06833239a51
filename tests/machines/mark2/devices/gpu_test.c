#include "machines/mark2/devices/gpu.h"

#include "tests/support/test.h"

static Gpu gpu;

static void start(GpuMode mode) {
    gpu_init(&gpu);
    gpu_write_command(&gpu, GPU_MODE | GPU_SET | mode);
}

static void print(const char *text) {
    for (; *text; text++)
        gpu_write_data(&gpu, *text);
}

static void move(uint8_t column, uint8_t row) {
    const uint8_t commands[] = {GPU_COLUMN | GPU_SET, column, GPU_ROW | GPU_SET, row};
    for (size_t at = 0; at < sizeof commands; at++)
        gpu_write_command(&gpu, commands[at]);
}

static uint8_t query(uint8_t command) {
    gpu_write_command(&gpu, command);
    return gpu_read_reply(&gpu);
}

static void assert_text(const char *expected) {
    Buffer text = {0};
    gpu_text(&gpu, &text);
    while (text.size > 0 && text.bytes[text.size - 1] == '\n')
        buffer_truncate(&text, text.size - 1);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

static int count_pixels(uint32_t colour) {
    Picture picture;
    ck_assert(gpu_picture(&gpu, &picture));
    int count = 0;
    for (int at = 0; at < picture.width * picture.height; at++)
        count += picture.palette[picture.pixels[at]] == colour;
    picture_free(&picture);
    return count;
}

START_TEST(starts_as_the_firmware_does) {
    gpu_init(&gpu);
    ck_assert_int_eq(query(GPU_MODE), GPU_128X64);
    ck_assert_int_eq(query(GPU_HIGHEST_MODE), 2);
    gpu_write_command(&gpu, GPU_SELECT | 1);
    gpu_write_command(&gpu, GPU_COLOUR | GPU_SET | 1);
    print("\xA0");
    ck_assert_int_eq(query(GPU_COLOUR), 1);
    ck_assert_int_eq(count_pixels(0xFFFFFF), 96);
}
END_TEST

START_TEST(obeys_control_codes) {
    gpu_init(&gpu);
    print("\bab\bc\x01\td\r\n1234\t\xC5\x14\x7F");
    assert_text("ac  d\n\n1234    E┼·");
    move(8, 2);
    ck_assert_int_eq(gpu_read_data(&gpu), 0xC5);
    ck_assert_int_eq(query(GPU_COLUMN), 8);
    ck_assert_int_eq(query(GPU_ROW), 2);
}
END_TEST

START_TEST(wraps_and_scrolls) {
    static const int sizes[][4] = {{32, 15, 512, 480}, {80, 40, 640, 480}, {128, 64, 1024, 768}};
    const int *size = sizes[_i];
    start(_i);
    print("lost\nkept");
    move(size[0] - 1, size[1] - 1);
    print("x");
    ck_assert_int_eq(query(GPU_COLUMN), 0);
    ck_assert_int_eq(query(GPU_ROW), size[1] - 1);
    move(size[0] - 1, size[1] - 2);
    ck_assert_int_eq(gpu_read_data(&gpu), 'x');
    print(" ");
    assert_text("kept");
    ck_assert_int_gt(count_pixels(0xFFFFFF), 0);
    gpu_write_command(&gpu, GPU_CLEAR);
    ck_assert_int_eq(count_pixels(0), (intmax_t)size[2] * size[3]);
}
END_TEST

START_TEST(keeps_four_screens) {
    start(GPU_32X15);
    print("first");
    gpu_write_command(&gpu, GPU_SELECT | 3);
    gpu_write_command(&gpu, GPU_SELECT | 4);
    print("\xA3");
    gpu_write_command(&gpu, GPU_VIEW | GPU_SET | 3);
    assert_text("first");
    gpu_write_command(&gpu, GPU_VIEW | 3);
    assert_text("£");
    gpu_write_command(&gpu, GPU_RESET);
    assert_text("");
    ck_assert_int_eq(query(GPU_MODE), GPU_32X15);
}
END_TEST

START_TEST(colours_a_cell_or_a_row) {
    start(_i);
    print("A");
    gpu_write_command(&gpu, GPU_COLOUR | GPU_SET | 2);
    print("B");
    ck_assert_int_gt(count_pixels(0x00FF00), 0);
    ck_assert_int_eq(count_pixels(0xFFFFFF) > 0, _i == GPU_32X15);
}
END_TEST

START_TEST(a_cursor_off_the_screen_spoils_nothing) {
    start(_i);
    move(200, 200);
    print("x");
    assert_text("");
    ck_assert_int_eq(query(GPU_ROW), gpu_layouts[_i].rows - 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, starts_as_the_firmware_does);
    tcase_add_test(tests, obeys_control_codes);
    tcase_add_loop_test(tests, wraps_and_scrolls, 0, GPU_MODES);
    tcase_add_test(tests, keeps_four_screens);
    tcase_add_loop_test(tests, colours_a_cell_or_a_row, 0, GPU_128X64);
    tcase_add_loop_test(tests, a_cursor_off_the_screen_spoils_nothing, 0, GPU_MODES);
}
