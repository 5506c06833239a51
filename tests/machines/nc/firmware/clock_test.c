#include <stdio.h>

#include "machines/nc/firmware/variables.h"
#include "tests/support/nc_caller.h"

enum { BUFFER = 0xA000, SECOND = 100 };

// Sets the time and then the alarm, and waits for a key.
static Machine *start_at(const char *time, const char *alarm) {
    char code[200];
    snprintf(code, sizeof code,
             "ld hl,time|call padsettime|ld hl,alarm|call padsetalarm|jp kmwaitkbd|"
             "time: dw %.4s|db %s|alarm: db %s",
             time, time + strlen("1992,"), alarm);
    return caller_start(code);
}

static const char *text_at(const Machine *machine, NcVariable variable) {
    return (const char *)nc_system_byte(machine, variable);
}

START_TEST(the_time_is_there_from_the_start) {
    Machine *machine = caller_start("ld hl,0xA000|call padgettime");
    ck_assert_str_eq(text_at(machine, NC_VAR_D_DATEBUF), "1 September 1992");
    ck_assert_str_eq(text_at(machine, NC_VAR_D_ASCIITIME), "12:00:00 pm");
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_EXIT);
    ck_assert_mem_eq(nc_system_byte(machine, BUFFER), "\xC8\x07\x09\x01\x0C\0\0", 8);
    ck_assert_uint_eq(caller_cpu(machine)->hl, BUFFER);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_variables_follow_the_clock) {
    Machine *machine = start_at("1999,12,31,23,59,58", "0,0,0");
    caller_run(machine, SECOND + 10);
    ck_assert_str_eq(text_at(machine, NC_VAR_D_DATEBUF), "31 December 1999");
    ck_assert_str_eq(text_at(machine, NC_VAR_D_ASCIITIME), "11:59:59 pm");
    ck_assert_mem_eq(text_at(machine, NC_VAR_RTCBUF), "\11\5\11\5\3\2\5\1\3\2\1\11\0", 13);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_LASTSECOND), 59);
    caller_run(machine, SECOND);
    ck_assert_str_eq(text_at(machine, NC_VAR_D_DATEBUF), "1 January 2000");
    ck_assert_str_eq(text_at(machine, NC_VAR_D_ASCIITIME), "12:00:00 am");
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), 0);
    machine_destroy(machine);
}
END_TEST

START_TEST(nonsense_in_the_chip_stays_within_the_variables) {
    Machine *machine = caller_start("ld a,15|ld bc,0x0DD0|again: out (c),a|inc c|djnz again|"
                                    "ld hl,0xA000|call padgettime");
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_EXIT);
    ck_assert_str_eq(text_at(machine, NC_VAR_D_DATEBUF), "45 ? 2155");
    ck_assert_str_eq(text_at(machine, NC_VAR_D_ASCIITIME), "09:85:85 pm");
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *time, *alarm;
    bool rings;
} alarms[] = {
    {"1992,9,1,12,34,59", "1,12,35", true},  {"1992,12,31,23,59,59", "1,0,0", true},
    {"1992,9,1,12,34,59", "1,12,34", false}, {"1992,9,1,12,34,59", "1,12,36", false},
    {"1992,9,1,12,34,59", "2,12,35", false}, {"1992,9,30,23,59,59", "31,0,0", false},
};

START_TEST(the_alarm_rings_at_its_minute) {
    Machine *machine = start_at(alarms[_i].time, alarms[_i].alarm);
    ck_assert_int_eq(caller_run(machine, SECOND - 5), NOTICE_NONE);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), 0);
    caller_run(machine, 10);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), alarms[_i].rings);
    ck_assert_int_eq(!(nc_board(machine)->sound[1] & NC_SOUND_OFF), alarms[_i].rings);
    nc_set(machine, NC_VAR_ALARMHAPPENED, 0);
    caller_run(machine, 2 * SECOND);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), 0);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_alarm_is_kept_as_digits) {
    Machine *machine = start_at("1992,9,1,0,0,0", "27,13,45");
    caller_run(machine, 5);
    ck_assert_mem_eq(text_at(machine, NC_VAR_D_ALARMDAY), "\7\2\3\1\5\4", 6);
    machine_destroy(machine);
}
END_TEST

static const char *const bad[][3] = {
    {"1989,1,1,0,0,0", "0,0,0", "bad-time: padsettime was given 1989-01-01 00:00:00"},
    {"2090,1,1,0,0,0", "0,0,0", "2090"},
    {"1993,2,29,0,0,0", "0,0,0", "1993-02-29"},
    {"1993,13,1,0,0,0", "0,0,0", "1993-13-01"},
    {"1993,1,0,0,0,0", "0,0,0", "1993-01-00"},
    {"1993,1,1,0,0,60", "0,0,0", "00:00:60"},
    {"1992,9,1,12,0,0", "32,0,0", "bad-time: padsetalarm was given day 32 at 00:00"},
    {"1992,9,1,12,0,0", "1,24,0", "24:00"},
    {"1992,9,1,12,0,0", "1,0,60", "00:60"},
};

START_TEST(an_impossible_time_is_refused) {
    Machine *machine = start_at(bad[_i][0], bad[_i][1]);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_MISUSE);
    ck_assert_contains(machine->notice.text, bad[_i][2]);
    ck_assert_int_eq(nc_clock_date(machine).year, 1992);
    ck_assert_uint_eq(nc_get_word(machine, NC_VAR_D_ALARMDAY), 0);
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_time_is_there_from_the_start);
    tcase_add_test(tests, the_variables_follow_the_clock);
    tcase_add_test(tests, nonsense_in_the_chip_stays_within_the_variables);
    tcase_add_loop_test(tests, the_alarm_rings_at_its_minute, 0, COUNT_OF(alarms));
    tcase_add_test(tests, the_alarm_is_kept_as_digits);
    tcase_add_loop_test(tests, an_impossible_time_is_refused, 0, COUNT_OF(bad));
}
