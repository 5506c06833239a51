#include "rsp/agent.h"

typedef enum Opcode {
    OP_ADD = 0x02,
    OP_SUB,
    OP_MUL,
    OP_DIV_SIGNED,
    OP_DIV_UNSIGNED,
    OP_REM_SIGNED,
    OP_REM_UNSIGNED,
    OP_LSH,
    OP_RSH_SIGNED,
    OP_RSH_UNSIGNED,
    OP_LOG_NOT = 0x0E,
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_BIT_NOT,
    OP_EQUAL,
    OP_LESS_SIGNED,
    OP_LESS_UNSIGNED,
    OP_EXT,
    OP_REF8,
    OP_REF16,
    OP_REF32,
    OP_REF64,
    OP_IF_GOTO = 0x20,
    OP_GOTO,
    OP_CONST8,
    OP_CONST16,
    OP_CONST32,
    OP_CONST64,
    OP_REG,
    OP_END,
    OP_DUP,
    OP_POP,
    OP_ZERO_EXT,
    OP_SWAP,
    OP_PICK = 0x32,
    OP_ROT,
} Opcode;

enum { WORD_BITS = 64 };

// What an opcode takes and leaves, so that all bounds are checked in one place. An opcode that is
// not evaluated has all zeroes.
typedef struct Shape {
    uint8_t operand_size, pops, pushes;
} Shape;

static const Shape shapes[UINT8_MAX + 1] = {
    [OP_ADD] = {0, 2, 1},          [OP_SUB] = {0, 2, 1},          [OP_MUL] = {0, 2, 1},
    [OP_DIV_SIGNED] = {0, 2, 1},   [OP_DIV_UNSIGNED] = {0, 2, 1}, [OP_REM_SIGNED] = {0, 2, 1},
    [OP_REM_UNSIGNED] = {0, 2, 1}, [OP_LSH] = {0, 2, 1},          [OP_RSH_SIGNED] = {0, 2, 1},
    [OP_RSH_UNSIGNED] = {0, 2, 1}, [OP_LOG_NOT] = {0, 1, 1},      [OP_BIT_AND] = {0, 2, 1},
    [OP_BIT_OR] = {0, 2, 1},       [OP_BIT_XOR] = {0, 2, 1},      [OP_BIT_NOT] = {0, 1, 1},
    [OP_EQUAL] = {0, 2, 1},        [OP_LESS_SIGNED] = {0, 2, 1},  [OP_LESS_UNSIGNED] = {0, 2, 1},
    [OP_EXT] = {1, 1, 1},          [OP_REF8] = {0, 1, 1},         [OP_REF16] = {0, 1, 1},
    [OP_REF32] = {0, 1, 1},        [OP_REF64] = {0, 1, 1},        [OP_IF_GOTO] = {2, 1, 0},
    [OP_GOTO] = {2, 0, 0},         [OP_CONST8] = {1, 0, 1},       [OP_CONST16] = {2, 0, 1},
    [OP_CONST32] = {4, 0, 1},      [OP_CONST64] = {8, 0, 1},      [OP_REG] = {2, 0, 1},
    [OP_END] = {0, 1, 1},          [OP_DUP] = {0, 1, 2},          [OP_POP] = {0, 1, 0},
    [OP_ZERO_EXT] = {1, 1, 1},     [OP_SWAP] = {0, 2, 2},         [OP_PICK] = {1, 0, 1},
    [OP_ROT] = {0, 3, 3},
};

typedef struct Evaluation {
    const AgentWorld *world;
    uint64_t *stack;
    size_t depth;
    size_t next; // The offset of the next opcode.
} Evaluation;

static uint64_t zero_extend(uint64_t value, uint64_t bits) {
    return bits >= WORD_BITS ? value : value & ((UINT64_C(1) << bits) - 1);
}

static uint64_t sign_extend(uint64_t value, uint64_t bits) {
    if (bits == 0 || bits >= WORD_BITS)
        return zero_extend(value, bits);
    uint64_t sign = UINT64_C(1) << (bits - 1);
    return (zero_extend(value, bits) ^ sign) - sign;
}

// Dividing by -1 is done apart, because the most negative number would overflow.
static uint64_t divide(Opcode opcode, uint64_t a, uint64_t b) {
    switch (opcode) {
    case OP_DIV_SIGNED:
        return b == UINT64_MAX ? 0 - a : (uint64_t)((int64_t)a / (int64_t)b);
    case OP_REM_SIGNED:
        return b == UINT64_MAX ? 0 : (uint64_t)((int64_t)a % (int64_t)b);
    case OP_DIV_UNSIGNED:
        return a / b;
    default:
        return a % b;
    }
}

static uint64_t combine(Opcode opcode, uint64_t a, uint64_t b) {
    switch (opcode) {
    case OP_ADD:
        return a + b;
    case OP_SUB:
        return a - b;
    case OP_MUL:
        return a * b;
    case OP_LSH:
        return b < WORD_BITS ? a << b : 0;
    case OP_RSH_UNSIGNED:
        return b < WORD_BITS ? a >> b : 0;
    case OP_RSH_SIGNED:
        b = MIN(b, WORD_BITS - 1);
        return sign_extend(a >> b, WORD_BITS - b);
    case OP_BIT_AND:
        return a & b;
    case OP_BIT_OR:
        return a | b;
    case OP_BIT_XOR:
        return a ^ b;
    case OP_LESS_SIGNED:
        return (int64_t)a < (int64_t)b;
    case OP_LESS_UNSIGNED:
        return a < b;
    default:
        return a == b;
    }
}

// Replaces an address with the value that is stored there.
static bool load(const AgentWorld *world, uint64_t *item, size_t size, Error *error) {
    uint8_t bytes[sizeof *item];
    uint32_t address = (uint32_t)*item;
    if (!world->read_memory(world->context, address, bytes, size))
        return FAIL(error, "there is no memory at 0x%x", address);
    for (*item = 0; size > 0; size--)
        *item = *item << 8 | bytes[size - 1];
    return true;
}

static void exchange(uint64_t *a, uint64_t *b) {
    uint64_t kept = *a;
    *a = *b;
    *b = kept;
}

// `items` holds what the opcode pops, deepest first, and receives what it pushes.
static bool execute(Evaluation *run, Opcode opcode, uint64_t operand, uint64_t *items,
                    Error *error) {
    uint32_t value;
    switch (opcode) {
    case OP_DIV_SIGNED:
    case OP_DIV_UNSIGNED:
    case OP_REM_SIGNED:
    case OP_REM_UNSIGNED:
        if (items[1] == 0)
            return FAIL(error, "it divides by zero");
        items[0] = divide(opcode, items[0], items[1]);
        break;
    case OP_LOG_NOT:
        items[0] = !items[0];
        break;
    case OP_BIT_NOT:
        items[0] = ~items[0];
        break;
    case OP_EXT:
        items[0] = sign_extend(items[0], operand);
        break;
    case OP_ZERO_EXT:
        items[0] = zero_extend(items[0], operand);
        break;
    case OP_REF8:
    case OP_REF16:
    case OP_REF32:
    case OP_REF64:
        return load(run->world, items, (size_t)1 << (opcode - OP_REF8), error);
    case OP_IF_GOTO:
    case OP_GOTO:
        if (opcode == OP_GOTO || items[0])
            run->next = operand;
        break;
    case OP_CONST8:
    case OP_CONST16:
    case OP_CONST32:
    case OP_CONST64:
        items[0] = operand;
        break;
    case OP_REG:
        if (!run->world->read_register(run->world->context, operand, &value))
            return FAIL(error, "there is no register %u", (unsigned)operand);
        items[0] = value;
        break;
    case OP_DUP:
        items[1] = items[0];
        break;
    case OP_PICK:
        if (operand >= run->depth)
            return FAIL(error, "it picks from below its stack");
        items[0] = run->stack[run->depth - 1 - operand];
        break;
    case OP_ROT:
        exchange(&items[1], &items[2]);
        exchange(&items[0], &items[1]);
        break;
    case OP_SWAP:
        exchange(&items[0], &items[1]);
        break;
    case OP_POP:
    case OP_END:
        break;
    default:
        items[0] = combine(opcode, items[0], items[1]);
    }
    return true;
}

bool agent_evaluate(const uint8_t *code, size_t size, const AgentWorld *world, uint64_t *result,
                    Error *error) {
    uint64_t stack[AGENT_STACK_LIMIT] = {0};
    Evaluation run = {.world = world, .stack = stack};
    for (int step = 0; step < AGENT_STEP_LIMIT; step++) {
        if (run.next >= size || shapes[code[run.next]].operand_size >= size - run.next)
            return FAIL(error, "it runs past its end");
        Opcode opcode = code[run.next++];
        Shape shape = shapes[opcode];
        if (!shape.operand_size && !shape.pops)
            return FAIL(error, "opcode 0x%02x is not supported", opcode);
        if (run.depth < shape.pops)
            return FAIL(error, "it pops an empty stack");
        size_t base = run.depth - shape.pops;
        if (base + shape.pushes > AGENT_STACK_LIMIT)
            return FAIL(error, "it needs a stack of more than %d values", AGENT_STACK_LIMIT);

        uint64_t operand = 0;
        for (int i = 0; i < shape.operand_size; i++)
            operand = operand << 8 | code[run.next++];
        if (!execute(&run, opcode, operand, stack + base, error))
            return false;
        run.depth = base + shape.pushes;
        if (opcode == OP_END) {
            *result = stack[base];
            return true;
        }
    }
    return FAIL(error, "it takes more than %d steps", AGENT_STEP_LIMIT);
}
