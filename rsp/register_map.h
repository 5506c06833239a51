// The registers of one view, in the order that numbers them, and the target.xml that says so.
#pragma once

#include "rsp/elf/flat_address.h"
#include "rsp/session.h"

typedef enum SlotKind {
    SLOT_FILLER, // Reads as zero and ignores writes: the CPU has nothing to put there.
    SLOT_REGISTER,
    SLOT_FLAT_PC,
    SLOT_FRAME_RECORD,
} SlotKind;

typedef struct RegisterSlot {
    const char *name;
    const char *type; // gdb's name for it.
    uint8_t size;     // In bytes.
    SlotKind kind;
    const Register *reg;
    const Register *high; // The upper byte, where two registers share a slot.
    bool expedited;
    bool obscure; // z88dk-gdb does not know it, and sends zero for it in G.
} RegisterSlot;

enum { MAX_REGISTER_SLOTS = 96 };

typedef struct RegisterMap {
    RspView view;
    const FlatMap *flat;
    RegisterSlot slots[MAX_REGISTER_SLOTS];
    size_t count;
    size_t pc; // Its number.
} RegisterMap;

void register_map_init(RegisterMap *map, const FlatMap *flat, RspView view);
void register_map_describe(const RegisterMap *map, Buffer *xml);

// `number` must be below the map's count.
uint32_t register_map_read(const RegisterMap *map, const Target *target, size_t number);
void register_map_write(const RegisterMap *map, Target *target, size_t number, uint32_t value);
