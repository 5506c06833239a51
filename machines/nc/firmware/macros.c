// macro_buf holds one record after another: the token's low byte, a length, and the string.
#include "machines/nc/firmware/macros.h"

#include "machines/nc/firmware/tokens.h"
#include "machines/nc/firmware/variables.h"

enum { BUFFER_END = NC_VAR_MACRO_BUF + 256, RECORD_HEADER = 2, T_STATES_PER_BYTE = 21 };

static bool is_macro(uint16_t token) {
    return token >= NC_TOKEN_FIRST_MACRO && token <= NC_TOKEN_LAST_MACRO;
}

static uint16_t records_end(const Machine *machine) {
    uint16_t end = nc_get_word(machine, NC_VAR_D_EXPBUFPTR);
    return end >= NC_VAR_MACRO_BUF && end <= BUFFER_END ? end : NC_VAR_MACRO_BUF;
}

// Returns the size of the token's record, or 0 if it has none.
static unsigned find_record(const Machine *machine, uint16_t token, uint16_t *record) {
    uint16_t end = records_end(machine);
    for (*record = NC_VAR_MACRO_BUF; *record < end;) {
        unsigned size = RECORD_HEADER + nc_get(machine, *record + 1);
        if (*record + size <= end && nc_get(machine, *record) == low_byte(token))
            return size;
        *record += size;
    }
    return 0;
}

void nc_macros_init(Machine *machine) {
    nc_set_word(machine, NC_VAR_D_EXPBUFFER, NC_VAR_MACRO_BUF);
    nc_set_word(machine, NC_VAR_D_EXPBUFPTR, NC_VAR_MACRO_BUF);
    nc_set_word(machine, NC_VAR_D_EXPBUFEND, BUFFER_END - 1);
}

bool nc_macro_begin(Machine *machine, uint16_t token) {
    uint16_t record;
    unsigned size = is_macro(token) ? find_record(machine, token, &record) : 0;
    if (size == 0)
        return false;
    nc_set(machine, NC_VAR_D_KMEXPLEN, size - RECORD_HEADER);
    nc_set_word(machine, NC_VAR_D_KMEXPPTR, record + RECORD_HEADER);
    return true;
}

bool nc_macro_take(Machine *machine, uint16_t *token) {
    uint8_t left = nc_get(machine, NC_VAR_D_KMEXPLEN);
    if (left == 0)
        return false;
    uint16_t next = nc_get_word(machine, NC_VAR_D_KMEXPPTR);
    *token = nc_get(machine, next);
    nc_set(machine, NC_VAR_D_KMEXPLEN, left - 1);
    nc_set_word(machine, NC_VAR_D_KMEXPPTR, next + 1);
    return true;
}

static bool define(Machine *machine, uint16_t token, uint16_t string) {
    uint8_t length = bus_read(&machine->bus, string);
    uint16_t at;
    unsigned old_size = find_record(machine, token, &at);
    uint16_t end = records_end(machine) - old_size;
    if (length > 0 && end + RECORD_HEADER + length > BUFFER_END)
        return false;

    // The records move, so an expansion in progress cannot go on.
    nc_set(machine, NC_VAR_D_KMEXPLEN, 0);
    for (; at < end; at++)
        nc_set(machine, at, nc_get(machine, at + old_size));
    if (length > 0) {
        nc_set(machine, end++, low_byte(token));
        nc_set(machine, end++, length);
        for (unsigned i = 1; i <= length; i++)
            nc_set(machine, end++, bus_read(&machine->bus, string + i));
    }
    nc_set_word(machine, NC_VAR_D_EXPBUFPTR, end);
    nc_charge(machine, (end - NC_VAR_MACRO_BUF) * T_STATES_PER_BYTE);
    return true;
}

void nc_kmsetexpand(Machine *machine) {
    const Z80 *z80 = nc_cpu(machine);
    nc_set_flag(machine, Z80_FLAG_C, is_macro(z80->bc) && define(machine, z80->bc, z80->hl));
}
