// Seeing a run one step at a time, for coverage, profiles and traces.
#pragma once

#include "debug/target.h"

typedef enum StepKind {
    STEP_INSTRUCTION, // Or one round of a block instruction, or one turn of built-in firmware.
    STEP_INTERRUPT,   // The CPU took one, and is at the handler's first instruction.
    STEP_IDLE,        // It stayed halted or held.
} StepKind;

typedef struct Step {
    StepKind kind;
    Address pc;      // Before the step, with its bank.
    uint64_t clock;  // Likewise. The machine itself is in the state after the step.
    uint32_t level;  // The depth of calls before the step; target_call_level() gives it after.
    bool entered;    // It called a routine or a handler, which is now the call stack's top.
    bool unfinished; // A block instruction or waiting firmware, which will run again.

    // Only in history_walk(): ACCESS_PORT_IN, ACCESS_PORT_OUT or 0.
    Access port_access;
    uint16_t port;
    uint8_t port_value;
} Step;

// Its owner keeps the struct while it is added. `step` may only look at the target.
typedef struct Tracer {
    void (*step)(void *context, const Target *target, const Step *step);
    void *context;
    struct Tracer *next; // The target's.
} Tracer;

// A tracer sees each step once, when it first runs: never a replay. While there is one, the machine
// runs some thirty times slower.
void target_add_tracer(Target *target, Tracer *tracer);
void target_remove_tracer(Target *target, Tracer *tracer);

uint32_t target_call_level(const Target *target);
