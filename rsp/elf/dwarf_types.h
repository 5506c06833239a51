// The C types of one unit. Entries refer to types first, and those types are written at the end.
#pragma once

#include "rsp/elf/dwarf.h"

typedef struct TypeUse {
    const CType *type;
    size_t offset; // Of the reference in .debug_info.
} TypeUse;

// Start with `dwarf` set, and the rest zero.
typedef struct DwarfTypes {
    Dwarf *dwarf;
    TypeUse *uses;
    size_t use_count, use_capacity;
} DwarfTypes;

// Must be the last attribute of an entry that is added by dwarf_add_typed_entry().
DwarfAttribute type_attribute(void);

// Keeps gdb from calling a function, or reading its result, as if it were an i386's.
DwarfAttribute convention_attribute(void);

void dwarf_add_typed_entry(DwarfTypes *types, const CType *type, DwarfTag tag, bool has_children,
                           const DwarfAttribute *attributes, size_t count);

// Writes the types that were used and all the base types, and frees the list.
void dwarf_finish_types(DwarfTypes *types);
