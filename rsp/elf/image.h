// The target's debug information as an ELF file with DWARF, which is all that gdb can read.
//
// The file holds no bytes of the program, so gdb always asks the server for memory. Its addresses
// are those of flat_address.h, and its unwinding rules follow the records of frame_record.h.
#pragma once

#include "debug/target.h"

typedef enum ElfFlavour {
    ELF_PORTABLE, // Claims to be for the i386, which every gdb-multiarch knows.
    ELF_Z80,      // For a gdb that was built for the Z80.
} ElfFlavour;

// Replaces the contents of `image`. False if there is no memory.
bool elf_image_build(const Target *target, ElfFlavour flavour, Buffer *image);
