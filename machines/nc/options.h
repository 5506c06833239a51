// The options that only the Notepads take.
#pragma once

#include "machines/config.h"

enum { NC_OPTION_COUNT = 1 };

extern const MachineOption nc_options[NC_OPTION_COUNT];
