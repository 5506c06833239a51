// The Motorola MC146818 clock: fourteen registers and fifty bytes of RAM behind an index.
//
// Modelled: binary and BCD, 12- and 24-hour counting, the update cycle, the alarm with its "don't
// care" values, the periodic flag and the divider's reset. Not modelled: daylight saving, the
// square wave, and time bases other than 32.768 kHz. A counter that holds an impossible value wraps
// at its next step. A year whose counter divides by four is a leap year, whatever it stands for.
//
// `now` is in T-states and never goes back. The chip catches up when it is used, and how often that
// happens makes no difference. Functions that only look catch up on a copy.
#pragma once

#include "base/calendar.h"
#include "machines/report.h"

enum { MC146818_SIZE = 64 };

typedef struct Mc146818 {
    uint64_t caught_up; // The time that the rest describes.
    uint32_t phase;     // T-states since the last update ended.
    uint32_t hz;
    uint16_t base_year; // What a year counter of 0 stands for.
    uint8_t index;
    uint8_t bytes[MC146818_SIZE];
} Mc146818;

// `hz` is T-states a second. The clock starts running at T-state 0, in binary and 24-hour mode.
void mc146818_init(Mc146818 *rtc, uint32_t hz, uint16_t base_year, const DateTime *date);

// Sets the time and weekday in the chip's present format, and starts a new second.
void mc146818_set_date(Mc146818 *rtc, uint64_t now, const DateTime *date);
// What the counters hold, which is a real date only if the program wrote one.
DateTime mc146818_date(const Mc146818 *rtc, uint64_t now);

void mc146818_advance(Mc146818 *rtc, uint64_t now);

// Chooses the byte that reads and writes reach. Only the low six bits count.
void mc146818_select(Mc146818 *rtc, uint8_t index);
uint8_t mc146818_read(Mc146818 *rtc, uint64_t now);
void mc146818_write(Mc146818 *rtc, uint64_t now, uint8_t value);

void mc146818_report(const Mc146818 *rtc, uint64_t now, DeviceReport *report);
