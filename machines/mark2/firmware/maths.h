// The BIOS's arithmetic. Where the original BIOS and its manual disagree, this follows the manual.
#pragma once

#include "machines/mark2/firmware/routine.h"

Mark2Routine mark2_maths_bcd_to_bin, mark2_maths_mod, mark2_maths_asr32, mark2_maths_asrn32,
    mark2_maths_asl32, mark2_maths_asln32, mark2_maths_add32_b, mark2_maths_add32_c,
    mark2_maths_add32, mark2_maths_sub32_b, mark2_maths_sub32_c, mark2_maths_sub32,
    mark2_maths_div32, mark2_maths_test_z64, mark2_maths_test_z32, mark2_maths_bin_to_bcd;

// Copies `size` bytes at HL to maths_op_b, and puts their decimal digits in maths_op_c.
void mark2_convert_to_bcd(Machine *machine, unsigned size);
