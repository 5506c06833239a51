#include "machines/nc/firmware/page_mode.h"

#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/window.h"

void nc_page_mode_count_line(Machine *machine) {
    NcPageMode *mode = &nc_firmware(machine)->page_mode;
    if (mode->on && mode->lines < UINT8_MAX)
        mode->lines++;
}

void nc_page_mode_after_call(Machine *machine) {
    NcPageMode *mode = &nc_firmware(machine)->page_mode;
    // The cursor's own row is the last of the window.
    if (mode->lines == 0 || mode->lines + 1U < nc_window(machine).height)
        return;
    mode->lines = 0;
    cpu_call(machine->cpu, &machine->bus, NC_PAUSE_ADDRESS, machine->cpu->pc);
}

void nc_page_mode_pause(Machine *machine) {
    uint16_t token;
    if (!nc_keys_await(machine, &token))
        machine_wait(machine, NC_PAUSE_ADDRESS);
    else if (token == NC_TOKEN_STOP)
        nc_keys_add(machine, token); // The program must see Stop and yellow events.
}

static void pagemodeon(Machine *machine) {
    nc_firmware(machine)->page_mode = (NcPageMode){.on = true};
}

static void pagemodeoff(Machine *machine) {
    nc_firmware(machine)->page_mode = (NcPageMode){.on = false};
}

const NcEntry nc_page_mode_entries[] = {
    {"pagemodeon", 0xBA49, pagemodeon, NULL, "", "", "A F"},
    {"pagemodeoff", 0xBA4C, pagemodeoff, NULL, "", "", "A F"},
    {0},
};
