#include "machines/nc/board.h"

DateTime nc_clock_date(const Machine *machine) {
    return tc8521_date(&nc_board(machine)->rtc, machine->cpu->clock);
}

void nc_clock_set_date(Machine *machine, const DateTime *date) {
    tc8521_set_date(&nc_board(machine)->rtc, machine->cpu->clock, date);
}
