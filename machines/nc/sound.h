// The Notepad's two tone generators.
#pragma once

#include "machines/nc/board.h"

// Voice 0 is channel A, and 1 is channel B.
Tone nc_tone(const Machine *machine, unsigned voice);
