// The Notepad's screen, as a picture and as text. It is blank while the machine is off.
#pragma once

#include "machines/nc/board.h"

bool nc_screen_picture(const Machine *machine, Picture *picture);

// The LCD has only pixels, so this reads them: in the built-in font or, if it explains more of the
// screen, in a font that is in the machine's memory.
void nc_screen_text(const Machine *machine, Buffer *utf8);
