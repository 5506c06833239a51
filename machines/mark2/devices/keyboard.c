#include "machines/mark2/devices/keyboard.h"

#include <string.h>

#include "machines/mark2/devices/keymap.h"

enum { SET_MODE = 0xC0, SET_RELEASES = 0xD0, SET_CONTROL_RELEASES = 0xE0, SET_LOCKS = 0xF0 };
enum { ARGUMENT = 0x0F, MODE_ASCII = 1 };
enum { ALL_LOCKS = KEYBOARD_SCROLL_LOCK | KEYBOARD_NUM_LOCK | KEYBOARD_CAPS_LOCK };
enum { SHIFTS = 1 << KEYMAP_SHIFT | 1 << KEYMAP_RIGHT_SHIFT };

void keyboard_init(Keyboard *keyboard) {
    memset(keyboard, 0, sizeof *keyboard);
    keyboard->mode = MODE_ASCII;
    keyboard->control_releases = true;
    keyboard->locks = KEYBOARD_NUM_LOCK;
}

void keyboard_write(Keyboard *keyboard, uint8_t command) {
    keyboard->commanded = true;
    switch (command & ~ARGUMENT) {
    case SET_MODE:
        keyboard->mode = command & ARGUMENT;
        break;
    case SET_RELEASES:
        keyboard->ordinary_releases = command & 1;
        break;
    case SET_CONTROL_RELEASES:
        keyboard->control_releases = command & 1;
        break;
    case SET_LOCKS:
        keyboard->locks = command & ALL_LOCKS;
        break;
    default:
        break;
    }
}

// As in the real controller, a ring that fills up looks empty again.
static void push(Keyboard *keyboard, uint8_t byte) {
    if (keyboard->latch_full)
        keyboard->fifo[(keyboard->first + keyboard->count++) % KEYBOARD_FIFO_SIZE] = byte;
    else
        keyboard->latch = byte;
    keyboard->latch_full = true;
}

uint8_t keyboard_read(Keyboard *keyboard) {
    uint8_t byte = keyboard->latch;
    keyboard->latch_full = keyboard->count > 0;
    if (keyboard->latch_full) {
        keyboard->latch = keyboard->fifo[keyboard->first++];
        keyboard->count--;
    }
    return byte;
}

bool keyboard_interrupt(const Keyboard *keyboard) {
    return keyboard->latch_full;
}

bool keyboard_wants_stroke(const Keyboard *keyboard) {
    return !keyboard->latch_full;
}

static uint8_t lock_of(uint8_t code) {
    return (code == CODE_SCROLL_LOCK ? KEYBOARD_SCROLL_LOCK : 0) |
           (code == CODE_NUM_LOCK ? KEYBOARD_NUM_LOCK : 0) |
           (code == CODE_CAPS_LOCK ? KEYBOARD_CAPS_LOCK : 0);
}

static void send_raw(Keyboard *keyboard, uint16_t scan, bool down) {
    if (scan > UINT8_MAX)
        push(keyboard, scan >> 8);
    if (!down)
        push(keyboard, KEYBOARD_RELEASE);
    push(keyboard, (uint8_t)scan);
}

static void send_ascii(Keyboard *keyboard, const Key *key, bool down) {
    uint8_t code = keyboard->locks & KEYBOARD_NUM_LOCK ? key->codes.code : key->codes.without_num;
    if (key->shifted && (keyboard->held & SHIFTS))
        code = key->shifted;
    bool is_control = code > INT8_MAX && code != POUND_SIGN && code != DEGREE_SIGN;
    bool releases = is_control ? keyboard->control_releases : keyboard->ordinary_releases;
    if (code && (down || releases))
        send_raw(keyboard, code, down);
}

static void move_key(Keyboard *keyboard, uint16_t number, bool down) {
    Key key;
    if (!keymap_find(number, &key))
        return;
    if (number >= KEY_NAMED && number < KEY_NAMED + KEYMAP_MODIFIERS) {
        uint8_t bit = 1 << (number - KEY_NAMED);
        keyboard->held = down ? keyboard->held | bit : keyboard->held & ~bit;
    }
    if (down)
        keyboard->locks ^= lock_of(key.codes.code);
    else if (key.codes.code == CODE_PAUSE)
        return;
    if (keyboard->mode == MODE_ASCII)
        send_ascii(keyboard, &key, down);
    else
        send_raw(keyboard, key.codes.scan, down);
}

static void move_modifiers(Keyboard *keyboard, uint8_t modifiers, bool down) {
    for (int entry = 0; entry < KEYMAP_MODIFIERS; entry++)
        if (modifiers >> entry & 1)
            move_key(keyboard, KEY_NAMED + entry, down);
}

// In raw mode the program does the translating, so it must see Shift unless Caps Lock stands in.
static bool needs_shift(const Keyboard *keyboard, const Key *key) {
    if (keyboard->mode == MODE_ASCII || !key->shifted)
        return false;
    bool capitals =
        (keyboard->locks & KEYBOARD_CAPS_LOCK) && key->shifted >= 'A' && key->shifted <= 'Z';
    return (key->codes.code == key->shifted) != capitals;
}

void keyboard_stroke(Keyboard *keyboard, KeyStroke stroke) {
    Key key;
    if (stroke.action == KEY_PAUSE || !keymap_find(stroke.key, &key))
        return;
    uint8_t modifiers = stroke.modifiers;
    if (needs_shift(keyboard, &key) && !(modifiers & SHIFTS))
        modifiers |= 1 << KEYMAP_SHIFT;
    // A tap leaves alone the modifiers that an earlier stroke holds down.
    uint8_t moved = modifiers & (stroke.action == KEY_UP ? keyboard->held : ~keyboard->held);
    if (stroke.action != KEY_UP) {
        move_modifiers(keyboard, moved, true);
        move_key(keyboard, stroke.key, true);
    }
    if (stroke.action != KEY_DOWN) {
        move_key(keyboard, stroke.key, false);
        move_modifiers(keyboard, moved, false);
    }
}

static const char *on_off(bool on) {
    return on ? "on" : "off";
}

void keyboard_report(const Keyboard *keyboard, DeviceReport *report) {
    report_field(report, "mode", "%s", keyboard->mode == MODE_ASCII ? "ASCII" : "raw");
    report_field(report, "releases", "ordinary keys %s, control keys %s",
                 on_off(keyboard->ordinary_releases), on_off(keyboard->control_releases));
    report_field(report, "locks", "caps %s, num %s, scroll %s",
                 on_off(keyboard->locks & KEYBOARD_CAPS_LOCK),
                 on_off(keyboard->locks & KEYBOARD_NUM_LOCK),
                 on_off(keyboard->locks & KEYBOARD_SCROLL_LOCK));
    report_field(report, "waiting", "%d", keyboard->latch_full + keyboard->count);
    report_field(report, "latch", "0x%02x", keyboard->latch);
}
