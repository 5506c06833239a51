// C's objects as nodes: variables, members and what pointers point at.
#include <stdlib.h>
#include <string.h>

#include "debug/expression/build.h"

static NodeIndex add_object(Builder *builder, Node node, const CType *type) {
    node.type = type;
    node.size = (uint8_t)MIN(type->size, sizeof(uint64_t));
    node.is_signed = type->is_signed && (type->kind == C_INTEGER || type->kind == C_CHAR);
    node.pointee = type->kind == C_POINTER ? type->target : NULL;
    if (type->kind == C_FLOAT)
        node.arithmetic = ARITHMETIC_FLOAT;
    else if (type->kind == C_INTEGER && !type->is_signed && type->size == sizeof(uint64_t))
        node.arithmetic = ARITHMETIC_UNSIGNED;
    return build_node(builder, node);
}

static NodeIndex add_object_at(Builder *builder, NodeIndex address, const CType *type) {
    return add_object(builder, (Node){.kind = NODE_OBJECT, .operands = {address}}, type);
}

static const Local *copy_local(Expression *expression, const CVariable *variable) {
    size_t ranges_size = variable->range_count * sizeof(CRange);
    size_t name_size = strlen(variable->name) + 1;
    Local *local = malloc(sizeof *local + ranges_size + name_size);
    if (!local)
        return NULL;
    const CType *type = variable->type;
    local->type = (CType){.kind = type->kind, .size = type->size, .is_signed = type->is_signed};
    for (size_t i = 0; i < variable->range_count; i++)
        local->ranges[i] = variable->ranges[i];
    local->variable =
        (CVariable){.name = memcpy((char *)local->ranges + ranges_size, variable->name, name_size),
                    .type = &local->type,
                    .ranges = local->ranges,
                    .range_count = variable->range_count};
    local->next = expression->locals;
    expression->locals = local;
    return local;
}

NodeIndex build_variable(Builder *builder, const CVariable *variable) {
    builder->expression->names_variable = true;
    if (variable->range_count == 1 && variable->ranges[0].size == ADDRESS_SPACE &&
        variable->ranges[0].location.kind == C_AT_ADDRESS) {
        Address address = variable->ranges[0].location.address;
        uint16_t offset = address_offset(address);
        Node start = {.kind = NODE_NUMBER, .value = offset, .bank = address - offset};
        return add_object_at(builder, build_node(builder, start), variable->type);
    }
    const Local *local = copy_local(builder->expression, variable);
    if (!local)
        return build_fail(builder, "out of memory", NULL);
    return add_object(builder, (Node){.kind = NODE_LOCAL, .local = local}, variable->type);
}

NodeIndex build_pointer(Builder *builder, NodeIndex address, const CType *pointee, Address bank) {
    return build_node(
        builder,
        (Node){.kind = NODE_POINTER, .operands = {address}, .pointee = pointee, .bank = bank});
}

NodeIndex build_address(Builder *builder, NodeIndex index) {
    Node node = build_get(builder, index);
    if (node.kind == NODE_LOCAL)
        return build_node(
            builder, (Node){.kind = NODE_LOCAL_ADDRESS, .local = node.local, .pointee = node.type});
    if (node.bit_count)
        return build_fail(builder, "a bit field has no address", NULL);
    if (node.kind != NODE_OBJECT)
        return build_fail(builder, "'&' needs a C variable, an element or a member", NULL);
    return build_pointer(builder, node.operands[0], node.type,
                         build_get(builder, node.operands[0]).bank);
}

static bool has_members(const CType *type) {
    return type && (type->kind == C_STRUCT || type->kind == C_UNION);
}

NodeIndex build_scalar(Builder *builder, NodeIndex index) {
    const CType *type = build_get(builder, index).type;
    if (has_members(type))
        return build_fail(builder, "a struct or union is not a number; name one of its members",
                          NULL);
    if (!type || (type->kind != C_ARRAY && type->kind != C_FUNCTION))
        return index;
    NodeIndex address = build_address(builder, index);
    if (!builder->failed && type->kind == C_ARRAY)
        builder->expression->nodes[address].pointee = type->target;
    return address;
}

NodeIndex build_dereference(Builder *builder, NodeIndex index) {
    index = build_scalar(builder, index);
    const CType *pointee = build_get(builder, index).pointee;
    if (!pointee)
        return build_fail(builder, "expected a C pointer or array; for a byte, write [ADDRESS]",
                          NULL);
    if (pointee->kind == C_VOID)
        return build_fail(builder, "a pointer to void has no value; for a byte, write [POINTER]",
                          NULL);
    return add_object_at(builder, index, pointee);
}

static NodeIndex fail_member(Builder *builder, const CType *type, const char *name, size_t length) {
    Buffer members = {0};
    for (const CMember *member = type->members; member; member = member->next)
        buffer_printf(&members, "%s%s", members.size ? ", " : "; there are ", member->name);
    error_format(builder->error, "no member is named '%.*s'%.200s", (int)MIN(length, UINT8_MAX),
                 name, buffer_text(&members));
    buffer_free(&members);
    builder->failed = true;
    return 0;
}

NodeIndex build_member(Builder *builder, NodeIndex index, const char *name, size_t length) {
    Node whole = build_get(builder, index);
    if (!has_members(whole.type))
        return build_fail(builder,
                          has_members(whole.pointee) ? "a pointer has no members; write -> for ."
                                                     : "only a struct or a union has members",
                          NULL);
    const CMember *member = whole.type->members;
    while (member && (strncmp(member->name, name, length) != 0 || member->name[length]))
        member = member->next;
    if (!member)
        return fail_member(builder, whole.type, name, length);
    NodeIndex start = build_address(builder, index);
    Node sum = {.kind = NODE_ADD, .bank = build_get(builder, start).bank, .operands = {start}};
    sum.operands[1] = build_number(builder, member->offset);
    Node field = {.kind = NODE_OBJECT,
                  .operands = {build_node(builder, sum)},
                  .bit_offset = member->bit_offset,
                  .bit_count = member->bit_count};
    return add_object(builder, field, member->type);
}
