// Values are held unsigned, so that every overflow wraps.
#include "debug/expression/tree.h"

enum { VALUE_BITS = 64 };

typedef struct Evaluation {
    const Node *nodes;
    const Machine *machine;
    bool divided_by_zero;
} Evaluation;

static uint64_t evaluate(Evaluation *evaluation, const Node *node);

static inline uint64_t operand(Evaluation *evaluation, const Node *node, size_t index) {
    const Node *child = &evaluation->nodes[node->operands[index]];
    return child->kind == NODE_NUMBER ? (uint64_t)child->value : evaluate(evaluation, child);
}

static uint64_t shift_right(uint64_t value, uint64_t count) {
    uint64_t sign = (int64_t)value < 0 ? UINT64_MAX : 0;
    return count < VALUE_BITS ? ((value ^ sign) >> count) ^ sign : sign;
}

static uint64_t divide(Evaluation *evaluation, NodeKind kind, int64_t left, int64_t right) {
    if (right == 0) {
        evaluation->divided_by_zero = true;
        return 0;
    }
    // The most negative number has no positive twin, and dividing it by -1 would trap.
    if (right == -1)
        return kind == NODE_DIVIDE ? -(uint64_t)left : 0;
    return kind == NODE_DIVIDE ? left / right : left % right;
}

static uint64_t evaluate_binary(Evaluation *evaluation, const Node *node) {
    uint64_t left = operand(evaluation, node, 0);
    uint64_t right = operand(evaluation, node, 1);
    switch (node->kind) {
    case NODE_OR:
        return left | right;
    case NODE_XOR:
        return left ^ right;
    case NODE_AND:
        return left & right;
    case NODE_EQUAL:
        return left == right;
    case NODE_UNEQUAL:
        return left != right;
    case NODE_LESS:
        return (int64_t)left < (int64_t)right;
    case NODE_LESS_OR_EQUAL:
        return (int64_t)left <= (int64_t)right;
    case NODE_GREATER:
        return (int64_t)left > (int64_t)right;
    case NODE_GREATER_OR_EQUAL:
        return (int64_t)left >= (int64_t)right;
    case NODE_SHIFT_LEFT:
        return right < VALUE_BITS ? left << right : 0;
    case NODE_SHIFT_RIGHT:
        return shift_right(left, right);
    case NODE_ADD:
        return left + right;
    case NODE_SUBTRACT:
        return left - right;
    case NODE_MULTIPLY:
        return left * right;
    default:
        return divide(evaluation, node->kind, (int64_t)left, (int64_t)right);
    }
}

static uint64_t evaluate_memory(Evaluation *evaluation, const Node *node) {
    Address bank = evaluation->nodes[node->operands[0]].bank;
    Address address = bank | (uint16_t)operand(evaluation, node, 0);
    uint64_t low = machine_peek(evaluation->machine, address);
    if (node->kind == NODE_BYTE)
        return low;
    return low | machine_peek(evaluation->machine, address_add(address, 1)) << 8;
}

static uint64_t evaluate(Evaluation *evaluation, const Node *node) {
    const Cpu *cpu = evaluation->machine->cpu;
    switch (node->kind) {
    case NODE_NUMBER:
        return node->value;
    case NODE_REGISTER:
        return cpu_get(cpu, node->reg);
    case NODE_FLAG:
        return (cpu_get(cpu, node->reg) & node->value) != 0;
    case NODE_CYCLES:
        return cpu->clock;
    case NODE_BYTE:
    case NODE_WORD:
        return evaluate_memory(evaluation, node);
    case NODE_NEGATE:
        return -operand(evaluation, node, 0);
    case NODE_COMPLEMENT:
        return ~operand(evaluation, node, 0);
    case NODE_NOT:
        return !operand(evaluation, node, 0);
    case NODE_CHOOSE:
        return operand(evaluation, node, operand(evaluation, node, 0) ? 1 : 2);
    case NODE_LOGICAL_OR:
        return operand(evaluation, node, 0) || operand(evaluation, node, 1);
    case NODE_LOGICAL_AND:
        return operand(evaluation, node, 0) && operand(evaluation, node, 1);
    default:
        return evaluate_binary(evaluation, node);
    }
}

bool expression_evaluate(const Expression *expression, const Target *target, int64_t *value,
                         Error *error) {
    Evaluation evaluation = {.nodes = expression->nodes, .machine = target_machine(target)};
    *value = (int64_t)evaluate(&evaluation, &expression->nodes[expression->count - 1]);
    return !evaluation.divided_by_zero || FAIL(error, "division by zero");
}

bool expression_value(const Target *target, const char *text, int64_t *value, Error *error) {
    Expression *expression = expression_compile(target, text, error);
    bool ok = expression && expression_evaluate(expression, target, value, error);
    expression_free(expression);
    return ok;
}
