#include "machines/chips/font6x8.h"

#include "base/cp437.h"
#include "tests/support/test.h"

START_TEST(glyphs_fit_their_cells_and_differ) {
    for (int character = 1; character < 255; character++) {
        for (int row = 0; row < FONT_HEIGHT; row++)
            ck_assert_uint_le(font6x8_rows[character][row], FONT_ROW_MASK);
        for (int other = 1; other < character; other++)
            if (memcmp(font6x8_rows[character], font6x8_rows[other], FONT_HEIGHT) == 0)
                ck_abort_msg("%d looks like %d", character, other);
    }
    ck_assert_mem_eq(font6x8_rows[0], font6x8_rows[' '], FONT_HEIGHT);
    ck_assert_mem_eq(font6x8_rows[255], font6x8_rows[' '], FONT_HEIGHT);
}
END_TEST

START_TEST(attributes_thicken_underline_and_invert) {
    uint8_t rows[FONT_HEIGHT];
    font6x8_glyph('L', FONT_BOLD | FONT_UNDERLINE | FONT_INVERSE, rows);
    ck_assert_mem_eq(rows, "\017\017\017\017\017\017\000\000", FONT_HEIGHT);
}
END_TEST

START_TEST(every_styled_glyph_matches_exactly) {
    for (unsigned attributes = 0; attributes < FONT_STYLES; attributes++) {
        for (int character = 0; character < FONT_CHARACTERS; character++) {
            uint8_t rows[FONT_HEIGHT], redrawn[FONT_HEIGHT];
            font6x8_glyph(character, attributes, rows);
            FontMatch match = font6x8_match(rows);
            font6x8_glyph(match.character, match.attributes, redrawn);
            ck_assert_mem_eq(rows, redrawn, FONT_HEIGHT);
            ck_assert_int_eq(match.distance, 0);

            bool blank = character == 0 || character == 255 || (!attributes && character == 219) ||
                         (character == '_' && attributes & (FONT_UNDERLINE | FONT_BOLD));
            if (blank)
                ck_assert_int_eq(match.character, ' ');
            else if (!attributes || (character >= ' ' && character <= '~'))
                ck_assert_msg(match.character == character, "%d in style %u reads as %d", character,
                              attributes, match.character);
        }
    }
}
END_TEST

START_TEST(letters_of_other_fonts_find_their_nearest) {
    static const struct {
        char character;
        uint8_t rows[FONT_HEIGHT];
    } cases[] = {{'E', {076, 042, 040, 070, 040, 042, 076}},
                 {'T', {076, 052, 010, 010, 010, 010, 010}},
                 {'H', {021, 021, 021, 037, 021, 021, 021}},
                 {'o', {000, 000, 076, 042, 042, 042, 034}}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        uint8_t rows[FONT_HEIGHT];
        for (int row = 0; row < FONT_HEIGHT; row++)
            rows[row] = cases[i / 2].rows[row] ^ (i % 2 ? FONT_ROW_MASK : 0);
        FontMatch match = font6x8_match(rows);
        ck_assert_int_eq(match.character, cases[i / 2].character);
        ck_assert_int_eq(match.attributes, i % 2 ? FONT_INVERSE : 0);
        ck_assert_int_gt(match.distance, 0);
    }
}
END_TEST

static unsigned column_of(const uint8_t *rows, int column) {
    unsigned pixels = 0;
    for (int row = 0; row < FONT_HEIGHT; row++)
        pixels |= (rows[row] >> (FONT_WIDTH - 1 - column) & 1) << row;
    return pixels;
}

START_TEST(box_characters_join_up) {
    static const uint_least16_t grids[][3][4] = {{u"┌┬┐", u"├┼┤", u"└┴┘"},
                                                 {u"╔╦╗", u"╠╬╣", u"╚╩╝"},
                                                 {u"╒╤╕", u"╞╪╡", u"╘╧╛"},
                                                 {u"╓╥╖", u"╟╫╢", u"╙╨╜"}};
    static const uint_least16_t lines[][3] = {u"─│", u"═║", u"═│", u"─║"};
    for (size_t grid = 0; grid < COUNT_OF(grids); grid++) {
        uint8_t across, down, piece;
        ck_assert(cp437_from_unicode(lines[grid][0], &across));
        ck_assert(cp437_from_unicode(lines[grid][1], &down));
        for (int cell = 0; cell < 9; cell++) {
            int x = cell % 3, y = cell / 3;
            ck_assert(cp437_from_unicode(grids[grid][y][x], &piece));
            const uint8_t *rows = font6x8_rows[piece];
            ck_assert_uint_eq(rows[0], y > 0 ? font6x8_rows[down][7] : 0);
            ck_assert_uint_eq(rows[7], y < 2 ? font6x8_rows[down][0] : 0);
            ck_assert_uint_eq(column_of(rows, 0), x > 0 ? column_of(font6x8_rows[across], 5) : 0);
            ck_assert_uint_eq(column_of(rows, 5), x < 2 ? column_of(font6x8_rows[across], 0) : 0);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, glyphs_fit_their_cells_and_differ);
    tcase_add_test(tests, attributes_thicken_underline_and_invert);
    tcase_add_test(tests, every_styled_glyph_matches_exactly);
    tcase_add_test(tests, letters_of_other_fonts_find_their_nearest);
    tcase_add_test(tests, box_characters_join_up);
}
