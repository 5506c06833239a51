#include "machines/nc/keyboard.h"

#include <string.h>

_Static_assert((int)NC_KEY_SHIFT == (int)KEY_NAMED, "an NcKey is also a stroke's key");

// Start-up code looks at the matrix once or twice for keys held at power-on. That is not scanning.
enum { SCANS_BEFORE_TYPING = 3 };

// A stroke counts down through these scans. Modifiers go down first and come up last, so that a
// program whose reading of the rows straddles a scan never sees the key without them.
enum {
    SCAN_MODIFIERS_DOWN = 6,
    SCAN_KEY_DOWN = 5,
    SCAN_KEY_UP = 2,
    SCAN_MODIFIERS_UP = 1,
    SCAN_WAITING = SCAN_MODIFIERS_DOWN + 1,
};

const KeyName nc_key_names[NC_KEY_NAME_COUNT] = {
    {"shift", "Shift", "Shift", true},
    {"ctrl", "Control", "Control", true},
    {"function", "Function", "F1", true},
    {"symbol", "Symbol", "Alt", true},
    {"rshift", "Right Shift", NULL, true},
    {"stop", "Stop", "Escape", false},
    {"menu", "Menu", "F2", false},
    {"up", "Up", "ArrowUp", false},
    {"down", "Down", "ArrowDown", false},
    {"left", "Left", "ArrowLeft", false},
    {"right", "Right", "ArrowRight", false},
    {"tab", "Tab", "Tab", false},
    {"backspace", "←Del", "Backspace", false},
    {"delete", "Del→", "Delete", false},
    {"caps", "Caps Lock", "CapsLock", false},
    {"return", "Return", "Enter", false},
    {"space", "Space", NULL, false},
};

uint8_t nc_key_shifted(uint8_t character) {
    static const char plain[] = "1234567890-=[];'#,./\\";
    static const char shifted[] = "!\"\xA3$%^&*()_+{}:@~<>?|";
    if (character >= 'a' && character <= 'z')
        return character - 'a' + 'A';
    const char *found = memchr(plain, character, sizeof plain - 1);
    return found ? (uint8_t)shifted[found - plain] : character;
}

static uint16_t as_in_matrix(uint16_t key) {
    switch (key) {
    case '\n':
    case '\r':
        return NC_KEY_RETURN;
    case '\t':
        return NC_KEY_TAB;
    case '\b':
        return NC_KEY_DELETE_LEFT;
    case NC_KEY_SPACE:
        return ' ';
    default:
        return key;
    }
}

bool nc_key_find(const NcModel *model, uint16_t key, NcKeyPosition *position) {
    key = as_in_matrix(key);
    for (unsigned row = 0; row < NC_KEY_ROWS; row++) {
        for (unsigned bit = 0; bit < NC_KEY_COLUMNS; bit++) {
            uint16_t here = model->matrix[row][bit];
            if (here != NC_KEY_NONE &&
                (here == key || (here < KEY_NAMED && nc_key_shifted(here) == key))) {
                *position = (NcKeyPosition){row, 1 << bit, here != key};
                return true;
            }
        }
    }
    return false;
}

// Every model has the same characters, in different places.
bool nc_can_type(uint8_t character) {
    NcKeyPosition position;
    return nc_key_find(&nc_models[NC_MODEL_100], character, &position);
}

static void set_key(const NcModel *model, uint8_t rows[NC_KEY_ROWS], uint16_t key, bool down) {
    NcKeyPosition at;
    if (nc_key_find(model, key, &at))
        rows[at.row] = down ? rows[at.row] | at.mask : rows[at.row] & ~at.mask;
}

static void set_modifiers(const NcModel *model, NcKeyboard *keyboard, unsigned modifiers) {
    memset(keyboard->modifiers, 0, sizeof keyboard->modifiers);
    for (unsigned i = 0; nc_key_names[i].is_modifier; i++)
        if (modifiers & 1U << i)
            set_key(model, keyboard->modifiers, KEY_NAMED + i, true);
}

static bool take_stroke(Machine *machine, NcKeyboard *keyboard) {
    KeyStroke *stroke = &keyboard->stroke;
    NcKeyPosition position;
    if (!machine_take_key(machine, stroke))
        return false;
    if (nc_key_find(nc_model(machine), stroke->key, &position) && position.shifted)
        stroke->modifiers |= 1 << (NC_KEY_SHIFT - KEY_NAMED);
    if (stroke->action == KEY_UP)
        keyboard->scans_left = SCAN_KEY_UP + 1;
    else
        keyboard->scans_left = stroke->modifiers ? SCAN_WAITING : SCAN_MODIFIERS_DOWN;
    return true;
}

static void advance_stroke(const NcModel *model, NcKeyboard *keyboard) {
    const KeyStroke *stroke = &keyboard->stroke;
    switch (--keyboard->scans_left) {
    case SCAN_MODIFIERS_DOWN:
        set_modifiers(model, keyboard, stroke->modifiers);
        break;
    case SCAN_KEY_DOWN:
        set_key(model, stroke->action == KEY_TAP ? keyboard->tapped : keyboard->held, stroke->key,
                true);
        break;
    case SCAN_KEY_UP:
        if (stroke->action == KEY_DOWN)
            keyboard->scans_left = 0;
        else
            set_key(model, stroke->action == KEY_TAP ? keyboard->tapped : keyboard->held,
                    stroke->key, false);
        break;
    case SCAN_MODIFIERS_UP:
        set_modifiers(model, keyboard, 0);
        break;
    default:
        break;
    }
}

void nc_keyboard_tick(Machine *machine) {
    NcKeyboard *keyboard = &nc_board(machine)->keyboard;
    if (!keyboard->was_read)
        return;
    bool paused = keyboard->paused;
    keyboard->was_read = keyboard->paused = false;
    if (keyboard->scans_seen < SCANS_BEFORE_TYPING && ++keyboard->scans_seen < SCANS_BEFORE_TYPING)
        return;
    if (keyboard->scans_left > 0)
        advance_stroke(nc_model(machine), keyboard);
    if (keyboard->scans_left == 0 && !paused && take_stroke(machine, keyboard))
        advance_stroke(nc_model(machine), keyboard);
}

void nc_keyboard_follow_while_off(Machine *machine) {
    NcKeyboard *keyboard = &nc_board(machine)->keyboard;
    while ((keyboard->scans_left > 0 || take_stroke(machine, keyboard)) &&
           keyboard->stroke.action != KEY_TAP)
        advance_stroke(nc_model(machine), keyboard);
}

void nc_keyboard_reset(NcKeyboard *keyboard) {
    // A tap that has gone down may be what caused the reset, and must not be seen again.
    if (keyboard->stroke.action == KEY_TAP && keyboard->scans_left > 0 &&
        keyboard->scans_left <= SCAN_KEY_DOWN) {
        memset(keyboard->tapped, 0, sizeof keyboard->tapped);
        memset(keyboard->modifiers, 0, sizeof keyboard->modifiers);
        keyboard->scans_left = 0;
    }
    keyboard->scans_seen = 0;
    keyboard->was_read = keyboard->paused = false;
}

uint8_t nc_keyboard_row(const NcKeyboard *keyboard, unsigned row) {
    return keyboard->held[row] | keyboard->tapped[row] | keyboard->modifiers[row];
}

bool nc_keyboard_busy(const Machine *machine) {
    return nc_board(machine)->keyboard.scans_left > 0;
}
