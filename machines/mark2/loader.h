// The user's BIOS and program: checking their files, and saying where their bytes run.
#pragma once

#include "machines/mark2/board.h"

bool mark2_recognises(const Program *program);

// Decides where the configuration's program goes. The error does not name the file.
bool mark2_program_plan(const MachineConfig *config, Mark2Program *plan, Error *error);

// Fills the PIC's erased image from the user's BIOS.
bool mark2_bios_load(const Machine *machine, uint8_t image[MARK2_BIOS_SIZE], Error *error);

int64_t mark2_file_offset(const Machine *machine, bool in_rom, uint16_t address);
Address mark2_place(const Machine *machine, bool in_rom, int page, uint16_t address);
