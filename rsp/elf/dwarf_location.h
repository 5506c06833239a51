// Where variables are, as DWARF expressions over the i386 registers and the frame records.
//
// Each function gives a DW_AT_LOCATION that points into `expression`, which starts empty and which
// the caller frees.
#pragma once

#include "rsp/elf/dwarf.h"

DwarfAttribute dwarf_locate_address(Dwarf *dwarf, Address address, Buffer *expression);

// It may add an entry of its own, so the variable's entry comes afterwards.
DwarfAttribute dwarf_locate_variable(Dwarf *dwarf, const CVariable *variable, Buffer *expression);
