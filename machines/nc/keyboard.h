// The Notepad's key matrix, and the typist who works it from the machine's queue of strokes.
//
// The typist counts only the 10 ms scans in which the program read the matrix. A key therefore
// stays down for the same number of readings however long the program looks away.
#pragma once

#include "machines/nc/board.h"

enum { NC_KEY_NAME_COUNT = NC_KEY_END - NC_KEY_SHIFT };

extern const KeyName nc_key_names[NC_KEY_NAME_COUNT];

bool nc_can_type(uint8_t character);

// Keys that are held stay down.
void nc_keyboard_reset(NcKeyboard *keyboard);

uint8_t nc_keyboard_row(const NcKeyboard *keyboard, unsigned row);

// A 10 ms scan has ended.
void nc_keyboard_tick(Machine *machine);

// Nothing scans a machine that is off, but keys can be held down for when it comes on.
void nc_keyboard_follow_while_off(Machine *machine);
