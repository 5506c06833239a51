// The release of Amstrad's ROM that the built-in firmware behaves as.
#pragma once

#include "machines/machine.h"

// In hundredths, as padgetversion gives it: 106 is 1.06.
unsigned nc_firmware_version(const Machine *machine);
