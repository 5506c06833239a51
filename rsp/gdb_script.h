// The Python script that gives gdb Z80 disassembly and registers: rsp/gdb/z80dbg.py, built in.
#pragma once

#include <stddef.h>

extern const unsigned char gdb_script[]; // Followed by a NUL, which the size leaves out.
extern const size_t gdb_script_size;
