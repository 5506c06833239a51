// The way between the file store and the host folder given with --files.
#pragma once

#include "machines/machine.h"

// Adds the built-in firmware's store and fills it. A file that cannot go in is an error.
bool nc_folder_load(Machine *machine, Error *error);

// Hands over the files that differ from the folder as it was loaded, then removes those that are
// gone. Nothing is removed unless everything was written.
bool nc_folder_save(const Machine *machine, const Saver *saver, Error *error);
