#include "machines/nc/firmware/keys.h"

#include "machines/nc/firmware/macros.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"

enum {
    TOKEN_SIZE = 2,
    BUFFER_TOKENS = 32,
    POLLING_PATIENCE = NC_HZ, // Polling in vain for this long counts as waiting.
    POLLING_GAP = NC_HZ / 4,  // A program that has not asked for this long has stopped asking.
};

// The offset in padkeybuf that lies `ahead` tokens on from padnextin or padnextout.
static uint8_t buffer_offset(const Machine *machine, NcVariable index, unsigned ahead) {
    return (nc_get(machine, index) / TOKEN_SIZE + ahead) % BUFFER_TOKENS * TOKEN_SIZE;
}

static unsigned buffered_count(const Machine *machine) {
    if (nc_get(machine, NC_VAR_PADBUFEMPTY))
        return 0;
    unsigned last = buffer_offset(machine, NC_VAR_PADNEXTIN, BUFFER_TOKENS - 1);
    unsigned first = buffer_offset(machine, NC_VAR_PADNEXTOUT, 0);
    return (last - first) / TOKEN_SIZE % BUFFER_TOKENS + 1;
}

static uint16_t buffered_token(const Machine *machine, unsigned index) {
    return nc_get_word(machine,
                       NC_VAR_PADKEYBUF + buffer_offset(machine, NC_VAR_PADNEXTOUT, index));
}

static void drop_buffered(Machine *machine, unsigned count) {
    nc_set(machine, NC_VAR_PADBUFEMPTY, count == buffered_count(machine));
    nc_set(machine, NC_VAR_PADNEXTOUT, buffer_offset(machine, NC_VAR_PADNEXTOUT, count));
}

void nc_keys_add(Machine *machine, uint16_t token) {
    unsigned count = buffered_count(machine);
    if (count == BUFFER_TOKENS)
        return;
    nc_set_word(machine, NC_VAR_PADKEYBUF + buffer_offset(machine, NC_VAR_PADNEXTOUT, count),
                token);
    nc_set(machine, NC_VAR_PADNEXTIN, buffer_offset(machine, NC_VAR_PADNEXTOUT, count + 1));
    nc_set(machine, NC_VAR_PADBUFEMPTY, false);
    nc_set(machine, NC_VAR_EVENTHAPPENED, true);
    nc_keys_note_progress(machine);
}

void nc_keys_set_yellow(Machine *machine, uint16_t token) {
    nc_set(machine, NC_VAR_D_YELLOW, low_byte(token));
    nc_firmware(machine)->yellow_high = high_byte(token);
}

void nc_keys_init(Machine *machine) {
    nc_set(machine, NC_VAR_PADBUFEMPTY, true);
    nc_set_word(machine, NC_VAR_D_KMCHARRET, NC_TOKEN_NONE);
    nc_macros_init(machine);
    nc_keys_tick(machine);
}

void nc_keys_note_progress(Machine *machine) {
    nc_firmware(machine)->key_watch.asking = false;
    machine->core->wants_key = false;
}

void nc_keys_tick(Machine *machine) {
    const NcKeyWatch *watch = &nc_firmware(machine)->key_watch;
    nc_board(machine)->keyboard.paused = buffered_count(machine) == BUFFER_TOKENS;
    if (!watch->asking || machine->cpu->clock - watch->latest > POLLING_GAP ||
        nc_keyboard_busy(machine))
        nc_keys_note_progress(machine);
}

// The program has asked for a key in vain. It wants one once it has done so for `patience`.
static void note_no_key(Machine *machine, uint64_t patience) {
    NcKeyWatch *watch = &nc_firmware(machine)->key_watch;
    watch->latest = machine->cpu->clock;
    if (!watch->asking)
        watch->since = watch->latest;
    watch->asking = true;
    machine->core->wants_key =
        watch->latest - watch->since >= patience && !nc_keyboard_busy(machine);
}

static bool take_returned(Machine *machine, uint16_t *token) {
    *token = nc_get_word(machine, NC_VAR_D_KMCHARRET);
    if (*token == NC_TOKEN_NONE)
        return false;
    nc_set_word(machine, NC_VAR_D_KMCHARRET, NC_TOKEN_NONE);
    return true;
}

static bool take_buffered(Machine *machine, uint16_t *token) {
    if (buffered_count(machine) == 0)
        return false;
    *token = buffered_token(machine, 0);
    drop_buffered(machine, 1);
    return true;
}

static bool take_key(Machine *machine, uint16_t *token) {
    if (!take_returned(machine, token) && !nc_macro_take(machine, token) &&
        !take_buffered(machine, token))
        return false;
    if (nc_macro_begin(machine, *token))
        nc_macro_take(machine, token);
    nc_firmware(machine)->page_mode.lines = 0;
    nc_keys_note_progress(machine);
    return true;
}

bool nc_keys_await(Machine *machine, uint16_t *token) {
    if (take_key(machine, token))
        return true;
    note_no_key(machine, 0);
    return false;
}

// Keys come before tick events, so that a program too slow for its ticks still gets them.
static bool give_token(Machine *machine, uint64_t patience) {
    uint16_t token;
    if (!take_key(machine, &token)) {
        if (!nc_ticker_take_event(machine)) {
            note_no_key(machine, nc_ticker_event_armed(machine) ? NEVER : patience);
            return false;
        }
        token = NC_TOKEN_TICK;
        nc_keys_note_progress(machine);
    }
    nc_cpu(machine)->bc = token;
    nc_set_flag(machine, Z80_FLAG_C, true);
    return true;
}

void nc_kmreadkbd(Machine *machine) {
    if (!give_token(machine, POLLING_PATIENCE))
        nc_set_flag(machine, Z80_FLAG_C, false);
}

bool nc_kmwaitkbd(Machine *machine) {
    return give_token(machine, 0);
}

void nc_kmcharreturn(Machine *machine) {
    nc_set_word(machine, NC_VAR_D_KMCHARRET, nc_cpu(machine)->bc);
}

void nc_kmgetyellow(Machine *machine) {
    uint8_t low = nc_get(machine, NC_VAR_D_YELLOW);
    nc_cpu(machine)->bc = low ? make_pair(nc_firmware(machine)->yellow_high, low) : 0;
    nc_set_flag(machine, Z80_FLAG_C, low != 0);
}

void nc_kmsetyellow(Machine *machine) {
    nc_keys_set_yellow(machine, nc_cpu(machine)->bc);
}

void nc_testescape(Machine *machine) {
    unsigned count = buffered_count(machine);
    unsigned index = 0;
    while (index < count && buffered_token(machine, index) != NC_TOKEN_STOP)
        index++;
    nc_firmware(machine)->escape_seen = index < count;
    if (index < count)
        drop_buffered(machine, index + 1);
}

bool nc_testescape_confirm(Machine *machine) {
    uint16_t token = NC_TOKEN_NONE;
    if (nc_firmware(machine)->escape_seen && !nc_keys_await(machine, &token))
        return false;
    nc_set_flag(machine, Z80_FLAG_C, token != NC_TOKEN_STOP);
    return true;
}
