// What the firmware times in hundredths of a second: the ticker, tick events and the beep.
#pragma once

#include "machines/nc/firmware/routine.h"

void nc_ticker_tick(Machine *machine);

// A routine runs all at once, so the interrupts that fall within it merge into one. This counts the
// others.
void nc_ticker_catch_up(Machine *machine);

bool nc_ticker_event_armed(const Machine *machine);
bool nc_ticker_take_event(Machine *machine);

void nc_beep(Machine *machine);

NcStart nc_kmsettickcount, nc_padgetticker;
