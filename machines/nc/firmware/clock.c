#include "machines/nc/firmware/clock.h"

#include "machines/nc/firmware/routine.h"

void nc_clock_init(Machine *machine) {
    (void)machine;
}

void nc_clock_tick(Machine *machine) {
    (void)machine;
}

const NcEntry nc_clock_entries[] = {
    {"padgettime", 0xB875, NULL, NULL, "", "", ""},
    {"padsetalarm", 0xB878, NULL, NULL, "", "", ""},
    {"padsettime", 0xB87B, NULL, NULL, "", "", ""},
    {0},
};
