// Page mode, which pauses after each windowful of lines.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcPageMode {
    bool on;
    uint8_t lines; // Printed since a key was last read.
} NcPageMode;

extern const NcEntry nc_page_mode_entries[];

// The cursor has moved down a line.
void nc_page_mode_count_line(Machine *machine);

// A routine has just returned. If it filled the window, this calls the pause.
void nc_page_mode_after_call(Machine *machine);

// The pause, which waits for a key.
NcStart nc_page_mode_pause;
