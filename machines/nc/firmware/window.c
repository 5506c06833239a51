#include "machines/nc/firmware/window.h"

#include <string.h>

#include "machines/chips/font6x8.h"
#include "machines/nc/firmware/variables.h"

enum {
    COLUMNS = NC_SCREEN_WIDTH / FONT_WIDTH,
    ROW_BYTES = FONT_HEIGHT * NC_SCREEN_STRIDE,
    VIDEO_END = 0x10000, // In physical RAM.
    CELL_T_STATES = 500,
    MOVE_T_STATES_PER_CELL = 126, // Six bytes by LDIR.
};

static unsigned screen_rows(const Machine *machine) {
    return nc_model(machine)->screen_height / FONT_HEIGHT;
}

static unsigned video_start(const Machine *machine) {
    return VIDEO_END - screen_rows(machine) * ROW_BYTES;
}

static uint8_t *screen_row(const Machine *machine, unsigned row) {
    return nc_ram(machine) + video_start(machine) + row * ROW_BYTES;
}

// Pixels from `left` up to `right`, where they fall in this byte of a line.
static uint8_t pixel_mask(unsigned byte, unsigned left, unsigned right) {
    unsigned from = MAX(left, byte * 8) - byte * 8;
    unsigned to = MIN(right - byte * 8, 8);
    return (UINT8_MAX >> from) & ~(UINT8_MAX >> to);
}

// Replaces a cell's pixels or, with `invert`, flips those that are set in `rows`.
static void draw_cell(Machine *machine, unsigned column, unsigned row,
                      const uint8_t rows[FONT_HEIGHT], bool invert) {
    unsigned x = column * FONT_WIDTH;
    unsigned shift = 16 - FONT_WIDTH - x % 8;
    uint16_t kept = invert ? UINT16_MAX : ~(FONT_ROW_MASK << shift);
    uint8_t *at = screen_row(machine, row) + x / 8;
    for (unsigned line = 0; line < FONT_HEIGHT; line++, at += NC_SCREEN_STRIDE) {
        uint16_t pixels = (make_pair(at[0], at[1]) & kept) ^ rows[line] << shift;
        at[0] = high_byte(pixels);
        at[1] = low_byte(pixels);
    }
}

// Moves the window's contents up, and blanks the rows left behind.
static void shift_up(Machine *machine, NcWindow window, unsigned rows) {
    unsigned left = window.left * FONT_WIDTH;
    unsigned right = left + window.width * FONT_WIDTH;
    unsigned kept_lines = (window.height - rows) * FONT_HEIGHT;
    for (unsigned byte = left / 8; byte * 8 < right; byte++) {
        uint8_t mask = pixel_mask(byte, left, right);
        uint8_t *at = screen_row(machine, window.top) + byte;
        for (unsigned line = 0; line < window.height * FONT_HEIGHT; line++, at += NC_SCREEN_STRIDE)
            *at = (*at & ~mask) | (line < kept_lines ? at[rows * ROW_BYTES] & mask : 0);
    }
    nc_charge(machine, window.width * window.height * MOVE_T_STATES_PER_CELL);
}

static unsigned get_at_most(const Machine *machine, NcVariable variable, unsigned most) {
    unsigned value = nc_get(machine, variable);
    return MIN(value, most);
}

NcWindow nc_window(const Machine *machine) {
    NcWindow window;
    unsigned last_row = screen_rows(machine) - 1;
    window.left = get_at_most(machine, NC_VAR_D_WINLEFT, COLUMNS - 1);
    window.top = get_at_most(machine, NC_VAR_D_WINTOP, last_row);
    window.width = get_at_most(machine, NC_VAR_D_WINWIDTH, COLUMNS - 1 - window.left) + 1;
    window.height = get_at_most(machine, NC_VAR_D_WINHEIGHT, last_row - window.top) + 1;
    window.column = get_at_most(machine, NC_VAR_D_COL, window.width);
    window.row = get_at_most(machine, NC_VAR_D_ROW, window.height - 1);
    return window;
}

void nc_window_init(Machine *machine) {
    memset(screen_row(machine, 0), 0, VIDEO_END - video_start(machine));
    nc_out(machine, NC_PORT_DISPLAY, high_byte(video_start(machine)));
    nc_window_define(machine, 0, 0, COLUMNS - 1, screen_rows(machine) - 1);
}

// Sets one dimension from its two edges, in either order. Returns true if it spans the screen.
static bool set_span(Machine *machine, NcVariable start, NcVariable extent, unsigned a, unsigned b,
                     unsigned last) {
    a = MIN(a, last);
    b = MIN(b, last);
    unsigned distance = MAX(a, b) - MIN(a, b);
    nc_set(machine, start, MIN(a, b));
    nc_set(machine, extent, distance);
    return distance == last;
}

void nc_window_define(Machine *machine, unsigned left, unsigned top, unsigned right,
                      unsigned bottom) {
    bool full_width =
        set_span(machine, NC_VAR_D_WINLEFT, NC_VAR_D_WINWIDTH, left, right, COLUMNS - 1);
    bool full_height = set_span(machine, NC_VAR_D_WINTOP, NC_VAR_D_WINHEIGHT, top, bottom,
                                screen_rows(machine) - 1);
    nc_set(machine, NC_VAR_D_WINSET, !full_width || !full_height);
    nc_window_move_cursor(machine, 0, 0);
}

void nc_window_move_cursor(Machine *machine, unsigned column, unsigned row) {
    nc_set(machine, NC_VAR_D_COL, column);
    nc_set(machine, NC_VAR_D_ROW, row);
}

void nc_window_draw(Machine *machine, unsigned column, unsigned row, uint8_t character) {
    NcWindow window = nc_window(machine);
    uint8_t style = nc_get(machine, NC_VAR_D_STATE);
    uint8_t rows[FONT_HEIGHT];
    font6x8_glyph(character,
                  (style & NC_STYLE_BOLD ? FONT_BOLD : 0) |
                      (style & NC_STYLE_UNDERLINE ? FONT_UNDERLINE : 0) |
                      (style & NC_STYLE_INVERSE ? FONT_INVERSE : 0),
                  rows);
    draw_cell(machine, window.left + column, window.top + row, rows, false);
    nc_charge(machine, CELL_T_STATES);
}

void nc_window_clear(Machine *machine) {
    NcWindow window = nc_window(machine);
    shift_up(machine, window, window.height);
}

void nc_window_scroll(Machine *machine) {
    shift_up(machine, nc_window(machine), 1);
}

static void toggle_cursor(Machine *machine, NcTextCursor *cursor) {
    uint8_t block[FONT_HEIGHT];
    memset(block, FONT_ROW_MASK, sizeof block);
    draw_cell(machine, cursor->column, cursor->row, block, true);
    cursor->drawn = !cursor->drawn;
}

void nc_window_hide_cursor(Machine *machine) {
    NcTextCursor *cursor = &nc_firmware(machine)->cursor;
    if (cursor->drawn)
        toggle_cursor(machine, cursor);
}

void nc_window_show_cursor(Machine *machine) {
    NcTextCursor *cursor = &nc_firmware(machine)->cursor;
    nc_window_hide_cursor(machine);
    if (!cursor->enabled)
        return;
    NcWindow window = nc_window(machine);
    cursor->column = window.left + MIN(window.column, window.width - 1);
    cursor->row = window.top + window.row;
    toggle_cursor(machine, cursor);
}
