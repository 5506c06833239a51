// The `evaluate` and `setExpression` requests.
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "dap/changes.h"
#include "dap/inspection.h"
#include "dap/node.h"
#include "dap/places.h"
#include "debug/disassembly.h"
#include "debug/expression.h"
#include "debug/monitor.h"

typedef struct Evaluation {
    Node node;
    NodeStyle style;
    Buffer expression, remark; // The node's.
} Evaluation;

static void evaluation_free(DapSession *session, Evaluation *evaluation) {
    session->out_of_memory |= evaluation->expression.failed || evaluation->remark.failed;
    buffer_free(&evaluation->expression);
    buffer_free(&evaluation->remark);
}

// The symbol that is the whole of the text, with or without quotes.
static const Symbol *find_symbol(DapSession *session, const Buffer *text) {
    Buffer name = {0};
    size_t quotes = text->size > 2 && text->bytes[0] == '"' && text->bytes[text->size - 1] == '"';
    buffer_append(&name, buffer_text(text) + quotes, text->size - 2 * quotes);
    const Symbol *symbol =
        debug_info_find_symbol(target_debug_info(session->target), buffer_text(&name));
    session->out_of_memory |= name.failed;
    buffer_free(&name);
    return symbol;
}

// Inside an expression a symbol is its address, but a data symbol alone stands for what it holds.
static void explain_number(DapSession *session, Evaluation *evaluation) {
    const Symbol *symbol = find_symbol(session, &evaluation->expression);
    Value *value = &evaluation->node.value;
    Buffer *remark = &evaluation->remark;
    if (symbol && symbol->kind == SYMBOL_DATA) {
        *value = value_of_symbol(symbol);
        buffer_printf(remark, "at 0x%04x", address_offset(symbol->address));
        disassembly_append_bank(session->target, symbol->address, remark);
    } else if (evaluation->style.radix == VALUE_NATURAL) {
        if (symbol && symbol->kind != SYMBOL_CONSTANT)
            evaluation->style.radix = VALUE_HEX;
        else if (value->number > 9)
            value_format(session->target, value, VALUE_HEX, remark);
    }
    evaluation->node.text = remark->size ? buffer_text(remark) : NULL;
}

static bool evaluate(const DapRequest *request, const char *text, Evaluation *evaluation) {
    text = text_skip_spaces(text);
    size_t length = strlen(text);
    while (length > 0 && isspace((uint8_t)text[length - 1]))
        length--;
    buffer_append(&evaluation->expression, text, length);
    Node *node = &evaluation->node;
    *node = (Node){.kind = NODE_VALUE, .expression = buffer_text(&evaluation->expression)};
    Frame frame;
    if (!node_get_style(request, &evaluation->style) ||
        !dap_get_frame(request, DAP_OPTIONAL, &frame, &node->frame) ||
        !expression_in_frame(request->session->target, &frame, node->expression, &node->value,
                             request->error))
        return false;
    if (node->value.kind == VALUE_NUMBER)
        explain_number(request->session, evaluation);
    return true;
}

// The command in a line of the console, or NULL if the line is an expression.
static const char *find_command(const char *line) {
    line = text_skip_spaces(line);
    size_t length = strcspn(line, " \t\r\n");
    if (text_is_word(line, length, "monitor"))
        return line + length;
    for (size_t i = 0; monitor_command_name(i); i++)
        if (text_is_word(line, length, monitor_command_name(i)))
            return line;
    return NULL;
}

static bool run_command(DapRequest *request, const char *command) {
    DapSession *session = request->session;
    uint64_t hash = machine_hash(target_machine(session->target));
    uint32_t reload_count = target_reload_count(session->target);
    Buffer output = {0};
    bool ok = monitor_run(session->target, &session->client, command, &output, request->error);
    if (ok) {
        // The console ends the line itself.
        buffer_truncate(&output, output.size ? output.size - 1 : 0);
        dap_add_text(session, request->body, "result", buffer_text(&output));
        dap_add_number(session, request->body, "variablesReference", 0);
    }
    buffer_free(&output);
    if (machine_hash(target_machine(session->target)) != hash ||
        target_reload_count(session->target) != reload_count)
        dap_announce_change(session);
    return ok;
}

bool dap_evaluate(DapRequest *request) {
    const char *text = NULL, *context = "";
    if (!dap_get_text(request->arguments, "expression", DAP_REQUIRED, &text, request->error) ||
        !dap_get_text(request->arguments, "context", DAP_OPTIONAL, &context, request->error))
        return false;
    const char *command = strcmp(context, "repl") == 0 ? find_command(text) : NULL;
    if (command)
        return run_command(request, command);
    Evaluation evaluation = {.style.is_bare = strcmp(context, "clipboard") == 0};
    bool ok = evaluate(request, text, &evaluation);
    if (ok) {
        node_describe(request->session, &evaluation.node, evaluation.style, request->body,
                      "result");
        node_add_hint(request->session, &evaluation.node, request->body);
    }
    evaluation_free(request->session, &evaluation);
    return ok;
}

bool dap_set_expression(DapRequest *request) {
    const char *text = NULL, *value = NULL;
    Evaluation evaluation = {0};
    bool ok = dap_get_text(request->arguments, "expression", DAP_REQUIRED, &text, request->error) &&
              dap_get_text(request->arguments, "value", DAP_REQUIRED, &value, request->error) &&
              evaluate(request, text, &evaluation) &&
              node_assign(request->session, &evaluation.node, value, request->error);
    if (ok)
        node_describe(request->session, &evaluation.node, evaluation.style, request->body, "value");
    evaluation_free(request->session, &evaluation);
    return ok;
}
