// A CPU address together with the bank that it belongs to.
#pragma once

#include "base/util.h"

// The low 16 bits are the CPU address. The bits above hold the bank's number plus one, so a plain
// 16-bit value is an address with no bank: it means whatever is mapped there.
typedef uint32_t Address;

enum { NO_BANK = -1, ADDRESS_SPACE = 0x10000 };

static inline Address address_in_bank(int bank, uint16_t offset) {
    return (Address)(bank + 1) << 16 | offset;
}

static inline int address_bank(Address address) {
    return (int)(address >> 16) - 1;
}

static inline uint16_t address_offset(Address address) {
    return (uint16_t)address;
}

// Moves within the bank, wrapping at FFFF.
static inline Address address_add(Address address, int distance) {
    return address_in_bank(address_bank(address), (uint16_t)(address + (unsigned)distance));
}

// True if the two can name the same byte: the offsets agree, and so do the banks if both have one.
static inline bool address_matches(Address a, Address b) {
    return a == b || (address_offset(a) == address_offset(b) &&
                      (address_bank(a) == NO_BANK || address_bank(b) == NO_BANK));
}
