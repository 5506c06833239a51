// The routines that drive the GPU.
#pragma once

#include "machines/mark2/firmware/routine.h"

Mark2Routine mark2_bios_error_exit, mark2_gpu_init, mark2_gpu_cls, mark2_gpu_set_colour,
    mark2_gpu_get_colour, mark2_gpu_str, mark2_gpu_dec, mark2_gpu_hex_high, mark2_gpu_hex;

// DI and HALT, where bios_error_exit ends.
enum { MARK2_STOP = 0x801C };

void mark2_print(Machine *machine, const char *text);
// Prints the low `count` digits of the little-endian number at `address`.
void mark2_print_hex(Machine *machine, uint16_t address, unsigned count, bool inverse);
