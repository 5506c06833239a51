#include "machines/chips/font6x8.h"

#include <limits.h>
#include <string.h>

// A cell's rows as the bytes of one word, so that they are all styled or compared at once.
typedef uint64_t Cell;

static const Cell every_byte = 0x0101010101010101;
static const Cell all_pixels = 0x0101010101010101 * FONT_ROW_MASK;

// What counts against an inexact match, in pixels, beside the pixels that differ.
enum { ATTRIBUTE_COST = 2, SYMBOL_COST = 3, SHIFT_COST = 2 };

static const uint8_t plainest_first[FONT_STYLES] = {
    0,
    FONT_INVERSE,
    FONT_UNDERLINE,
    FONT_BOLD,
    FONT_INVERSE | FONT_UNDERLINE,
    FONT_INVERSE | FONT_BOLD,
    FONT_UNDERLINE | FONT_BOLD,
    FONT_INVERSE | FONT_UNDERLINE | FONT_BOLD,
};

static Cell pack(const uint8_t rows[FONT_HEIGHT]) {
    Cell cell;
    memcpy(&cell, rows, sizeof cell);
    return cell;
}

static Cell shift_right(Cell cell) {
    return cell >> 1 & all_pixels;
}

static Cell draw(uint8_t character, unsigned attributes) {
    static const uint8_t underline[FONT_HEIGHT] = {[FONT_HEIGHT - 1] = FONT_ROW_MASK};
    Cell cell = pack(font6x8_rows[character]);
    if (attributes & FONT_BOLD)
        cell |= shift_right(cell);
    if (attributes & FONT_UNDERLINE)
        cell |= pack(underline);
    return attributes & FONT_INVERSE ? cell ^ all_pixels : cell;
}

void font6x8_glyph(uint8_t character, unsigned attributes, uint8_t rows[FONT_HEIGHT]) {
    Cell cell = draw(character, attributes);
    memcpy(rows, &cell, sizeof cell);
}

// Adds neighbouring bits, then pairs, then nibbles; the product sums the bytes into the top one.
static int count_bits(uint64_t bits) {
    bits -= bits >> 1 & every_byte * 0x55;
    bits = (bits & every_byte * 0x33) + (bits >> 2 & every_byte * 0x33);
    bits = (bits + (bits >> 4)) & every_byte * 0x0F;
    return (int)(bits * every_byte >> 56);
}

static bool find_exact(Cell cell, int first, int last, FontMatch *match) {
    for (int style = 0; style < FONT_STYLES; style++) {
        for (int character = first; character <= last; character++) {
            if (draw(character, plainest_first[style]) == cell) {
                *match = (FontMatch){character, plainest_first[style], 0};
                return true;
            }
        }
    }
    return false;
}

// Other fonts often leave their gap on the left, so letters are also tried one pixel to the right.
static FontMatch find_nearest(Cell cell) {
    FontMatch best = {0};
    int best_cost = INT_MAX;
    for (int style = 0; style < FONT_STYLES; style++) {
        unsigned attributes = plainest_first[style];
        int style_cost = ATTRIBUTE_COST * count_bits(attributes);
        Cell upright = attributes & FONT_INVERSE ? cell ^ all_pixels : cell;
        for (int character = 0; character < FONT_CHARACTERS && style_cost < best_cost;
             character++) {
            Cell glyph = draw(character, attributes & ~FONT_INVERSE);
            int distance = count_bits(glyph ^ upright);
            int cost = distance + SYMBOL_COST;
            if (character >= ' ' && character <= '~') {
                int shifted_cost = count_bits(shift_right(glyph) ^ upright) + SHIFT_COST;
                cost = MIN(distance, shifted_cost);
            }
            if (cost + style_cost < best_cost) {
                best_cost = cost + style_cost;
                best = (FontMatch){character, attributes, distance};
            }
        }
    }
    return best;
}

FontMatch font6x8_match(const uint8_t rows[FONT_HEIGHT]) {
    Cell cell = pack(rows) & all_pixels;
    FontMatch match;
    if (find_exact(cell, ' ', '~', &match) || find_exact(cell, 0, FONT_CHARACTERS - 1, &match))
        return match;
    return find_nearest(cell);
}
