// Finding a node's children.
#include "dap/node.h"

#include <ctype.h>

void node_offer(NodeVisitor *visitor, const Node *child) {
    if (visitor->next >= visitor->first && visitor->next < visitor->end)
        visitor->visit(visitor->context, child);
    visitor->next++;
}

bool node_frame(const DapSession *session, const Node *node, Frame *frame, Error *error) {
    Frame frames[MAX_FRAMES];
    if (backtrace_frames(session->target, frames, node->frame + 1) <= node->frame)
        return FAIL(error, "that frame has left the stack; ask for the stack trace again");
    *frame = frames[node->frame];
    return true;
}

size_t node_element_count(const DapSession *session, const Node *node) {
    return node->kind == NODE_VALUE && value_is_array(&node->value)
               ? value_child_count(session->target, &node->value)
               : 0;
}

bool node_has_children(const DapSession *session, const Node *node) {
    if (node->kind == NODE_VALUE)
        return value_child_count(session->target, &node->value) > 0;
    return node->kind != NODE_TEXT && node->kind != NODE_WINDOW;
}

static void list_parts(const Node *node, NodeVisitor *visitor) {
    const Target *target = visitor->session->target;
    size_t count = MIN(value_child_count(target, &node->value), visitor->end);
    Buffer name = {0}, expression = {0};
    for (visitor->next = visitor->first; visitor->next < count;) {
        buffer_truncate(&name, 0);
        buffer_truncate(&expression, 0);
        Node child = {.kind = NODE_VALUE,
                      .frame = node->frame,
                      .value = value_child(target, &node->value, visitor->next, &name)};
        child.name = buffer_text(&name);
        if (node->expression) {
            value_append_child_expression(target, &node->value, visitor->next, node->expression,
                                          &expression);
            child.expression = buffer_text(&expression);
        }
        node_offer(visitor, &child);
    }
    visitor->session->out_of_memory |= name.failed || expression.failed;
    buffer_free(&name);
    buffer_free(&expression);
}

// A variable that another hides has no expression, and `owner` tells it from that other.
static void list_variables(const Node *node, const Frame *frame, const CVariable *variables,
                           const char *owner, NodeVisitor *visitor) {
    const Target *target = visitor->session->target;
    Buffer name = {0};
    for (const CVariable *variable = variables; variable; variable = variable->next) {
        bool is_seen = c_model_find_variable(target_debug_info(target), c_value_scope(frame),
                                             variable->name) == variable;
        buffer_truncate(&name, 0);
        buffer_append_text(&name, variable->name);
        if (!is_seen)
            buffer_printf(&name, " (%s)", owner);
        node_offer(visitor, &(Node){.kind = NODE_VALUE,
                                    .frame = node->frame,
                                    .value = value_of_variable(target, frame, variable),
                                    .name = buffer_text(&name),
                                    .expression = is_seen ? variable->name : NULL});
    }
    visitor->session->out_of_memory |= name.failed;
    buffer_free(&name);
}

static void list_locals(const Node *node, const Frame *frame, NodeVisitor *visitor) {
    Address pc = c_value_scope(frame);
    const CFunction *function =
        c_model_function_at(target_debug_info(visitor->session->target), pc);
    if (!function)
        return;
    list_variables(node, frame, function->parameters, "parameter", visitor);
    Buffer owner = {0};
    unsigned depth = 1;
    for (const CBlock *block = &function->body; block; block = c_block_inner(block, pc)) {
        buffer_truncate(&owner, 0);
        buffer_printf(&owner, "block %u", depth++);
        list_variables(node, frame, block->variables, buffer_text(&owner), visitor);
    }
    visitor->session->out_of_memory |= owner.failed;
    buffer_free(&owner);
}

static void list_globals(const Node *node, const Frame *frame, NodeVisitor *visitor) {
    const CUnit *unit = c_model_units(target_debug_info(visitor->session->target));
    for (; unit; unit = unit->next)
        list_variables(node, frame, unit->variables, unit->name, visitor);
}

static bool is_c_variable(const DebugInfo *info, const Symbol *symbol) {
    for (const CUnit *unit = c_model_units(info); unit; unit = unit->next)
        for (const CVariable *variable = unit->variables; variable; variable = variable->next)
            if (variable->range_count > 0 &&
                address_matches(variable->ranges[0].location.address, symbol->address))
                return true;
    return false;
}

static bool needs_quotes(const Target *target, const char *name) {
    for (const char *at = name; *at; at++)
        if (!isalnum((uint8_t)*at) && *at != '_' && *at != '.')
            return true;
    return isdigit((uint8_t)*name) || cpu_find_register(target_machine(target)->type->cpu, name);
}

static void list_symbols(const Node *node, NodeVisitor *visitor) {
    const Target *target = visitor->session->target;
    const DebugInfo *info = target_debug_info(target);
    size_t count = 0;
    const Symbol *symbols = debug_info_symbols(info, &count);
    Buffer expression = {0};
    for (size_t i = 0; i < count; i++) {
        const Symbol *symbol = &symbols[i];
        if (symbol->kind != SYMBOL_DATA ||
            symbol->is_firmware != (node->kind == NODE_SYSTEM_VARIABLES) ||
            is_c_variable(info, symbol))
            continue;
        buffer_truncate(&expression, 0);
        buffer_printf(&expression, needs_quotes(target, symbol->name) ? "\"%s\"" : "%s",
                      symbol->name);
        bool is_seen = debug_info_find_symbol(info, symbol->name) == symbol;
        node_offer(visitor, &(Node){.kind = NODE_VALUE,
                                    .frame = node->frame,
                                    .value = value_of_symbol(symbol),
                                    .name = symbol->name,
                                    .expression = is_seen ? buffer_text(&expression) : NULL});
    }
    visitor->session->out_of_memory |= expression.failed;
    buffer_free(&expression);
}

void node_list(const Node *node, NodeVisitor *visitor) {
    Frame frame;
    Error ignored;
    if (!node_frame(visitor->session, node, &frame, &ignored))
        return;
    switch (node->kind) {
    case NODE_LOCALS:
        list_locals(node, &frame, visitor);
        break;
    case NODE_GLOBALS:
        list_globals(node, &frame, visitor);
        break;
    case NODE_DATA_SYMBOLS:
    case NODE_SYSTEM_VARIABLES:
        list_symbols(node, visitor);
        break;
    case NODE_REGISTERS:
        node_list_registers(node, &frame, visitor);
        break;
    case NODE_FLAGS:
        node_list_flags(node, &frame, visitor);
        break;
    case NODE_STACK:
        node_list_stack(node, visitor);
        break;
    case NODE_BANKS:
        node_list_banks(visitor);
        break;
    case NODE_DEVICES:
    case NODE_DEVICE:
        node_list_devices(node, visitor);
        break;
    case NODE_TIMING:
        node_list_timing(visitor);
        break;
    case NODE_VALUE:
        list_parts(node, visitor);
        break;
    case NODE_WINDOW:
    case NODE_TEXT:
        break;
    }
}
