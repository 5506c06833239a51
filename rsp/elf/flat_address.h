// Addresses as gdb sees them: 32 bits, with no notion of a bank.
//
// Where only one bank has debug information at a CPU address, that bank's flat address is the plain
// 16-bit one, and the same address in any other bank carries bank bits, so that it shows no wrong
// source. Where several banks have information, all of them carry bank bits. Every other address is
// plain. Bank bits are laid out as in Address. Each conversion is one table look-up.
#pragma once

#include "debug/target.h"

// Where the outermost frame appears to return to. It is not memory: accept a breakpoint here, and
// never fire it.
enum { FLAT_OUTSIDE = 0x7fff0001 };

// This plus a flat address stands for an interrupt on its way back there: see frame_record.c. It is
// not memory either, and a breakpoint on it goes to that address.
enum { FLAT_INTERRUPTS_START = 0x20000000, FLAT_INTERRUPTS_END = 0x40000000 };

typedef struct FlatMap {
    const Target *target;
    int16_t owner[ADDRESS_SPACE]; // Private.
} FlatMap;

// Call it again whenever the target is reloaded. There is nothing to free.
void flat_map_init(FlatMap *map, const Target *target);

// For PC, return addresses and the address that a watchpoint saw.
uint32_t flat_from_address(const FlatMap *map, Address address);

// For reading and writing: a plain address means whatever is mapped. False if the bank bits name no
// bank of this machine.
bool flat_to_address(const FlatMap *map, uint32_t flat, Address *address);

// For breakpoints and watchpoints: a plain address binds to the one bank that has debug information
// there. If it stays without a bank, it can fire at a PC that has bank bits, where gdb knows of no
// breakpoint; report that as a plain SIGTRAP, because gdb ignores a `swbreak` that it cannot place.
bool flat_to_breakpoint_address(const FlatMap *map, uint32_t flat, Address *address);
