#include "rsp/conditions.h"

#include <stdlib.h>

#include "rsp/agent.h"
#include "rsp/memory.h"

typedef struct Conditions {
    AgentWorld world;
    Buffer code; // One expression after another.
    size_t sizes[MAX_CONDITIONS];
    size_t count;
} Conditions;

static bool read_register(const void *context, uint32_t number, uint32_t *value) {
    const RspSession *session = context;
    if (number >= session->registers.count)
        return false;
    *value = register_map_read(&session->registers, session->target, number);
    return true;
}

static bool read_memory(const void *context, uint32_t address, uint8_t *bytes, size_t size) {
    return memory_read(context, address, bytes, size);
}

static bool any_holds(void *context, const Target *target, Buffer *log) {
    (void)target;
    const Conditions *conditions = context;
    const uint8_t *code = conditions->code.bytes;
    for (size_t i = 0; i < conditions->count; code += conditions->sizes[i++]) {
        uint64_t result;
        Error error;
        if (!agent_evaluate(code, conditions->sizes[i], &conditions->world, &result, &error)) {
            buffer_printf(log, "The breakpoint's condition cannot be evaluated: %s.\n",
                          error.message);
            return true;
        }
        if (result)
            return true;
    }
    return false;
}

static void release(void *context) {
    Conditions *conditions = context;
    buffer_free(&conditions->code);
    free(conditions);
}

// gdb puts a semicolon only before the first expression; its manual shows one before each.
static bool parse_list(Conditions *conditions, Fields list) {
    while (list.left) {
        uint32_t size;
        if (!(fields_skip(&list, ";X") || fields_skip(&list, "X")) ||
            !fields_number(&list, &size) || !fields_skip(&list, ",") || size == 0 ||
            size > MAX_CONDITION_BYTES - conditions->code.size ||
            conditions->count == MAX_CONDITIONS ||
            !fields_hex_bytes(&list, size, &conditions->code))
            return false;
        conditions->sizes[conditions->count++] = size;
    }
    return true;
}

bool conditions_parse(const RspSession *session, Fields list, Condition *condition) {
    Conditions *conditions = calloc(1, sizeof *conditions);
    if (!conditions)
        return false;
    if (!parse_list(conditions, list)) {
        release(conditions);
        return false;
    }
    conditions->world = (AgentWorld){session, read_register, read_memory};
    *condition = (Condition){any_holds, release, conditions};
    return true;
}
