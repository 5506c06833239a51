#include "machines/nc/firmware/key_scan.h"

#include <string.h>

#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/variables.h"

enum {
    REPEAT_DELAY_TICKS = 50,
    REPEAT_RATE_TICKS = 5,
    CONTROL_CODE_MASK = 0x1F,
    LATIN1_POUND = 0xA3,
    PC_POUND = 0x9C,
};

typedef struct NamedKey {
    NcKey key;
    NcToken plain, with_shift, with_control;
    bool is_yellow; // With Function, it raises a yellow event.
} NamedKey;

static const NamedKey named_keys[] = {
    {NC_KEY_RETURN, NC_TOKEN_RETURN, NC_TOKEN_RETURN, NC_TOKEN_RETURN, false},
    {NC_KEY_TAB, NC_TOKEN_TAB, NC_TOKEN_TAB, NC_TOKEN_CONTROL_TAB, false},
    {NC_KEY_STOP, NC_TOKEN_STOP, NC_TOKEN_STOP, NC_TOKEN_NONE, false},
    {NC_KEY_MENU, NC_TOKEN_MENU, NC_TOKEN_MENU, NC_TOKEN_CONTROL_DELETE_LEFT, true},
    {NC_KEY_UP, NC_TOKEN_UP, NC_TOKEN_SHIFT_UP, NC_TOKEN_CONTROL_UP, false},
    {NC_KEY_DOWN, NC_TOKEN_DOWN, NC_TOKEN_SHIFT_DOWN, NC_TOKEN_CONTROL_DOWN, true},
    {NC_KEY_LEFT, NC_TOKEN_LEFT, NC_TOKEN_SHIFT_LEFT, NC_TOKEN_CONTROL_LEFT, true},
    {NC_KEY_RIGHT, NC_TOKEN_RIGHT, NC_TOKEN_SHIFT_RIGHT, NC_TOKEN_CONTROL_RIGHT, true},
    {NC_KEY_DELETE_LEFT, NC_TOKEN_DELETE_LEFT, NC_TOKEN_DELETE_LEFT, NC_TOKEN_CONTROL_DELETE_LEFT,
     false},
    {NC_KEY_DELETE_RIGHT, NC_TOKEN_DELETE_RIGHT, NC_TOKEN_DELETE_RIGHT,
     NC_TOKEN_CONTROL_DELETE_RIGHT, false},
};

static bool is_down(const Machine *machine, NcKey key) {
    NcKeyPosition position;
    return nc_key_find(nc_model(machine), key, &position) &&
           (nc_get(machine, NC_VAR_KBDSTATE1 + position.row) & position.mask);
}

static bool is_shift_down(const Machine *machine) {
    return is_down(machine, NC_KEY_SHIFT) || is_down(machine, NC_KEY_RIGHT_SHIFT);
}

static uint16_t character_token(const Machine *machine, uint8_t key) {
    bool is_letter = key >= 'a' && key <= 'z';
    uint8_t character = is_shift_down(machine) ? nc_key_shifted(key) : key;
    if (is_down(machine, NC_KEY_FUNCTION))
        return NC_TOKEN_NONE;
    if (character == LATIN1_POUND)
        return PC_POUND;
    if (is_down(machine, NC_KEY_CONTROL) && (is_letter || (character >= '@' && character <= '_')))
        return character & CONTROL_CODE_MASK;
    if (is_down(machine, NC_KEY_SYMBOL))
        return NC_TOKEN_FIRST_MACRO + character;
    return is_letter && nc_get(machine, NC_VAR_CAPS_STATE) ? nc_key_shifted(key) : character;
}

static uint16_t named_token(Machine *machine, const NamedKey *named) {
    if (is_down(machine, NC_KEY_FUNCTION)) {
        if (!named->is_yellow)
            return NC_TOKEN_NONE;
        nc_keys_set_yellow(machine, NC_TOKEN_YELLOW + low_byte(named->plain));
        return NC_TOKEN_STOP;
    }
    if (is_down(machine, NC_KEY_CONTROL))
        return named->with_control;
    return is_shift_down(machine) ? named->with_shift : named->plain;
}

// Keys are numbered eight to a row.
static uint16_t press(Machine *machine, unsigned number) {
    uint16_t key = nc_model(machine)->matrix[number / NC_KEY_COLUMNS][number % NC_KEY_COLUMNS];
    if (key == NC_KEY_CAPS_LOCK)
        nc_set(machine, NC_VAR_CAPS_STATE, nc_get(machine, NC_VAR_CAPS_STATE) ? 0 : UINT8_MAX);
    if (key != NC_KEY_NONE && key < KEY_NAMED)
        return character_token(machine, key);
    for (size_t i = 0; i < COUNT_OF(named_keys); i++)
        if (named_keys[i].key == key)
            return named_token(machine, &named_keys[i]);
    return NC_TOKEN_NONE;
}

static bool has_key(const uint8_t rows[NC_KEY_ROWS], unsigned number) {
    return number < NC_KEY_ROWS * NC_KEY_COLUMNS &&
           (rows[number / NC_KEY_COLUMNS] >> number % NC_KEY_COLUMNS & 1);
}

static void type_new_keys(Machine *machine, const uint8_t *now, const uint8_t *before) {
    for (unsigned number = 0; number < NC_KEY_ROWS * NC_KEY_COLUMNS; number++) {
        if (!has_key(now, number) || has_key(before, number))
            continue;
        uint16_t token = press(machine, number);
        if (token == NC_TOKEN_NONE)
            continue;
        nc_keys_add(machine, token);
        nc_set(machine, NC_VAR_KEYTOREPEAT, number);
        nc_set(machine, NC_VAR_RPTTIMER,
               token == NC_TOKEN_STOP ? 0 : nc_get(machine, NC_VAR_RPTDELAY));
    }
}

static void repeat_held_key(Machine *machine, const uint8_t *now) {
    uint8_t ticks_left = nc_get(machine, NC_VAR_RPTTIMER);
    uint8_t number = nc_get(machine, NC_VAR_KEYTOREPEAT);
    if (ticks_left == 0)
        return;
    if (!has_key(now, number)) {
        ticks_left = 0;
    } else if (--ticks_left == 0) {
        ticks_left = nc_get(machine, NC_VAR_RPTRATE);
        // Repeats that piled up in the buffer would run on after the key is let go.
        uint16_t token =
            nc_get(machine, NC_VAR_PADBUFEMPTY) ? press(machine, number) : NC_TOKEN_NONE;
        if (token != NC_TOKEN_NONE)
            nc_keys_add(machine, token);
    }
    nc_set(machine, NC_VAR_RPTTIMER, ticks_left);
}

void nc_key_scan_init(Machine *machine) {
    nc_set(machine, NC_VAR_RPTDELAY, REPEAT_DELAY_TICKS);
    nc_set(machine, NC_VAR_RPTRATE, REPEAT_RATE_TICKS);
}

void nc_key_scan(Machine *machine) {
    uint8_t *before = nc_system_byte(machine, NC_VAR_KBDSTATE2);
    uint8_t now[NC_KEY_ROWS];
    for (unsigned row = 0; row < NC_KEY_ROWS; row++)
        now[row] = nc_in(machine, NC_PORT_KEYS + row);

    memcpy(before, nc_system_byte(machine, NC_VAR_KBDSTATE1), sizeof now);
    repeat_held_key(machine, now);
    if (memcmp(now, before, sizeof now) == 0)
        return;
    for (unsigned row = 0; row < NC_KEY_ROWS; row++)
        nc_set(machine, NC_VAR_KBDSTATE1 + row, now[row]);
    type_new_keys(machine, now, before);
}
