// selectfile: the files in columns, and a bar that the cursor keys move.
#pragma once

#include "machines/nc/firmware/entry.h"

// What the caller had, to be put back. The bar's position is in the fs_ system variables.
typedef struct NcSelector {
    uint8_t left, top, right, bottom;
    uint8_t style;
    bool cursor_was_enabled;
} NcSelector;

NcStart nc_selectfile;
NcFinish nc_select_until_done;
