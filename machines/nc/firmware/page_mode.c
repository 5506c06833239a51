#include "machines/nc/firmware/page_mode.h"

#include "machines/nc/firmware/routine.h"

void nc_page_mode_init(Machine *machine) {
    (void)machine;
}

const NcEntry nc_page_mode_entries[] = {
    {"pagemodeon", 0xBA49, NULL, NULL, "", "", ""},
    {"pagemodeoff", 0xBA4C, NULL, NULL, "", "", ""},
    {0},
};
