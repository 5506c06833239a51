// What one Z80 instruction of compiled code does to the bytes that can hold variables.
//
// Those bytes are cells: the registers, and the stack around the function's return address. Stores
// through pointers of unknown value are taken to miss the cells, since only a variable whose
// address is taken can be reached that way, and those are not followed.
#pragma once

#include "debug/symbols/c_model.h"

enum {
    CELL_FIRST_STACK = C_REGISTER_COUNT,
    CELL_ENTRY_SP = 448,
    CELL_COUNT = 512,
    NO_CELL = CELL_COUNT,
    MAX_MOVES = 16,
};

typedef enum Pair { PAIR_BC, PAIR_DE, PAIR_HL, PAIR_IY, PAIR_IX, PAIR_SP, PAIR_COUNT } Pair;

typedef enum PairKind {
    HOLDS_UNKNOWN,
    HOLDS_NUMBER,
    HOLDS_STACK_OFFSET,
    HOLDS_LOW_HALF, // Of a stack offset that is being copied a byte at a time.
    HOLDS_HIGH_HALF,
} PairKind;

typedef struct PairValue {
    PairKind kind;
    int16_t value;
} PairValue;

enum { PUSHED_WORDS = 4 };

typedef struct Pairs {
    PairValue of[PAIR_COUNT + PUSHED_WORDS]; // The pairs, then the words on top of the stack.
} Pairs;

// From NO_CELL, the value is computed. To NO_CELL, it is used.
typedef struct Move {
    uint16_t to, from;
} Move;

typedef struct Effect {
    Move moves[MAX_MOVES]; // They happen at once.
    size_t move_count;
    bool spoils_registers;
    bool spoils_stack;
} Effect;

// NO_CELL if the offset from the entry SP is too far away to be followed.
uint16_t c_stack_cell(int offset);

// For when SP moves other than by a push or a pop.
void c_forget_pushed(Pairs *pairs);

// Also brings `pairs` up to date. A call or a return is left to the caller.
Effect c_effect_of(const Instruction *instruction, Pairs *pairs);
