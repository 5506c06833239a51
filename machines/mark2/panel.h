// What the user sees of the Mark 2, and the faults that they can give it.
#pragma once

#include "machines/mark2/board.h"

enum { MARK2_CONTROL_COUNT = 4 };

extern const Control mark2_controls[MARK2_CONTROL_COUNT];

void mark2_set_control(Machine *machine, size_t control, unsigned choice);

// Blank rows at the bottom are left out.
void mark2_screen_text(const Machine *machine, Buffer *utf8);
bool mark2_screen_picture(const Machine *machine, Picture *picture);
void mark2_report_devices(const Machine *machine, DeviceReport *report);
