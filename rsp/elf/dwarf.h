// The DWARF sections of the ELF image. Each function appends to buffers, and reports a lack of
// memory through their `failed` flags.
#pragma once

#include "debug/symbols/c_model.h"
#include "rsp/elf/dwarf_entry.h"
#include "rsp/elf/flat_address.h"

enum { DWARF_VERSION = 4, DWARF_ADDRESS_SIZE = 4 };

// A routine that is no part of the program holds FLAT_OUTSIDE, and ends the code. gdb is told that
// it is `main`, so that backtraces stop there, and not at a routine that happens to have that name.
#define OUTSIDE_NAME "<outside>"
enum { OUTSIDE_START = FLAT_OUTSIDE - 1, CODE_END = FLAT_OUTSIDE + 1 };

// gdb would print every null pointer of a C program with the name of the firmware's code at zero.
bool dwarf_hides_symbol(const DebugInfo *info, const Symbol *symbol);

// What all the units are written to.
typedef struct Dwarf {
    const FlatMap *map;
    const DebugInfo *info;
    bool has_i386_registers; // Without them, only variables at fixed addresses can be found.
    DwarfWriter writer;
    Buffer *lines, *locations, *ranges;
    uint32_t *file_numbers; // Each file's number in the latest line table, or 0.
} Dwarf;

// The assembly unit comes last, because gdb gives an address to the first unit that spans it.
void dwarf_write_c_unit(Dwarf *dwarf, const CUnit *unit);
void dwarf_write_assembly_unit(Dwarf *dwarf);

// Appends the line table of a C unit, or with NULL that of the rest, and returns its offset.
uint32_t dwarf_write_lines(Dwarf *dwarf, const CUnit *unit);

void dwarf_write_frames(const FlatMap *map, Buffer *out);
