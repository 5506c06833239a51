// A 6x8 font for the PC character set (code page 437), and the way back from pixels to characters.
//
// A cell is eight rows from the top, each in the low six bits with bit 5 on the left. All glyphs
// differ, except that 0, 32 and 255 are blank.
#pragma once

#include "base/util.h"

enum { FONT_WIDTH = 6, FONT_HEIGHT = 8, FONT_CHARACTERS = 256, FONT_ROW_MASK = 0x3F };

enum { FONT_BOLD = 1, FONT_UNDERLINE = 2, FONT_INVERSE = 4, FONT_STYLES = 8 };

typedef struct FontMatch {
    uint8_t character;
    uint8_t attributes;
    uint8_t distance; // How many pixels differ: 0 for an exact match.
} FontMatch;

extern const uint8_t font6x8_rows[FONT_CHARACTERS][FONT_HEIGHT];

// `attributes` is 0 for the plain glyph, or any of FONT_BOLD, FONT_UNDERLINE and FONT_INVERSE.
void font6x8_glyph(uint8_t character, unsigned attributes, uint8_t rows[FONT_HEIGHT]);

// Finds the character and attributes that draw these rows or, for a cell in some other font, come
// nearest. Where several do, printable ASCII wins, and then the fewest attributes: a
// solid cell is an inverse space.
FontMatch font6x8_match(const uint8_t rows[FONT_HEIGHT]);
