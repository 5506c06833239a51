#include "base/calendar.h"

#include <ctype.h>

int calendar_days_in_month(int year, int month) {
    if (month == 2)
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

DateTime calendar_from_fields(const struct tm *fields) {
    return (DateTime){fields->tm_year + 1900, fields->tm_mon + 1, fields->tm_mday,
                      fields->tm_hour,        fields->tm_min,     MIN(fields->tm_sec, 59)};
}

int calendar_weekday(const DateTime *date) {
    int years = date->year - 1;
    int days = years * 365 + years / 4 - years / 100 + years / 400 + date->day;
    for (int month = 1; month < date->month; month++)
        days += calendar_days_in_month(date->year, month);
    return days % 7;
}

bool calendar_parse(const char *text, DateTime *date) {
    static const char shape[] = "0000-00-00T00:00:00";
    int fields[6] = {0};
    int field = 0;
    size_t at = 0;
    for (; text[at] && shape[at]; at++) {
        if (shape[at] == '0' && isdigit((unsigned char)text[at]))
            fields[field] = fields[field] * 10 + (text[at] - '0');
        else if (text[at] == shape[at] || (shape[at] == 'T' && text[at] == ' '))
            field++;
        else
            return false;
    }
    if (text[at] || shape[at] == '0' || field < 2 || field == 3)
        return false;
    *date = (DateTime){fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]};
    return date->year > 0 && date->month >= 1 && date->month <= 12 && date->day >= 1 &&
           date->day <= calendar_days_in_month(date->year, date->month) && date->hour < 24 &&
           date->minute < 60 && date->second < 60;
}
