// The Notepad's clock chip: a TC8521 in the NC100, and an MC146818 in the NC200. Neither is wired
// to an interrupt.
#pragma once

#include "machines/nc/board.h"

void nc_rtc_init(Machine *machine, const DateTime *date);

// Changes nothing that a program can see, and makes later looks at the clock cheap.
void nc_rtc_catch_up(Machine *machine);

// `reg` is the port's low four bits.
uint8_t nc_rtc_in(Machine *machine, unsigned reg);
void nc_rtc_out(Machine *machine, unsigned reg, uint8_t value);

void nc_rtc_report(const Machine *machine, DeviceReport *report);
