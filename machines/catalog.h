// Every kind of machine. A new one is a folder and a row of the table in catalog.c.
#pragma once

#include "machines/machine.h"

// NULL past the last.
const MachineType *machine_type_at(size_t index);

// The machine with this name or, given no name, the one that the program's format implies. The
// error lists the choices.
const MachineType *machine_type_choose(const char *name, const Program *program, Error *error);
