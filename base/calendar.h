// Dates without time zones, for clock chips and for --clock.
#pragma once

#include <time.h>

#include "base/util.h"

typedef struct DateTime {
    uint16_t year;
    uint8_t month; // 1 to 12
    uint8_t day;   // 1 to 31
    uint8_t hour;
    uint8_t minute;
    uint8_t second;
} DateTime;

int calendar_days_in_month(int year, int month);

DateTime calendar_from_fields(const struct tm *fields);

// 0 is Sunday.
int calendar_weekday(const DateTime *date);

// Reads 1992-09-01T12:00:00. The seconds, or the whole time, may be left out.
bool calendar_parse(const char *text, DateTime *date);
