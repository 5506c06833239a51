// The entries for the keyboard, the screen, the ticker and the version.
#pragma once

#include "machines/nc/firmware/entry.h"

extern const NcEntry nc_console_entries[];
