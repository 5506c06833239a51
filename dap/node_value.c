// Showing a node's value, and changing it.
#include "dap/changes.h"
#include "dap/places.h"
#include "dap/references.h"

bool node_get_style(const DapRequest *request, NodeStyle *style) {
    const cJSON *format = NULL;
    bool hex = false;
    if (!dap_get_object(request->arguments, "format", DAP_OPTIONAL, &format, request->error) ||
        !dap_get_bool(format, "hex", DAP_OPTIONAL, &hex, request->error))
        return false;
    if (cJSON_IsBool(cJSON_GetObjectItemCaseSensitive(format, "hex")))
        style->radix = hex ? VALUE_HEX : VALUE_DECIMAL;
    return true;
}

static bool has_value(const Node *node) {
    return node->kind == NODE_VALUE || node->kind == NODE_WINDOW;
}

void node_describe(DapSession *session, const Node *node, NodeStyle style, cJSON *object,
                   const char *value_name) {
    Buffer text = {0};
    if (node->kind == NODE_VALUE) {
        value_format(session->target, &node->value, style.radix, &text);
        if (node->text && !style.is_bare)
            buffer_printf(&text, " (%s)", node->text);
    } else if (node->text) {
        buffer_append_text(&text, node->text);
    }
    dap_add_text(session, object, value_name, buffer_text(&text));
    if (node->kind == NODE_VALUE && session->traits.shows_types) {
        buffer_truncate(&text, 0);
        value_append_type(&node->value, &text);
        dap_add_text(session, object, "type", buffer_text(&text));
    }
    session->out_of_memory |= text.failed;
    buffer_free(&text);

    dap_add_number(session, object, "variablesReference",
                   node_has_children(session, node) ? dap_reference_add(session, node) : 0);
    size_t element_count = node_element_count(session, node);
    if (element_count > 0)
        dap_add_number(session, object, "indexedVariables", (int64_t)element_count);
    Address address = 0;
    if (session->traits.takes_memory_references && has_value(node) &&
        value_memory_reference(session->target, &node->value, &address))
        dap_add_address(session, object, "memoryReference", address);
}

void node_add_hint(DapSession *session, const Node *node, cJSON *object) {
    const Value *value = &node->value;
    cJSON *hint = dap_add_object(session, object, "presentationHint");
    dap_add_text(session, hint, "kind", node->kind == NODE_VALUE ? "data" : "virtual");
    if (node->kind != NODE_VALUE || !value_is_scalar(value) ||
        (value->place != VALUE_IN_MEMORY && value->place != VALUE_IN_REGISTERS))
        dap_add_text(session, dap_add_array(session, hint, "attributes"), NULL, "readOnly");
}

bool node_extent(const Node *node, Address *address, uint32_t *size) {
    return has_value(node) && value_extent(&node->value, address, size);
}

bool node_assign(DapSession *session, const Node *node, const char *text, Error *error) {
    if (node->kind != NODE_VALUE)
        return FAIL(error, "'%.60s' only reports the machine's state, and cannot be set",
                    node->name);
    Frame frame;
    if (!node_frame(session, node, &frame, error) ||
        !value_assign(session->target, &frame, &node->value, text, error))
        return false;
    Address address = 0;
    uint32_t size = 0;
    if (node_extent(node, &address, &size))
        dap_announce_write(session, address, size);
    else
        dap_announce_change(session);
    return true;
}
