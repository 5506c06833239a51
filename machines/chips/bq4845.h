// The bq4845 clock: sixteen registers, with the time in BCD.
//
// Modelled: 12- and 24-hour counting, daylight saving, freezing the visible time, stopping, the
// alarm and the periodic interrupt. Not modelled: the watchdog and power failure. A counter that
// holds an impossible value wraps at its next step.
//
// `now` is in T-states and never goes back. The chip catches up when it is used, and how often that
// happens makes no difference. Functions that only look catch up on a copy.
#pragma once

#include "base/calendar.h"
#include "machines/report.h"

enum {
    BQ4845_SECOND,
    BQ4845_ALARM_SECOND,
    BQ4845_MINUTE,
    BQ4845_ALARM_MINUTE,
    BQ4845_HOUR,
    BQ4845_ALARM_HOUR,
    BQ4845_DAY,
    BQ4845_ALARM_DAY,
    BQ4845_WEEKDAY, // 1 is Sunday.
    BQ4845_MONTH,
    BQ4845_YEAR,
    BQ4845_RATES,
    BQ4845_ENABLES,
    BQ4845_FLAGS,
    BQ4845_CONTROL,
    BQ4845_REGISTERS = 16,
};

// Bits of the enables and the flags, of the control register, and of the hours and alarms.
enum { BQ4845_BATTERY_GOOD = 1, BQ4845_PERIODIC = 4, BQ4845_ALARM = 8 };
enum { BQ4845_DAYLIGHT_SAVING = 1, BQ4845_24_HOUR = 2, BQ4845_RUN = 4, BQ4845_FREEZE = 8 };
enum { BQ4845_PM = 0x80, BQ4845_ANY = 0xC0 };

typedef struct Bq4845 {
    uint64_t updated; // The T-state that the chip has caught up to.
    uint32_t phase;   // T-states into the second.
    uint32_t hz;
    uint8_t registers[BQ4845_REGISTERS];
    uint8_t frozen[BQ4845_REGISTERS]; // What the program sees of the time while it is frozen.
    uint16_t written;                 // A bit for each counter written while frozen.
    bool hour_repeated;               // Daylight saving has ended today.
} Bq4845;

// `hz` is T-states a second. The clock starts running at T-state 0 in 24-hour mode, with its
// interrupts off. It has a battery, so a board's reset leaves it alone.
void bq4845_init(Bq4845 *rtc, uint32_t hz, const DateTime *date);
// The CPU's speed changes at `now`. The clock keeps its place in the second.
void bq4845_set_rate(Bq4845 *rtc, uint64_t now, uint32_t hz);

// Sets the time and the weekday, and starts a new second. The year is stored modulo 100.
void bq4845_set_date(Bq4845 *rtc, uint64_t now, const DateTime *date);
// What the counters hold, in the years 2000 to 2099.
DateTime bq4845_date(const Bq4845 *rtc, uint64_t now);

// Call this in `service`, so that the functions which only look have little to catch up.
void bq4845_advance(Bq4845 *rtc, uint64_t now);

// Only the low four bits of `reg` count. Reading the flags clears them.
uint8_t bq4845_read(Bq4845 *rtc, uint64_t now, uint8_t reg);
void bq4845_write(Bq4845 *rtc, uint64_t now, uint8_t reg, uint8_t value);

// True while an enabled flag is set.
bool bq4845_interrupt(const Bq4845 *rtc, uint64_t now);
// The first time after `now` at which the interrupt may start, or UINT64_MAX.
uint64_t bq4845_deadline(const Bq4845 *rtc, uint64_t now);

void bq4845_report(const Bq4845 *rtc, uint64_t now, DeviceReport *report);
