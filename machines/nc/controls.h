// What the user can do to a Notepad besides typing: its button, card, batteries and printer.
#pragma once

#include "machines/nc/board.h"

// The NC200 has the NC100's controls, and then its own.
enum { NC100_CONTROL_COUNT = 7, NC200_CONTROL_COUNT = 9 };

// NcBoard.status with every control at its first choice.
enum { NC_STATUS_HEALTHY = NC_STATUS_CARD_BATTERY_GOOD | NC_STATUS_VOLTAGE_GOOD };

extern const Control nc_controls[NC200_CONTROL_COUNT];

void nc_set_control(Machine *machine, size_t control, unsigned choice);

// Reports the choice that each switch is at.
void nc_report_controls(const Machine *machine, DeviceReport *report);
