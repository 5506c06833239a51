// The state of a Notepad's devices, in words.
#pragma once

#include "machines/nc/board.h"

void nc_report_devices(const Machine *machine, DeviceReport *report);
