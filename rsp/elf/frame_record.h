// The tracked call stack as a chain of read-only records far above the machine's memory, and the
// i386 registers through which DWARF reaches the CPU's own.
//
// `ebp` holds the address of the innermost frame's record. Deeper frames have lower addresses, and
// a frame's record keeps its address for as long as the frame lives.
#pragma once

#include "rsp/elf/flat_address.h"

// Offsets of a record's fields, which are little-endian and four bytes each.
enum {
    FRAME_RECORD_CALLER = 0, // The address of the caller's record.
    FRAME_RECORD_RETURN_ADDRESS = 4,
    FRAME_RECORD_CALLER_SP = 8,
    FRAME_RECORD_CALLER_FRAME_POINTER = 12,
    FRAME_RECORD_ENTRY_SP = 16, // Far from any memory if nothing is known to have called the frame.
    FRAME_RECORD_SIZE = 20,
};

// The records lie from the first address up to the second.
enum { FRAME_RECORDS_START = 0x40000000, FRAME_RECORDS_END = 0x7fff0000 };

// The first nine registers of gdb's i386, whose DWARF numbers are the same.
typedef enum I386Register {
    I386_EAX,
    I386_ECX,
    I386_EDX,
    I386_EBX,
    I386_ESP,
    I386_EBP,
    I386_ESI,
    I386_EDI,
    I386_EIP,
    I386_REGISTER_COUNT,
} I386Register;

// The name of the CPU register that this one mirrors, for cpu_find_register(); a CPU may lack it.
// NULL for `ebp`. `eip` is "pc", but holds a flat address.
const char *i386_mirrored_register(I386Register number);

// The value of `ebp`.
uint32_t frame_record_innermost(const Target *target);

bool frame_record_contains(uint32_t flat);

// Bytes that belong to no live record read as zero.
void frame_record_read(const FlatMap *map, uint32_t flat, uint8_t *bytes, size_t size);
