// The DWARF sections of the ELF image. Each function appends to empty buffers, and reports a lack
// of memory through their `failed` flags.
#pragma once

#include "rsp/elf/flat_address.h"

enum { DWARF_VERSION = 4, DWARF_ADDRESS_SIZE = 4 };

// A routine that is no part of the program holds FLAT_OUTSIDE, and ends the code. gdb is told that
// it is `main`, so that backtraces stop there, and not at a routine that happens to have that name.
#define OUTSIDE_NAME "<outside>"
enum { OUTSIDE_START = FLAT_OUTSIDE - 1, CODE_END = FLAT_OUTSIDE + 1 };

void dwarf_write_info(const FlatMap *map, Buffer *info, Buffer *abbreviations, Buffer *locations);
void dwarf_write_lines(const FlatMap *map, Buffer *out);
void dwarf_write_frames(const FlatMap *map, Buffer *out);
