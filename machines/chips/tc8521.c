#include "machines/chips/tc8521.h"

#include <stdio.h>
#include <string.h>

enum { PAGE_TIME, PAGE_ALARM, PAGE_FIRST_RAM };

// Two-digit counters have their units first. The alarm page has MINUTE to DAY in the same places.
enum { SECOND = 0, MINUTE = 2, HOUR = 4, WEEKDAY = 6, DAY = 7, MONTH = 9, YEAR = 11 };
enum { ALARM_DIGITS = MONTH - MINUTE, IS_24_HOUR = 10, LEAP_COUNTER = 11 };
enum { REGISTER_MODE = 13, REGISTER_RESET = 15 };

enum { MODE_PAGE = 3, MODE_ALARM = 4, MODE_RUNNING = 8 };
enum { RESET_ALARM = 1, RESET_DIVIDER = 2, OFF_16_HZ = 4, OFF_1_HZ = 8 };

// In 12-hour mode the hours run from 0 to 11, and a bit of their tens digit adds 20 after noon.
enum { NIBBLE = 0x0F, AFTERNOON = 20, LEAP_CYCLE = 4 };

static const uint8_t masks[PAGE_FIRST_RAM][TC8521_PAGE_SIZE] = {
    [PAGE_TIME] = {0xF, 0x7, 0xF, 0x7, 0xF, 0x3, 0x7, 0xF, 0x3, 0xF, 0x1, 0xF, 0xF},
    [PAGE_ALARM] = {0x0, 0x0, 0xF, 0x7, 0xF, 0x3, 0x7, 0xF, 0x3, 0x0, 0x1, 0x3, 0x0},
};

static int get(const Tc8521 *rtc, int counter) {
    return rtc->pages[PAGE_TIME][counter] + 10 * rtc->pages[PAGE_TIME][counter + 1];
}

static void put(Tc8521 *rtc, int counter, int value) {
    rtc->pages[PAGE_TIME][counter] = value % 10;
    rtc->pages[PAGE_TIME][counter + 1] = value / 10;
}

static int get_hour(const Tc8521 *rtc) {
    int hour = get(rtc, HOUR);
    return rtc->pages[PAGE_ALARM][IS_24_HOUR] || hour < AFTERNOON ? hour : hour - AFTERNOON + 12;
}

static void put_hour(Tc8521 *rtc, int hour) {
    put(rtc, HOUR, rtc->pages[PAGE_ALARM][IS_24_HOUR] || hour < 12 ? hour : hour - 12 + AFTERNOON);
}

// Steps a counter that runs from `first` to `last`. Returns how often it wrapped.
static uint64_t count(Tc8521 *rtc, int counter, int first, int last, uint64_t steps) {
    if (steps == 0)
        return 0;
    int value = counter == HOUR ? get_hour(rtc) : get(rtc, counter);
    uint64_t total = MIN(value, last) + steps - first;
    int period = last - first + 1;
    value = first + (int)(total % period);
    if (counter == HOUR)
        put_hour(rtc, value);
    else
        put(rtc, counter, value);
    return total / period;
}

static void count_day(Tc8521 *rtc) {
    uint8_t *weekday = &rtc->pages[PAGE_TIME][WEEKDAY];
    uint8_t *leap_counter = &rtc->pages[PAGE_ALARM][LEAP_COUNTER];
    *weekday = *weekday >= 6 ? 0 : *weekday + 1;
    // The leap counter stands in for the year: 0 is a leap year, and 1 to 3 are not.
    int last_day = calendar_days_in_month(*leap_counter, get(rtc, MONTH));
    if (count(rtc, DAY, 1, last_day, 1) && count(rtc, MONTH, 1, 12, 1)) {
        count(rtc, YEAR, 0, 99, 1);
        *leap_counter = (*leap_counter + 1) % LEAP_CYCLE;
    }
}

static void count_seconds(Tc8521 *rtc, uint64_t seconds) {
    uint64_t minutes = count(rtc, SECOND, 0, 59, seconds);
    uint64_t hours = count(rtc, MINUTE, 0, 59, minutes);
    for (uint64_t days = count(rtc, HOUR, 0, 23, hours); days > 0; days--)
        count_day(rtc);
}

void tc8521_advance(Tc8521 *rtc, uint64_t now) {
    if (now < rtc->second_start + rtc->hz)
        return;
    uint64_t seconds = (now - rtc->second_start) / rtc->hz;
    rtc->second_start += seconds * rtc->hz;
    if (rtc->mode & MODE_RUNNING)
        count_seconds(rtc, seconds);
    else
        rtc->carry_held = true;
}

static Tc8521 caught_up(const Tc8521 *rtc, uint64_t now) {
    Tc8521 copy = *rtc;
    tc8521_advance(&copy, now);
    return copy;
}

static void reset_divider(Tc8521 *rtc, uint64_t now) {
    rtc->second_start = now;
    rtc->carry_held = false;
}

void tc8521_init(Tc8521 *rtc, uint32_t hz, const DateTime *date) {
    memset(rtc, 0, sizeof *rtc);
    rtc->hz = hz;
    rtc->mode = MODE_RUNNING;
    rtc->pulses_off = OFF_1_HZ | OFF_16_HZ;
    rtc->pages[PAGE_ALARM][IS_24_HOUR] = 1;
    tc8521_set_date(rtc, 0, date);
}

void tc8521_set_date(Tc8521 *rtc, uint64_t now, const DateTime *date) {
    reset_divider(rtc, now);
    put(rtc, SECOND, date->second);
    put(rtc, MINUTE, date->minute);
    put_hour(rtc, date->hour);
    put(rtc, DAY, date->day);
    put(rtc, MONTH, date->month);
    put(rtc, YEAR, ((date->year - TC8521_BASE_YEAR) % 100 + 100) % 100);
    rtc->pages[PAGE_TIME][WEEKDAY] = calendar_weekday(date);
    rtc->pages[PAGE_ALARM][LEAP_COUNTER] = date->year % LEAP_CYCLE;
    for (int reg = 0; reg < TC8521_PAGE_SIZE; reg++)
        rtc->pages[PAGE_TIME][reg] &= masks[PAGE_TIME][reg];
}

DateTime tc8521_date(const Tc8521 *rtc, uint64_t now) {
    Tc8521 current = caught_up(rtc, now);
    return (DateTime){.year = TC8521_BASE_YEAR + get(&current, YEAR),
                      .month = get(&current, MONTH),
                      .day = get(&current, DAY),
                      .hour = get_hour(&current),
                      .minute = get(&current, MINUTE),
                      .second = get(&current, SECOND)};
}

uint8_t tc8521_read(const Tc8521 *rtc, uint64_t now, uint8_t reg) {
    reg &= NIBBLE;
    if (reg >= TC8521_PAGE_SIZE)
        return reg == REGISTER_MODE ? rtc->mode : 0;
    Tc8521 current = caught_up(rtc, now);
    return current.pages[rtc->mode & MODE_PAGE][reg];
}

static void write_page(Tc8521 *rtc, uint8_t reg, uint8_t value) {
    int page = rtc->mode & MODE_PAGE;
    rtc->pages[page][reg] = page < PAGE_FIRST_RAM ? value & masks[page][reg] : value;
    if (page == PAGE_ALARM && reg >= MINUTE && reg < MINUTE + ALARM_DIGITS)
        rtc->alarm_digits |= 1 << (reg - MINUTE);
}

static void write_mode(Tc8521 *rtc, uint8_t value) {
    rtc->mode = value;
    // Stopping the clock for a moment to read it loses no time.
    if ((value & MODE_RUNNING) && rtc->carry_held) {
        rtc->carry_held = false;
        count_seconds(rtc, 1);
    }
}

static void write_reset(Tc8521 *rtc, uint64_t now, uint8_t value) {
    rtc->pulses_off = value & (OFF_1_HZ | OFF_16_HZ);
    if (value & RESET_DIVIDER)
        reset_divider(rtc, now);
    if (value & RESET_ALARM) {
        memset(&rtc->pages[PAGE_ALARM][MINUTE], 0, ALARM_DIGITS);
        rtc->alarm_digits = 0;
    }
}

void tc8521_write(Tc8521 *rtc, uint64_t now, uint8_t reg, uint8_t value) {
    tc8521_advance(rtc, now);
    reg &= NIBBLE;
    value &= NIBBLE;
    if (reg < TC8521_PAGE_SIZE)
        write_page(rtc, reg, value);
    else if (reg == REGISTER_MODE)
        write_mode(rtc, value);
    else if (reg == REGISTER_RESET)
        write_reset(rtc, now, value);
}

static bool is_compared(const Tc8521 *rtc, int reg) {
    return rtc->alarm_digits >> (reg - MINUTE) & 1;
}

static bool alarm_matches(const Tc8521 *rtc) {
    for (int reg = MINUTE; reg < MINUTE + ALARM_DIGITS; reg++)
        if (is_compared(rtc, reg) && rtc->pages[PAGE_ALARM][reg] != rtc->pages[PAGE_TIME][reg])
            return false;
    return true;
}

// Counts the half periods of a pulse since the start of the second.
static uint64_t half_periods(const Tc8521 *rtc, uint64_t now, unsigned frequency) {
    return (now - rtc->second_start) * 2 * frequency / rtc->hz;
}

static uint64_t next_edge(const Tc8521 *rtc, uint64_t now, unsigned frequency) {
    uint64_t edge = half_periods(rtc, now, frequency) + 1;
    unsigned edges_a_second = 2 * frequency;
    return rtc->second_start + (edge * rtc->hz + edges_a_second - 1) / edges_a_second;
}

bool tc8521_output(const Tc8521 *rtc, uint64_t now) {
    Tc8521 current = caught_up(rtc, now);
    return ((rtc->mode & MODE_ALARM) && alarm_matches(&current)) ||
           (!(rtc->pulses_off & OFF_1_HZ) && half_periods(&current, now, 1) % 2 == 0) ||
           (!(rtc->pulses_off & OFF_16_HZ) && half_periods(&current, now, 16) % 2 == 0);
}

uint64_t tc8521_deadline(const Tc8521 *rtc, uint64_t now) {
    Tc8521 current = caught_up(rtc, now);
    if (!(rtc->pulses_off & OFF_16_HZ))
        return next_edge(&current, now, 16);
    if (!(rtc->pulses_off & OFF_1_HZ))
        return next_edge(&current, now, 1);
    if (!(rtc->mode & MODE_ALARM) || !(rtc->mode & MODE_RUNNING))
        return UINT64_MAX;
    return current.second_start + (uint64_t)rtc->hz * MAX(60 - get(&current, SECOND), 1);
}

static char alarm_digit(const Tc8521 *rtc, int reg) {
    return is_compared(rtc, reg) ? "0123456789abcdef"[rtc->pages[PAGE_ALARM][reg]] : '*';
}

void tc8521_report(const Tc8521 *rtc, uint64_t now, DeviceReport *report) {
    DateTime date = tc8521_date(rtc, now);
    report_field(report, "time", "%04d-%02d-%02d %02d:%02d:%02d", date.year, date.month, date.day,
                 date.hour, date.minute, date.second);
    report_field(report, "mode", "%s, %d-hour, page %d",
                 rtc->mode & MODE_RUNNING ? "running" : "stopped",
                 rtc->pages[PAGE_ALARM][IS_24_HOUR] ? 24 : 12, rtc->mode & MODE_PAGE);
    report_field(report, "alarm", "%s, %c%c:%c%c, day %c%c, weekday %c",
                 rtc->mode & MODE_ALARM ? "on" : "off", alarm_digit(rtc, HOUR + 1),
                 alarm_digit(rtc, HOUR), alarm_digit(rtc, MINUTE + 1), alarm_digit(rtc, MINUTE),
                 alarm_digit(rtc, DAY + 1), alarm_digit(rtc, DAY), alarm_digit(rtc, WEEKDAY));
    report_field(report, "pulses", "1 Hz %s, 16 Hz %s", rtc->pulses_off & OFF_1_HZ ? "off" : "on",
                 rtc->pulses_off & OFF_16_HZ ? "off" : "on");
    for (int page = PAGE_FIRST_RAM; page < TC8521_PAGES; page++) {
        char digits[TC8521_PAGE_SIZE + 1];
        for (int reg = 0; reg < TC8521_PAGE_SIZE; reg++)
            snprintf(&digits[reg], 2, "%x", rtc->pages[page][reg] & NIBBLE);
        report_field(report, page == PAGE_FIRST_RAM ? "page 2" : "page 3", "%s", digits);
    }
}
