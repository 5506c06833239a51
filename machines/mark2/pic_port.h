// Joins the PIC's serial debug protocol to the board's memory, ports and reset line.
#pragma once

#include "machines/mark2/board.h"

void mark2_pic_port_receive(Machine *machine, uint8_t byte);
