// Adding nodes, with C's rules for pointers, floats and unsigned numbers.
#include "debug/expression/build.h"

NodeIndex build_fail(Builder *builder, const char *message, const char *name) {
    if (!builder->failed)
        error_format(builder->error, "%s%s%s%s", name ? "'" : "", name ? name : "",
                     name ? "' " : "", message);
    builder->failed = true;
    return 0;
}

NodeIndex build_node(Builder *builder, Node node) {
    Expression *expression = builder->expression;
    if (!builder->failed && expression->count == MAX_EXPRESSION_NODES) {
        error_format(builder->error, "an expression has at most %d values and operators",
                     MAX_EXPRESSION_NODES);
        builder->failed = true;
    }
    if (builder->failed || !array_reserve(&expression->nodes, &expression->capacity,
                                          expression->count + 1, sizeof node))
        return build_fail(builder, "out of memory", NULL);
    expression->nodes[expression->count] = node;
    return (NodeIndex)expression->count++;
}

Node build_get(const Builder *builder, NodeIndex index) {
    return builder->failed ? (Node){0} : builder->expression->nodes[index];
}

NodeIndex build_number(Builder *builder, int64_t number) {
    return build_node(builder, (Node){.kind = NODE_NUMBER, .value = number});
}

static NodeIndex add_operation(Builder *builder, NodeKind kind, NodeIndex left, NodeIndex right) {
    return build_node(builder, (Node){.kind = kind, .operands = {left, right}});
}

static NodeIndex as_float(Builder *builder, NodeIndex index) {
    Node node = build_get(builder, index);
    if (node.pointee)
        return build_fail(builder, "a pointer cannot be combined with a float", NULL);
    if (node.arithmetic == ARITHMETIC_FLOAT)
        return index;
    return build_node(
        builder,
        (Node){.kind = NODE_TO_FLOAT, .operands = {index}, .arithmetic = ARITHMETIC_FLOAT});
}

NodeIndex build_integer(Builder *builder, NodeIndex index) {
    index = build_scalar(builder, index);
    if (build_get(builder, index).arithmetic == ARITHMETIC_FLOAT)
        return build_fail(builder, "a float cannot be used where an integer is needed", NULL);
    return index;
}

static bool is_comparison(NodeKind kind) {
    return kind >= NODE_EQUAL && kind <= NODE_GREATER_OR_EQUAL;
}

static NodeIndex add_special(Builder *builder, Arithmetic arithmetic, NodeKind kind, NodeIndex left,
                             NodeIndex right) {
    bool is_float = arithmetic == ARITHMETIC_FLOAT;
    return build_node(builder,
                      (Node){.kind = is_float ? NODE_FLOAT_OPERATION : NODE_UNSIGNED_OPERATION,
                             .value = kind,
                             .operands = {left, right},
                             .arithmetic = is_comparison(kind) ? ARITHMETIC_SIGNED : arithmetic});
}

// Minus zero is false, though its bits are not 0.
NodeIndex build_truth(Builder *builder, NodeIndex index) {
    index = build_scalar(builder, index);
    if (build_get(builder, index).arithmetic != ARITHMETIC_FLOAT)
        return index;
    return add_special(builder, ARITHMETIC_FLOAT, NODE_UNEQUAL, index, build_number(builder, 0));
}

NodeIndex build_unary(Builder *builder, NodeKind kind, NodeIndex operand) {
    if (kind == NODE_NOT)
        return add_operation(builder, kind, build_truth(builder, operand), 0);
    operand =
        kind == NODE_NEGATE ? build_scalar(builder, operand) : build_integer(builder, operand);
    Arithmetic arithmetic = build_get(builder, operand).arithmetic;
    if (arithmetic == ARITHMETIC_FLOAT)
        return build_binary(builder, NODE_MULTIPLY, operand, build_number(builder, -1));
    if (kind == NODE_BYTE || kind == NODE_WORD)
        arithmetic = ARITHMETIC_SIGNED;
    return build_node(builder,
                      (Node){.kind = kind, .operands = {operand}, .arithmetic = arithmetic});
}

// An address stays in its bank when a distance is added or taken away, as a C pointer keeps its
// type.
static Address combine_banks(NodeKind kind, Address left, Address right) {
    if (kind == NODE_ADD)
        return left ? left : right;
    return kind == NODE_SUBTRACT && !right ? left : 0;
}

// As in GNU C, a pointer to void moves by bytes.
static NodeIndex add_stride(Builder *builder, const CType *pointee) {
    return build_number(builder, MAX(pointee->size, 1));
}

static NodeIndex move_pointer(Builder *builder, NodeKind kind, NodeIndex pointer, NodeIndex count) {
    Node base = build_get(builder, pointer);
    if (!base.pointee)
        return 0;
    NodeIndex bytes =
        add_operation(builder, NODE_MULTIPLY, count, add_stride(builder, base.pointee));
    return build_pointer(builder, add_operation(builder, kind, pointer, bytes), base.pointee,
                         base.bank);
}

static NodeIndex add_pointers(Builder *builder, NodeKind kind, NodeIndex left, NodeIndex right) {
    const CType *first = build_get(builder, left).pointee;
    const CType *second = build_get(builder, right).pointee;
    if (!second)
        return move_pointer(builder, kind, left, right);
    if (!first && kind == NODE_ADD)
        return move_pointer(builder, kind, right, left);
    if (kind == NODE_ADD)
        return build_fail(builder, "two pointers cannot be added", NULL);
    NodeIndex bytes = add_operation(builder, kind, left, right);
    if (first && first->size != second->size)
        return build_fail(builder, "pointers to different types cannot be subtracted", NULL);
    return first ? add_operation(builder, NODE_DIVIDE, bytes, add_stride(builder, first)) : bytes;
}

NodeIndex build_binary(Builder *builder, NodeKind kind, NodeIndex left, NodeIndex right) {
    if (kind == NODE_LOGICAL_OR || kind == NODE_LOGICAL_AND) {
        left = build_truth(builder, left);
        return add_operation(builder, kind, left, build_truth(builder, right));
    }
    bool takes_floats = is_comparison(kind) || (kind >= NODE_ADD && kind <= NODE_DIVIDE);
    left = takes_floats ? build_scalar(builder, left) : build_integer(builder, left);
    right = takes_floats ? build_scalar(builder, right) : build_integer(builder, right);
    Node first = build_get(builder, left), second = build_get(builder, right);
    bool is_shift = kind == NODE_SHIFT_LEFT || kind == NODE_SHIFT_RIGHT;
    Arithmetic arithmetic = is_shift ? first.arithmetic : MAX(first.arithmetic, second.arithmetic);
    if (arithmetic == ARITHMETIC_FLOAT) {
        left = as_float(builder, left);
        return add_special(builder, arithmetic, kind, left, as_float(builder, right));
    }
    if ((kind == NODE_ADD || kind == NODE_SUBTRACT) && (first.pointee || second.pointee))
        return add_pointers(builder, kind, left, right);
    if (arithmetic == ARITHMETIC_UNSIGNED)
        return add_special(builder, arithmetic, kind, left, right);
    return build_node(builder, (Node){.kind = kind,
                                      .operands = {left, right},
                                      .bank = combine_banks(kind, first.bank, second.bank)});
}

NodeIndex build_choice(Builder *builder, NodeIndex test, NodeIndex yes, NodeIndex no) {
    test = build_truth(builder, test);
    yes = build_scalar(builder, yes);
    no = build_scalar(builder, no);
    Node first = build_get(builder, yes), second = build_get(builder, no);
    if (first.pointee && second.pointee && first.pointee != second.pointee &&
        (first.pointee->size != second.pointee->size ||
         first.pointee->kind != second.pointee->kind))
        return build_fail(builder, "the two choices point at different types", NULL);
    Arithmetic arithmetic = MAX(first.arithmetic, second.arithmetic);
    if (arithmetic == ARITHMETIC_FLOAT) {
        yes = as_float(builder, yes);
        no = as_float(builder, no);
    }
    return build_node(builder, (Node){.kind = NODE_CHOOSE,
                                      .operands = {test, yes, no},
                                      .arithmetic = arithmetic,
                                      .pointee = first.pointee ? first.pointee : second.pointee});
}
