// Expressions as the values of a frame.
#include "debug/expression/tree.h"

static const CType float_type = {.kind = C_FLOAT, .name = "float", .size = sizeof(uint32_t)};
static const CType unsigned_type = {
    .kind = C_INTEGER, .name = "unsigned long long", .size = sizeof(uint64_t)};

static Value computed_value(const Node *node, int64_t number) {
    Value value = value_of_number(number);
    value.address = node->bank;
    if (node->pointee) {
        value.kind = VALUE_ADDRESS;
        value.type = node->pointee;
        value.size = sizeof(uint16_t);
    } else if (node->arithmetic != ARITHMETIC_SIGNED) {
        value.kind = VALUE_C;
        value.type = node->arithmetic == ARITHMETIC_FLOAT ? &float_type : &unsigned_type;
        value.size = value.type->size;
    }
    return value;
}

static Value memory_value(Evaluation *evaluation, const Node *node) {
    Address address = expression_operand_address(evaluation, node);
    if (node->kind != NODE_OBJECT)
        return value_of_memory(address, node->kind == NODE_BYTE ? 1 : sizeof(uint16_t));
    Value value = value_of_object(address, node->type);
    value.bit_offset = node->bit_offset;
    value.bit_count = node->bit_count;
    return value;
}

static Value root_value(Evaluation *evaluation, const Node *node) {
    const Target *target = evaluation->target;
    if (node->kind == NODE_FLAG)
        return value_of_flag(target, evaluation->frame, &(Flag){.mask = (uint8_t)node->value});
    if (node->reg)
        return value_of_register(target, evaluation->frame, node->reg);
    if (node->kind == NODE_BYTE || node->kind == NODE_WORD || node->kind == NODE_OBJECT)
        return memory_value(evaluation, node);
    if (node->kind != NODE_LOCAL)
        return computed_value(node, (int64_t)expression_evaluate_node(evaluation, node));
    Value value = expression_local_value(evaluation, node);
    value.type = node->type;
    return value;
}

bool expression_use_in_frame(const Target *target, const Frame *frame, const char *text, Use use,
                             Value *value, Error *error) {
    Frame innermost;
    if (!frame) {
        backtrace_frames(target, &innermost, 1);
        frame = &innermost;
    }
    Scope scope = expression_scope_at(target, c_value_scope(frame));
    scope.frame = frame;
    Expression *expression = expression_parse(&scope, text, use, error);
    if (!expression)
        return false;
    Evaluation evaluation = {
        expression->nodes, target, target_machine(target), frame, error, false};
    *value = root_value(&evaluation, &expression->nodes[expression->root]);
    expression_free(expression);
    return !evaluation.failed;
}

bool expression_in_frame(const Target *target, const Frame *frame, const char *text, Value *value,
                         Error *error) {
    return expression_use_in_frame(target, frame, text, USE_OBJECT, value, error);
}

bool expression_scalar_in_frame(const Target *target, const Frame *frame, const char *text,
                                Value *value, Error *error) {
    return expression_use_in_frame(target, frame, text, USE_SCALAR, value, error);
}

bool expression_value(const Target *target, const char *text, int64_t *value, Error *error) {
    Value result;
    return expression_use_in_frame(target, NULL, text, USE_INTEGER, &result, error) &&
           (value_read(target, &result, value) || FAIL(error, "it has no value as a number"));
}
