// The keys of a UK PS/2 keyboard, and what the Mark 2's controller sends for each.
#pragma once

#include "machines/mark2/devices/keyboard.h"

// Control keys that mean something to the controller.
enum {
    CODE_ESCAPE = 0x80,
    CODE_SCROLL_LOCK = 0x8E,
    CODE_PAUSE = 0x8F,
    CODE_NUM_LOCK = 0x90,
    CODE_CAPS_LOCK = 0x91,
};

// The two characters that lie among the codes of the control keys.
enum { POUND_SIGN = 0xA3, DEGREE_SIGN = 0xB0 };

// Entries of the key table.
enum { KEYMAP_SHIFT = 0, KEYMAP_RIGHT_SHIFT = 4, KEYMAP_MODIFIERS = 8 };

typedef struct KeyCodes {
    uint16_t scan;       // Set 2, with any prefix in the high byte.
    uint8_t code;        // In ASCII mode.
    uint8_t without_num; // The same with Num Lock off. 0 sends nothing.
} KeyCodes;

typedef struct Key {
    KeyCodes codes;
    uint8_t shifted; // The key's character with Shift down, or 0 if Shift does not change it.
} Key;

// `number` is a KeyStroke's key. False if the keyboard has no such key.
bool keymap_find(uint16_t number, Key *key);
