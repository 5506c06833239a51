// Values are held unsigned, so that every overflow wraps.
#include "debug/expression/tree.h"

enum { VALUE_BITS = 64 };

static uint64_t evaluate(Evaluation *evaluation, const Node *node);

static inline uint64_t operand(Evaluation *evaluation, const Node *node, size_t index) {
    const Node *child = &evaluation->nodes[node->operands[index]];
    return child->kind == NODE_NUMBER ? (uint64_t)child->value : evaluate(evaluation, child);
}

static uint64_t shift_right(uint64_t value, uint64_t count) {
    uint64_t sign = (int64_t)value < 0 ? UINT64_MAX : 0;
    return count < VALUE_BITS ? ((value ^ sign) >> count) ^ sign : sign;
}

// The first failure is the one to report: later ones may only follow from its made-up 0.
static bool is_first_failure(Evaluation *evaluation) {
    bool is_first = !evaluation->failed;
    evaluation->failed = true;
    return is_first;
}

static uint64_t fail_division(Evaluation *evaluation) {
    if (is_first_failure(evaluation))
        error_format(evaluation->error, "division by zero");
    return 0;
}

static uint64_t divide(Evaluation *evaluation, NodeKind kind, int64_t left, int64_t right) {
    if (right == 0)
        return fail_division(evaluation);
    // The most negative number has no positive twin, and dividing it by -1 would trap.
    if (right == -1)
        return kind == NODE_DIVIDE ? -(uint64_t)left : 0;
    return kind == NODE_DIVIDE ? left / right : left % right;
}

static inline uint64_t apply(Evaluation *evaluation, NodeKind kind, uint64_t left, uint64_t right) {
    switch (kind) {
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
        return divide(evaluation, kind, (int64_t)left, (int64_t)right);
    }
}

static uint64_t apply_unsigned(Evaluation *evaluation, NodeKind kind, uint64_t left,
                               uint64_t right) {
    if (kind == NODE_SHIFT_RIGHT)
        return right < VALUE_BITS ? left >> right : 0;
    if (kind == NODE_DIVIDE || kind == NODE_REMAINDER)
        return right == 0            ? fail_division(evaluation)
               : kind == NODE_DIVIDE ? left / right
                                     : left % right;
    // With the top bits turned over, signed order is unsigned order.
    uint64_t top = kind >= NODE_LESS && kind <= NODE_GREATER_OR_EQUAL ? (uint64_t)INT64_MIN : 0;
    return apply(evaluation, kind, left ^ top, right ^ top);
}

static uint64_t apply_float(Evaluation *evaluation, NodeKind kind, float left, float right) {
    switch (kind) {
    case NODE_EQUAL:
        return left == right;
    case NODE_UNEQUAL:
        return left != right;
    case NODE_LESS:
        return left < right;
    case NODE_LESS_OR_EQUAL:
        return left <= right;
    case NODE_GREATER:
        return left > right;
    case NODE_GREATER_OR_EQUAL:
        return left >= right;
    case NODE_ADD:
        return value_float_to_bits(left + right);
    case NODE_SUBTRACT:
        return value_float_to_bits(left - right);
    case NODE_MULTIPLY:
        return value_float_to_bits(left * right);
    default:
        return right == 0 ? fail_division(evaluation) : value_float_to_bits(left / right);
    }
}

static uint64_t evaluate_binary(Evaluation *evaluation, const Node *node) {
    uint64_t left = operand(evaluation, node, 0);
    uint64_t right = operand(evaluation, node, 1);
    if (node->kind == NODE_FLOAT_OPERATION)
        return apply_float(evaluation, (NodeKind)node->value, value_float_from_bits(left),
                           value_float_from_bits(right));
    if (node->kind == NODE_UNSIGNED_OPERATION)
        return apply_unsigned(evaluation, (NodeKind)node->value, left, right);
    return apply(evaluation, node->kind, left, right);
}

static uint64_t evaluate_to_float(Evaluation *evaluation, const Node *node) {
    uint64_t number = operand(evaluation, node, 0);
    bool is_signed = evaluation->nodes[node->operands[0]].arithmetic == ARITHMETIC_SIGNED;
    return value_float_to_bits(is_signed ? (float)(int64_t)number : (float)number);
}

Address expression_operand_address(Evaluation *evaluation, const Node *node) {
    return evaluation->nodes[node->operands[0]].bank | (uint16_t)operand(evaluation, node, 0);
}

static uint64_t evaluate_object(Evaluation *evaluation, const Node *node) {
    const CType type = {.kind = C_INTEGER, .size = node->size, .is_signed = node->is_signed};
    Value value = value_of_object(expression_operand_address(evaluation, node), &type);
    value.bit_offset = node->bit_offset;
    value.bit_count = node->bit_count;
    int64_t number = 0;
    value_read(evaluation->target, &value, &number);
    return number;
}

Value expression_local_value(Evaluation *evaluation, const Node *node) {
    const CVariable *variable = &node->local->variable;
    Value value = value_of_variable(evaluation->target, evaluation->frame, variable);
    if (value.place == VALUE_UNAVAILABLE && is_first_failure(evaluation))
        error_format(evaluation->error, "'%s' is unavailable at this point of the program",
                     variable->name);
    return value;
}

static uint64_t evaluate_local(Evaluation *evaluation, const Node *node) {
    Value value = expression_local_value(evaluation, node);
    int64_t number = address_offset(value.address);
    if (node->kind == NODE_LOCAL)
        value_read(evaluation->target, &value, &number);
    else if (value.place != VALUE_IN_MEMORY && is_first_failure(evaluation))
        error_format(evaluation->error, "'%s' is in registers, so it has no address",
                     node->local->variable.name);
    return number;
}

static uint64_t evaluate_memory(Evaluation *evaluation, const Node *node) {
    Address address = expression_operand_address(evaluation, node);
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
    case NODE_OBJECT:
        return evaluate_object(evaluation, node);
    case NODE_LOCAL:
    case NODE_LOCAL_ADDRESS:
        return evaluate_local(evaluation, node);
    case NODE_POINTER:
        return (uint16_t)operand(evaluation, node, 0);
    case NODE_TO_FLOAT:
        return evaluate_to_float(evaluation, node);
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

uint64_t expression_evaluate_node(Evaluation *evaluation, const Node *node) {
    return evaluate(evaluation, node);
}

bool expression_evaluate(const Expression *expression, const Target *target, int64_t *value,
                         Error *error) {
    if (expression->names_variable && expression->reload_count != target_reload_count(target))
        return FAIL(error, "the program has been reloaded, and its variables may have moved");
    Evaluation evaluation = {expression->nodes, target, target_machine(target), NULL, error, false};
    *value = (int64_t)evaluate(&evaluation, &expression->nodes[expression->root]);
    return !evaluation.failed;
}
