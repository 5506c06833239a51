// The supervisor PIC: the EEPROM, system reset and the SD card's blocks.
#pragma once

#include "machines/mark2/firmware/routine.h"

Mark2Routine mark2_bios_save_var, mark2_bios_load_var, mark2_bios_reset, mark2_sd_read_block;

enum { MARK2_BLOCK_SIZE = 512 };

// The PIC takes no command while a reply is unread. The functions below need it to be idle.
bool mark2_pic_is_idle(Machine *machine);

uint8_t mark2_eeprom_read(Machine *machine, uint8_t address);

// True while a card that is in the slot may still be initialising after a reset.
bool mark2_sd_is_starting(Machine *machine);

// Asks the card how it is addressed, and notes the answer in sd_flags.
void mark2_sd_identify(Machine *machine);

// Reads a block, with the PIC's status in sd_error. False if that is not success.
bool mark2_sd_read(Machine *machine, uint32_t block, uint8_t bytes[MARK2_BLOCK_SIZE]);

// Reads block sd_block to HL, and leaves HL and carry as sd_read_block does.
Mark2Outcome mark2_sd_read_for_caller(Machine *machine);
