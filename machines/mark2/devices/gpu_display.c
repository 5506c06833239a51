// The GPU's VGA output, as text and as a picture.
#include "base/cp437.h"
#include "machines/chips/font6x8.h"
#include "machines/mark2/devices/gpu.h"

enum { GLYPH_WIDTH = 8, GLYPH_HEIGHT = 12, FIRST_LATIN_1 = 0xA0 };
enum { FIRST_SYMBOL = 0x10, FIRST_BOX = 0x2500, LAST_BOX = 0x259F, MIDDLE_DOT = 0xB7 };

// Each colour is a pair of palette entries: the paper, then the ink.
static const uint32_t palette[GPU_COLOURS][2] = {
    {0x000000, 0xFFFFFF}, {0x000000, 0xFF0000}, {0x000000, 0x00FF00}, {0x000000, 0x0000FF},
    {0x000000, 0xFFFF00}, {0x000000, 0xFF00FF}, {0x000000, 0x00FFFF}, {0xFFFFFF, 0x000000},
};

// The lines and shades of the 8 x 12 modes, from FIRST_SYMBOL on.
static const uint_least16_t symbols[] = u"┬┴├┤┼≡▓║▒··▌·▄··";

static bool is_inverse(const Gpu *gpu, uint8_t cell) {
    return gpu->mode != GPU_32X15 && (cell & GPU_INVERSE);
}

static uint32_t code_point(const Gpu *gpu, uint8_t cell) {
    uint8_t glyph = is_inverse(gpu, cell) ? cell & ~GPU_INVERSE : cell;
    if ((glyph >= ' ' && glyph <= '~') || glyph >= FIRST_LATIN_1)
        return glyph;
    if (gpu->mode != GPU_32X15 && glyph >= FIRST_SYMBOL && glyph < ' ')
        return symbols[glyph - FIRST_SYMBOL];
    return MIDDLE_DOT;
}

void gpu_text(const Gpu *gpu, Buffer *utf8) {
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    const uint8_t *cells = gpu->screens[gpu->vga].cells;
    for (int row = 0; row < layout->rows; row++, cells += layout->columns) {
        int length = layout->columns;
        while (length > 0 && code_point(gpu, cells[length - 1]) == ' ')
            length--;
        for (int column = 0; column < length; column++)
            buffer_append_utf8(utf8, code_point(gpu, cells[column]));
        buffer_append_byte(utf8, '\n');
    }
}

// Stretches a 6 x 8 glyph to 8 x 12, with bit 7 on the left. The rows that are doubled seldom hold
// a horizontal stroke. Lines of boxes run on to the cell's edges, so that they join.
static void make_glyph(uint32_t character, uint8_t rows[GLYPH_HEIGHT]) {
    static const uint8_t source_rows[GLYPH_HEIGHT] = {0, 0, 1, 1, 2, 3, 4, 5, 5, 6, 7, 7};
    uint8_t index;
    if (!cp437_from_unicode(character, &index))
        index = '?';
    bool joins = character >= FIRST_BOX && character <= LAST_BOX;
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        unsigned bits = font6x8_rows[index][source_rows[y]];
        if (joins)
            rows[y] = bits >> (FONT_WIDTH - 1) << (GLYPH_WIDTH - 1) | bits << 1 | (bits & 1);
        else
            rows[y] = y == 0 || y == GLYPH_HEIGHT - 1 ? 0 : bits << 1;
    }
}

static void draw_cell(const Gpu *gpu, size_t cell, Picture *picture) {
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    const GpuScreen *screen = &gpu->screens[gpu->vga];
    uint8_t rows[GLYPH_HEIGHT];
    make_glyph(code_point(gpu, screen->cells[cell]), rows);
    int paper = gpu->mode == GPU_128X64 ? 0 : 2 * screen->colours[cell];
    bool inverse = is_inverse(gpu, screen->cells[cell]);
    size_t top = cell / layout->columns * layout->cell_height;
    size_t left = cell % layout->columns * layout->cell_width;
    for (int y = 0; y < layout->cell_height; y++) {
        uint8_t *pixels = &picture->pixels[(top + y) * picture->width + left];
        uint8_t bits = rows[y * GLYPH_HEIGHT / layout->cell_height];
        for (int x = 0; x < layout->cell_width; x++) {
            bool ink = bits >> (GLYPH_WIDTH - 1 - x * GLYPH_WIDTH / layout->cell_width) & 1;
            pixels[x] = paper + (ink != inverse);
        }
    }
}

bool gpu_picture(const Gpu *gpu, Picture *picture) {
    const GpuLayout *layout = &gpu_layouts[gpu->mode];
    if (!picture_init(picture, layout->columns * layout->cell_width,
                      layout->rows * layout->cell_height))
        return false;
    for (int entry = 0; entry < 2 * GPU_COLOURS; entry++)
        picture->palette[entry] = palette[entry / 2][entry % 2];
    for (size_t cell = 0; cell < (size_t)layout->columns * layout->rows; cell++)
        draw_cell(gpu, cell, picture);
    return true;
}
