// The Toshiba TC8521 clock: sixteen 4-bit registers over four pages (time, alarm and two of RAM).
//
// Modelled: register masks, 12- and 24-hour counting, the leap counter, the alarm, the divider and
// its reset, and the 1 Hz and 16 Hz pulses. Not modelled: the test register and the adjust pin. A
// counter that holds an impossible value wraps at its next step.
//
// `now` is in T-states and never goes back. The chip catches up when it is used, and how often that
// happens makes no difference. Functions that only look catch up on a copy.
#pragma once

#include "base/calendar.h"
#include "machines/report.h"

enum { TC8521_PAGES = 4, TC8521_PAGE_SIZE = 13, TC8521_BASE_YEAR = 1990 };

typedef struct Tc8521 {
    uint64_t second_start; // When the divider last wrapped or was reset.
    uint32_t hz;
    uint8_t pages[TC8521_PAGES][TC8521_PAGE_SIZE]; // A board may preset the RAM, pages 2 and 3.
    uint8_t mode;
    uint8_t pulses_off;
    uint8_t alarm_digits; // A bit for each alarm register written since the alarm was cleared.
    bool carry_held;      // A second ended while the clock was stopped.
} Tc8521;

// `hz` is T-states a second. The clock starts running at T-state 0 in 24-hour mode, with the alarm
// and the pulses off.
void tc8521_init(Tc8521 *rtc, uint32_t hz, const DateTime *date);

// Sets the time, weekday and leap counter, and resets the divider. The year is stored as
// year - 1990, modulo 100.
void tc8521_set_date(Tc8521 *rtc, uint64_t now, const DateTime *date);
// What the counters hold, which is a real date only if the program wrote one.
DateTime tc8521_date(const Tc8521 *rtc, uint64_t now);

void tc8521_advance(Tc8521 *rtc, uint64_t now);

// Only the low four bits of `reg` and `value` count. The board supplies the top four of a read.
uint8_t tc8521_read(const Tc8521 *rtc, uint64_t now, uint8_t reg);
void tc8521_write(Tc8521 *rtc, uint64_t now, uint8_t reg, uint8_t value);

// True while the ALARM pin is active: the alarm is on and matches, or an enabled pulse is in the
// first half of its period.
bool tc8521_output(const Tc8521 *rtc, uint64_t now);
// The first time after `now` at which the pin may change, or UINT64_MAX.
uint64_t tc8521_deadline(const Tc8521 *rtc, uint64_t now);

void tc8521_report(const Tc8521 *rtc, uint64_t now, DeviceReport *report);
