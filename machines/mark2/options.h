// The Mark 2's own options: which board, how much RAM, its jumpers and its EEPROM.
#pragma once

#include "machines/mark2/board.h"

enum { MARK2_OPTION_COUNT = 5 };

extern const MachineOption mark2_options[MARK2_OPTION_COUNT];

// Sets the board's revision, RAM size and EEPROM, and gives the UART's jumpers.
bool mark2_options_apply(const MachineConfig *config, Mark2Board *board, Im6402Jumpers *jumpers,
                         Error *error);

bool mark2_save(const Machine *machine, const Saver *saver, Error *error);
