// Where a program file or a ROM goes in a Notepad.
#pragma once

#include "machines/nc/board.h"

// True if the file has a program card's signature, or nearly has.
bool nc_recognises(const Program *program);

// Works out the file's shape and checks its header. A user's ROM makes its own checks of a whole
// card, which may hold documents and no program.
bool nc_image_plan(const Program *program, bool user_rom, NcImage *image, Error *error);

size_t nc_image_card_size(const NcImage *image);

// Copies the part of the program that belongs on the card into a card's bytes.
void nc_image_fill_card(const NcImage *image, const Program *program, uint8_t *card);

// Copies the program to where the board's image says.
void nc_image_load(Machine *machine, const Program *program);

bool nc_rom_load(Machine *machine, const Program *rom, Error *error);

Address nc_place(const Machine *machine, bool in_rom, int page, uint16_t address);
