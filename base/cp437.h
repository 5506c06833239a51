// The PC character set (code page 437) as Unicode. Codes 1 to 31 and 127 are the symbols that a PC
// shows for them, not controls; 0 is a space.
#pragma once

#include "base/util.h"

uint32_t cp437_to_unicode(uint8_t character);

// False if the set has no such character. ASCII, with its controls, maps to itself.
bool cp437_from_unicode(uint32_t code_point, uint8_t *character);
