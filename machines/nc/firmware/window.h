// The text window, drawn in the firmware's video RAM whatever the memory map.
//
// The cursor must be hidden while anything is drawn.
#pragma once

#include "machines/nc/firmware/routine.h"

// The bits of d_state. Only the last is documented.
enum { NC_STYLE_BOLD = 1 << 0, NC_STYLE_UNDERLINE = 1 << 1, NC_STYLE_INVERSE = 1 << 7 };

// The system variables' window and cursor, made to fit the screen.
typedef struct NcWindow {
    unsigned left, top, width, height;
    unsigned row;
    unsigned column; // Equal to `width` when the row is full, and the next character wraps.
} NcWindow;

// Shows the firmware's video RAM, cleared, with the whole screen as the window.
void nc_window_init(Machine *machine);

NcWindow nc_window(const Machine *machine);

// Takes the screen positions of two opposite corners, and moves the cursor to the top left.
void nc_window_define(Machine *machine, unsigned left, unsigned top, unsigned right,
                      unsigned bottom);
void nc_window_move_cursor(Machine *machine, unsigned column, unsigned row);

void nc_window_draw(Machine *machine, unsigned column, unsigned row, uint8_t character);
void nc_window_clear(Machine *machine);
void nc_window_scroll(Machine *machine);

void nc_window_hide_cursor(Machine *machine);

// Draws the cursor if the program has turned it on.
void nc_window_show_cursor(Machine *machine);
