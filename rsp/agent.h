// gdb's agent expressions: the bytecode in which it sends breakpoint conditions.
//
// Every integer opcode is evaluated. Floating point, tracing, trace variables and printf are not.
#pragma once

#include "base/error.h"

enum { AGENT_STACK_LIMIT = 64, AGENT_STEP_LIMIT = 4096 };

// What an expression can see. Each function is false if there is no such register or memory.
typedef struct AgentWorld {
    const void *context;
    bool (*read_register)(const void *context, uint32_t number, uint32_t *value);
    bool (*read_memory)(const void *context, uint32_t address, uint8_t *bytes, size_t size);
} AgentWorld;

// The code need not be trusted: whatever is wrong with it is an error.
bool agent_evaluate(const uint8_t *code, size_t size, const AgentWorld *world, uint64_t *result,
                    Error *error);
