// What gdb must be told in advance about where the program goes, worked out from its code.
#pragma once

#include "debug/target.h"

// How many bytes of data start here and have more of the same routine after them. A call that is
// followed by such data returns past it.
uint32_t inline_data_size(const DebugInfo *info, Address address);

// Lists each byte of the known code that runs only in the outermost frame: jumps lead to it from
// where that frame is now, and none leads to it from anything that may be called. The caller frees
// the list. NULL if there is no memory.
Address *find_outermost_code(const Target *target, size_t *count);
