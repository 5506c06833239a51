// gdb's agent expressions. Input: the bytecode.
#include "rsp/agent.h"
#include "tests/fuzz/fuzz.h"

enum { REGISTER_COUNT = 16 };

static bool read_register(const void *context, uint32_t number, uint32_t *value) {
    (void)context;
    *value = UINT32_MAX >> number % REGISTER_COUNT;
    return number < REGISTER_COUNT;
}

static bool read_memory(const void *context, uint32_t address, uint8_t *bytes, size_t size) {
    (void)context;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(address + i);
    return address < ADDRESS_SPACE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const AgentWorld world = {NULL, read_register, read_memory};
    uint64_t result;
    Error error = {0};
    bool ok = agent_evaluate(data, size, &world, &result, &error);
    fuzz_require(ok || error.message[0], "an expression failed with no reason");
    return 0;
}
