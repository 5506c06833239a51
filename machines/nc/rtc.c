#include "machines/nc/rtc.h"

enum {
    BASE_YEAR = TC8521_BASE_YEAR, // The NC200's software counts from the same year.
    MC146818_DATA = 1 << 0,       // Even ports take the index.
    TC8521_UNDRIVEN = 0xF0,
};

void nc_rtc_init(Machine *machine, const DateTime *date) {
    NcBoard *board = nc_board(machine);
    if (nc_is_200(machine))
        mc146818_init(&board->rtc200, NC_HZ, BASE_YEAR, date);
    else
        tc8521_init(&board->rtc, NC_HZ, date);
}

void nc_rtc_catch_up(Machine *machine) {
    if (nc_is_200(machine))
        mc146818_advance(&nc_board(machine)->rtc200, machine->cpu->clock);
}

DateTime nc_clock_date(const Machine *machine) {
    const NcBoard *board = nc_board(machine);
    return nc_is_200(machine) ? mc146818_date(&board->rtc200, machine->cpu->clock)
                              : tc8521_date(&board->rtc, machine->cpu->clock);
}

void nc_clock_set_date(Machine *machine, const DateTime *date) {
    NcBoard *board = nc_board(machine);
    if (nc_is_200(machine))
        mc146818_set_date(&board->rtc200, machine->cpu->clock, date);
    else
        tc8521_set_date(&board->rtc, machine->cpu->clock, date);
}

uint8_t nc_rtc_in(Machine *machine, unsigned reg) {
    NcBoard *board = nc_board(machine);
    uint64_t now = machine->cpu->clock;
    if (nc_is_200(machine))
        return reg & MC146818_DATA ? mc146818_read(&board->rtc200, now) : NC_FLOATING;
    tc8521_advance(&board->rtc, now);
    return TC8521_UNDRIVEN | tc8521_read(&board->rtc, now, reg);
}

void nc_rtc_out(Machine *machine, unsigned reg, uint8_t value) {
    NcBoard *board = nc_board(machine);
    if (!nc_is_200(machine))
        tc8521_write(&board->rtc, machine->cpu->clock, reg, value);
    else if (reg & MC146818_DATA)
        mc146818_write(&board->rtc200, machine->cpu->clock, value);
    else
        mc146818_select(&board->rtc200, value);
}

void nc_rtc_report(const Machine *machine, DeviceReport *report) {
    const NcBoard *board = nc_board(machine);
    report->device = "rtc";
    if (nc_is_200(machine))
        mc146818_report(&board->rtc200, machine->cpu->clock, report);
    else
        tc8521_report(&board->rtc, machine->cpu->clock, report);
}
