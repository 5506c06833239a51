// Putting a changed card back into the program's file, for --write-back.
//
// The file keeps its shape, so that it loads again as the same card. It grows if it must.
#pragma once

#include "machines/nc/board.h"

// Refuses a program whose file cannot take a card at all.
bool nc_card_file_check(const MachineConfig *config, Error *error);

// Leaves the file alone if the card has not changed. If the file has no place for some of the
// changes, it gets the others, and the error says where those were.
bool nc_card_file_save(const Machine *machine, const Saver *saver, Error *error);
