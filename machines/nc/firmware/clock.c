#include "machines/nc/firmware/clock.h"

#include <stdio.h>

#include "machines/nc/firmware/routine.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"

enum {
    FIRST_YEAR = 1990,
    LAST_YEAR = 2089,
    MONTHS = 12,
    LONGEST_MONTH = 31,
    HOURS = 24,
    MINUTES = 60,
    DATEBUF_SIZE = 18,
    ASCIITIME_SIZE = 12,
    CHIP_T_STATES = 900,
};

// A number that grows with the time, to the minute.
static uint64_t minute_order(const DateTime *date) {
    uint64_t days = ((uint64_t)date->year * MONTHS + date->month) * LONGEST_MONTH + date->day;
    return (days * HOURS + date->hour) * MINUTES + date->minute;
}

static bool is_time_of_day(const DateTime *date) {
    return date->hour < HOURS && date->minute < MINUTES && date->second < MINUTES;
}

// Writes two decimal digits, units first as in the TC8521. Returns the address after them.
static uint16_t set_digits(Machine *machine, uint16_t address, unsigned value) {
    nc_set_word(machine, address, make_pair(value / 10 % 10, value % 10));
    return address + 2;
}

static void set_text(Machine *machine, uint16_t address, const char *text) {
    do
        nc_set(machine, address++, *text);
    while (*text++);
}

static void set_rtcbuf(Machine *machine, const DateTime *now) {
    uint16_t at = set_digits(machine, NC_VAR_RTCBUF, now->second);
    at = set_digits(machine, at, now->minute);
    at = set_digits(machine, at, now->hour);
    nc_set(machine, at++, calendar_weekday(now));
    at = set_digits(machine, at, now->day);
    at = set_digits(machine, at, now->month);
    set_digits(machine, at, now->year - FIRST_YEAR);
}

// A program can leave any numbers in the chip, so the texts are cut to fit.
static void show_time(Machine *machine, const DateTime *now) {
    static const char *const months[MONTHS] = {"January",   "February", "March",    "April",
                                               "May",       "June",     "July",     "August",
                                               "September", "October",  "November", "December"};
    char date[DATEBUF_SIZE];
    char time[ASCIITIME_SIZE];
    const char *month = now->month >= 1 && now->month <= MONTHS ? months[now->month - 1] : "?";
    if (snprintf(date, sizeof date, "%d %s %d", now->day, month, now->year) > 0)
        set_text(machine, NC_VAR_D_DATEBUF, date);
    if (snprintf(time, sizeof time, "%02d:%02d:%02d %cm", (now->hour + 11) % 12 + 1, now->minute,
                 now->second, now->hour < 12 ? 'a' : 'p') > 0)
        set_text(machine, NC_VAR_D_ASCIITIME, time);
    set_rtcbuf(machine, now);
    nc_set(machine, NC_VAR_LASTSECOND, now->second);
}

// Dates the alarm: the first time after now that has its day of the month, hour and minute.
static void aim_alarm(Machine *machine) {
    DateTime *alarm = &nc_firmware(machine)->clock.alarm;
    DateTime now = nc_clock_date(machine);
    if (alarm->day == 0)
        return;
    alarm->year = now.year;
    alarm->month = now.month;
    while (minute_order(alarm) <= minute_order(&now) ||
           alarm->day > calendar_days_in_month(alarm->year, alarm->month)) {
        alarm->year += alarm->month / MONTHS;
        alarm->month = alarm->month % MONTHS + 1;
    }
}

static void update(Machine *machine, const DateTime *now) {
    DateTime *alarm = &nc_firmware(machine)->clock.alarm;
    show_time(machine, now);
    if (alarm->day != 0 && minute_order(now) >= minute_order(alarm)) {
        alarm->day = 0;
        nc_set(machine, NC_VAR_ALARMHAPPENED, true);
        nc_beep(machine);
    }
}

void nc_clock_init(Machine *machine) {
    DateTime now = nc_clock_date(machine);
    update(machine, &now);
}

void nc_clock_tick(Machine *machine) {
    DateTime now = nc_clock_date(machine);
    if (now.second != nc_get(machine, NC_VAR_LASTSECOND))
        update(machine, &now);
}

static void read_argument(Machine *machine, uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        bytes[i] = bus_read(&machine->bus, nc_cpu(machine)->hl + i);
}

static void padgettime(Machine *machine) {
    DateTime now = nc_clock_date(machine);
    const uint8_t bytes[] = {low_byte(now.year), high_byte(now.year), now.month, now.day,
                             now.hour,           now.minute,          now.second};
    update(machine, &now);
    for (size_t i = 0; i < sizeof bytes; i++)
        bus_write(&machine->bus, nc_cpu(machine)->hl + i, bytes[i]);
    nc_charge(machine, CHIP_T_STATES);
}

static void padsettime(Machine *machine) {
    uint8_t bytes[7];
    read_argument(machine, bytes, sizeof bytes);
    DateTime date = {
        make_pair(bytes[1], bytes[0]), bytes[2], bytes[3], bytes[4], bytes[5], bytes[6]};
    if (date.year < FIRST_YEAR || date.year > LAST_YEAR || date.month < 1 || date.month > MONTHS ||
        date.day < 1 || date.day > calendar_days_in_month(date.year, date.month) ||
        !is_time_of_day(&date)) {
        nc_misuse(machine, "bad-time",
                  "padsettime was given %04d-%02d-%02d %02d:%02d:%02d; give a real time from %d to "
                  "%d, in binary",
                  date.year, date.month, date.day, date.hour, date.minute, date.second, FIRST_YEAR,
                  LAST_YEAR);
        return;
    }
    nc_clock_set_date(machine, &date);
    aim_alarm(machine);
    update(machine, &date);
    nc_charge(machine, CHIP_T_STATES);
}

static void padsetalarm(Machine *machine) {
    uint8_t bytes[3];
    read_argument(machine, bytes, sizeof bytes);
    DateTime alarm = {.day = bytes[0], .hour = bytes[1], .minute = bytes[2]};
    if (alarm.day > LONGEST_MONTH || !is_time_of_day(&alarm)) {
        nc_misuse(machine, "bad-time",
                  "padsetalarm was given day %d at %02d:%02d; give a real day and time, in binary",
                  alarm.day, alarm.hour, alarm.minute);
        return;
    }
    nc_firmware(machine)->clock.alarm = alarm;
    aim_alarm(machine);
    uint16_t at = NC_VAR_D_ALARMDAY;
    for (size_t i = 0; i < sizeof bytes; i++)
        at = set_digits(machine, at, bytes[i]);
    nc_set(machine, NC_VAR_ALARMHAPPENED, false);
    nc_charge(machine, CHIP_T_STATES);
}

const NcEntry nc_clock_entries[] = {
    {"padgettime", 0xB875, padgettime, NULL, "HL=buffer:pointer", "", "A F"},
    {"padsetalarm", 0xB878, padsetalarm, NULL, "HL=alarm:pointer", "", "A F"},
    {"padsettime", 0xB87B, padsettime, NULL, "HL=time:pointer", "", "A F"},
    {0},
};
