// The Mark 2's keyboard controller, with a UK PS/2 keyboard plugged in. It has no clock.
//
// When to feed it: in `service`, take strokes one at a time while keyboard_wants_stroke() is true,
// and reschedule after each read of the port, so the FIFO never overflows. With a ROM, also wait
// after each reset until the program has written a keyboard command (`commanded`) and has served
// a clock tick, or until two seconds have passed. An earlier Delete opens the original BIOS's menu
// with junk on it. That BIOS then discards every key but Delete for six ticks; the controller
// cannot tell, so text for a kernel needs a pause before it.
#pragma once

#include "machines/machine.h"

enum { KEYBOARD_FIFO_SIZE = 256, KEYBOARD_RELEASE = 0xF0, KEYBOARD_KEY_COUNT = 78 };

enum { KEYBOARD_SCROLL_LOCK = 1, KEYBOARD_NUM_LOCK = 2, KEYBOARD_CAPS_LOCK = 4 };

typedef struct Keyboard {
    uint8_t fifo[KEYBOARD_FIFO_SIZE];
    uint8_t first, count;
    uint8_t latch;
    bool latch_full;
    uint8_t mode;
    bool ordinary_releases, control_releases;
    uint8_t locks;
    uint8_t held;   // Bit n is set while modifier n of the key table is down.
    bool commanded; // A command has come since the reset.
} Keyboard;

// For the MachineType.
extern const KeyName keyboard_keys[KEYBOARD_KEY_COUNT];
bool keyboard_can_type(uint8_t character);

// Power-on, and the reset line.
void keyboard_init(Keyboard *keyboard);

void keyboard_write(Keyboard *keyboard, uint8_t command);
// With nothing waiting, repeats the last byte.
uint8_t keyboard_read(Keyboard *keyboard);
// True while a byte waits.
bool keyboard_interrupt(const Keyboard *keyboard);

// True once every byte of the last stroke has been read.
bool keyboard_wants_stroke(const Keyboard *keyboard);

// Presses and releases the stroke's key and modifiers. In ASCII mode a character arrives as itself,
// whatever the locks, and with no Shift code; in raw mode Shift is pressed if it needs it.
void keyboard_stroke(Keyboard *keyboard, KeyStroke stroke);

void keyboard_report(const Keyboard *keyboard, DeviceReport *report);
