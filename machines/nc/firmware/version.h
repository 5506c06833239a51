// The release of Amstrad's ROM that the built-in firmware behaves as.
#pragma once

#include "machines/machine.h"

#define NC_VERSION_FLAG "firmware-version"

enum { NC_VERSION_UNIT = 100 };

// In hundredths, as padgetversion gives it: 106 is 1.06.
unsigned nc_firmware_version(const Machine *machine);

// Fails if the user has asked for a version that this model cannot have.
bool nc_firmware_version_check(const Machine *machine, Error *error);
