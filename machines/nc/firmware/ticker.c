#include "machines/nc/firmware/ticker.h"

#include "machines/nc/firmware/variables.h"

enum {
    TICKCOUNT_SIZE = 4,
    BEEP_TICKS = 10,
    BEEP_PERIOD = 349, // 880 Hz.
};

// Returns true as the count reaches zero, where it stays.
static bool count_down(Machine *machine, NcVariable variable) {
    uint16_t left = nc_get_word(machine, variable);
    if (left > 0)
        nc_set_word(machine, variable, left - 1);
    return left == 1;
}

void nc_ticker_tick(Machine *machine) {
    for (unsigned at = NC_VAR_TICKCOUNT; at < NC_VAR_TICKCOUNT + TICKCOUNT_SIZE; at++) {
        uint8_t digit = nc_get(machine, at) + 1;
        nc_set(machine, at, digit);
        if (digit != 0)
            break;
    }
    count_down(machine, NC_VAR_COUNTDOWNTIMER);
    if (count_down(machine, NC_VAR_TICKSLEFTUNTILEVENT)) {
        nc_set(machine, NC_VAR_TICKEVENTPENDING, true);
        nc_set_word(machine, NC_VAR_TICKSLEFTUNTILEVENT,
                    nc_get_word(machine, NC_VAR_TICKRELOADVALUE));
    }
    uint8_t sound_left = nc_get(machine, NC_VAR_SOUNDCOUNTER);
    if (sound_left > 0)
        nc_set(machine, NC_VAR_SOUNDCOUNTER, sound_left - 1);
    if (sound_left == 1)
        nc_out(machine, NC_PORT_SOUND + 1, NC_SOUND_OFF);
}

void nc_ticker_catch_up(Machine *machine) {
    const NcBoard *board = nc_board(machine);
    uint8_t key_scan = nc_model(machine)->interrupt_bits[NC_INTERRUPT_KEY_SCAN];
    if (!board->z80.iff1 || !(board->interrupt_mask & key_scan))
        return;
    for (uint64_t due = board->next_tick + NC_TICK; due <= machine->cpu->clock; due += NC_TICK)
        nc_ticker_tick(machine);
}

bool nc_ticker_event_armed(const Machine *machine) {
    return nc_get_word(machine, NC_VAR_TICKSLEFTUNTILEVENT) != 0;
}

bool nc_ticker_take_event(Machine *machine) {
    if (!nc_get(machine, NC_VAR_TICKEVENTPENDING))
        return false;
    nc_set(machine, NC_VAR_TICKEVENTPENDING, false);
    return true;
}

void nc_beep(Machine *machine) {
    nc_out(machine, NC_PORT_SOUND, low_byte(BEEP_PERIOD));
    nc_out(machine, NC_PORT_SOUND + 1, high_byte(BEEP_PERIOD));
    nc_set(machine, NC_VAR_SOUNDCOUNTER, BEEP_TICKS);
}

void nc_kmsettickcount(Machine *machine) {
    nc_set_word(machine, NC_VAR_TICKSLEFTUNTILEVENT, nc_cpu(machine)->hl);
    nc_set_word(machine, NC_VAR_TICKRELOADVALUE, nc_cpu(machine)->de);
    nc_set(machine, NC_VAR_TICKEVENTPENDING, false);
}

void nc_padgetticker(Machine *machine) {
    nc_cpu(machine)->hl = NC_VAR_TICKCOUNT;
}
