// Ports, and breakpoints on them.
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "debug/expression.h"
#include "debug/monitor/command.h"

enum { PORT_ACCESSES = ACCESS_PORT_IN | ACCESS_PORT_OUT };

static const struct {
    const char *name;
    unsigned accesses;
} directions[] = {{"in", ACCESS_PORT_IN}, {"out", ACCESS_PORT_OUT}, {"io", PORT_ACCESSES}};

void monitor_append_port(const Target *target, uint16_t port, Buffer *out) {
    const MachineType *type = target_machine(target)->type;
    buffer_printf(out, "0x%02x", port);
    for (size_t i = 0; i < type->port_count; i++) {
        if ((uint8_t)port >= type->ports[i].first && (uint8_t)port <= type->ports[i].last) {
            buffer_printf(out, " (%s)", type->ports[i].name);
            return;
        }
    }
}

bool command_ports(const Invocation *call) {
    const MachineType *type = target_machine(call->target)->type;
    for (size_t i = 0; i < type->port_count; i++) {
        const PortName *port = &type->ports[i];
        if (port->first == port->last)
            buffer_printf(call->output, "0x%02x       %s\n", port->first, port->name);
        else
            buffer_printf(call->output, "0x%02x-0x%02x  %s\n", port->first, port->last, port->name);
    }
    if (type->port_count == 0)
        buffer_printf(call->output, "The %s machine has no named ports.\n", type->name);
    return true;
}

static bool read_port(const Invocation *call, int64_t *port) {
    return argument_number(call, call->arguments[0], "a port", 0, UINT16_MAX, port);
}

bool command_in(const Invocation *call) {
    int64_t port = 0;
    if (!read_port(call, &port))
        return false;
    monitor_append_port(call->target, port, call->output);
    buffer_printf(call->output, " = 0x%02x\n", target_port_in(call->target, port));
    return true;
}

bool command_out(const Invocation *call) {
    int64_t port = 0, value = 0;
    if (!read_port(call, &port) ||
        !argument_number(call, call->arguments[1], "a byte", INT8_MIN, UINT8_MAX, &value))
        return false;
    target_port_out(call->target, port, (uint8_t)value);
    return true;
}

static void append_breakpoint(const Invocation *call, const Breakpoint *breakpoint) {
    Buffer *out = call->output;
    buffer_printf(out, "Port breakpoint %d: ", breakpoint->id);
    for (size_t i = 0; i < COUNT_OF(directions); i++)
        if (directions[i].accesses == (breakpoint->accesses & PORT_ACCESSES))
            buffer_printf(out, "%s ", directions[i].name);
    monitor_append_port(call->target, address_offset(breakpoint->address), out);
    if (breakpoint->length > 1)
        buffer_printf(out, " to 0x%02x", (uint8_t)(breakpoint->address + breakpoint->length - 1));
    const char *condition = expression_condition_text(&breakpoint->condition);
    if (condition)
        buffer_printf(out, " if %s", condition);
    if (breakpoint->hits > 0)
        buffer_printf(out, "; hits: %" PRIu64, breakpoint->hits);
    buffer_append_text(out, breakpoint->owner == call->client ? "\n" : "; another debugger's\n");
}

static void list_breakpoints(const Invocation *call) {
    const Breakpoint *breakpoint = NULL;
    for (size_t i = 0; (breakpoint = breakpoint_at(call->target, i)); i++)
        if (breakpoint->accesses & PORT_ACCESSES)
            append_breakpoint(call, breakpoint);
    if (call->output->size == 0)
        buffer_append_text(call->output, "No port breakpoints.\n");
}

static bool take_word(char **text, const char *word) {
    size_t length = strcspn(*text, " \t(");
    if (!text_is_word(*text, length, word))
        return false;
    *text = (char *)text_skip_spaces(*text + length);
    return true;
}

static bool take_port(const Invocation *call, char **text, int64_t least, int64_t *port) {
    const char *argument = *text;
    *text = argument_split(*text);
    return argument_number(call, argument, "a breakpoint's port", least, UINT8_MAX, port);
}

static bool parse_breakpoint(const Invocation *call, char *text, Breakpoint *breakpoint) {
    size_t direction = 0;
    while (direction < COUNT_OF(directions) && !take_word(&text, directions[direction].name))
        direction++;
    if (direction == COUNT_OF(directions) || *text == '\0')
        return FAIL(call->error, "break takes in, out or io and a port, as in 'break out 0x10'");
    int64_t first = 0;
    if (!take_port(call, &text, 0, &first))
        return false;
    int64_t last = first;
    if (take_word(&text, "to") && !take_port(call, &text, first, &last))
        return false;
    *breakpoint = (Breakpoint){.owner = call->client,
                               .accesses = directions[direction].accesses,
                               .address = first,
                               .length = last - first + 1};
    if (*text == '\0')
        return true;
    if (!take_word(&text, "if"))
        return FAIL(call->error, "expected 'to PORT' or 'if CONDITION', but found '%s'", text);
    if (expression_condition(call->target, text, &breakpoint->condition, call->error))
        return true;
    error_prefix(call->error, "in '%.80s'", text);
    return false;
}

bool command_break(const Invocation *call) {
    if (!call->arguments[0]) {
        list_breakpoints(call);
        return true;
    }
    char *text = strdup(call->arguments[0]);
    if (!text)
        return FAIL_OUT_OF_MEMORY(call->error);
    Breakpoint breakpoint;
    bool ok = parse_breakpoint(call, text, &breakpoint);
    free(text);
    int id = ok ? breakpoint_add(call->target, breakpoint, call->error) : 0;
    if (id != 0)
        append_breakpoint(call, breakpoint_find(call->target, id));
    return id != 0;
}

// Other breakpoints are left alone, since their debuggers keep their own lists of them.
static bool may_delete(const Invocation *call, const Breakpoint *breakpoint) {
    return breakpoint && (breakpoint->accesses & PORT_ACCESSES) &&
           breakpoint->owner == call->client;
}

static void delete_breakpoint(const Invocation *call, int id) {
    breakpoint_remove(call->target, id);
    buffer_printf(call->output, "Deleted port breakpoint %d.\n", id);
}

bool command_delete(const Invocation *call) {
    if (strcasecmp(call->arguments[0], "all") == 0) {
        const Breakpoint *breakpoint = NULL;
        for (size_t i = 0; (breakpoint = breakpoint_at(call->target, i));) {
            if (may_delete(call, breakpoint))
                delete_breakpoint(call, breakpoint->id);
            else
                i++;
        }
        return true;
    }
    int64_t id = 0;
    if (!argument_number(call, call->arguments[0], "a breakpoint's number", 1, INT_MAX, &id))
        return false;
    if (!may_delete(call, breakpoint_find(call->target, (int)id)))
        return FAIL(call->error, "you have no port breakpoint %d; 'break' lists them", (int)id);
    delete_breakpoint(call, (int)id);
    return true;
}
