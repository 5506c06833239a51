// The line editor behind editbuf and readbuf.
#pragma once

#include "machines/nc/firmware/routine.h"

// The flags that editbuf takes in A.
enum {
    NC_EDIT_ARROWS_END = 1 << 2,
    NC_EDIT_NO_ECHO = 1 << 3,
    NC_EDIT_TRIM = 1 << 4,
    NC_EDIT_TYPING_REPLACES = 1 << 5,
    NC_EDIT_DOTTED = 1 << 6,
    NC_EDIT_FLAGS = NC_EDIT_ARROWS_END | NC_EDIT_NO_ECHO | NC_EDIT_TRIM | NC_EDIT_TYPING_REPLACES |
                    NC_EDIT_DOTTED,
};

NcStart nc_editbuf, nc_readbuf;
NcFinish nc_edit_until_done;
