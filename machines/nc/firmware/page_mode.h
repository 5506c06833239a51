// Page mode, which pauses after each screenful.
#pragma once

#include "machines/nc/firmware/entry.h"

typedef struct NcPageMode {
    bool unused;
} NcPageMode;

extern const NcEntry nc_page_mode_entries[];

// Runs at a cold start, when the state and the system variables have been zeroed.
void nc_page_mode_init(Machine *machine);
