// A compiled function as a graph of instructions, with the stack's depth and the live cells at
// each.
#pragma once

#include "debug/symbols/builder.h"
#include "debug/symbols/c_effect.h"

typedef struct Step {
    uint16_t address;
    uint32_t line;
    Instruction instruction;
    bool is_reached;
    bool is_call; // Not counting the call that only sets up IX.
    Pairs pairs;  // Before it runs.
    Effect effect;
    size_t first_next, next_count; // The steps that it jumps to.
    bool falls_through;
    bool live[CELL_COUNT + 1]; // The cell's value before this step may yet be used.
} Step;

typedef struct Code {
    Step *steps; // Ordered by address. The caller gives the address, line and instruction.
    size_t count;
    bool is_traced; // Every step was reached, so no path is missing from the graph.
} Code;

// What is learnt about the routines that are called, by address.
typedef struct Callee {
    uint8_t state;
    int8_t pops;
    uint16_t unused_registers; // A bit for each CRegister that is known to hold no argument.
} Callee;

Instruction c_code_decode(const Builder *builder, uint16_t address);

// `callees` has an entry for every address. `result` is where the function leaves its value.
void c_code_analyse(Code *code, const Builder *builder, Callee *callees, const CLocation *result);

// The step's successors, from 0, and NULL after the last.
Step *c_code_next(const Code *code, const Step *step, size_t index);
