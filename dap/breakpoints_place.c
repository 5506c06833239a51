// Where in the program breakpoints go.
#include <stdlib.h>
#include <string.h>

#include "dap/breakpoints_entry.h"
#include "dap/places.h"
#include "debug/expression.h"
#include "debug/symbols/c_model.h"
#include "debug/trigger.h"

void entry_lift(DapSession *session, Entry *entry) {
    while (entry->placed_count > 0)
        breakpoint_remove(session->target, entry->placed[--entry->placed_count]);
}

static bool add(DapSession *session, Entry *entry, Breakpoint breakpoint, Error *error) {
    Trigger trigger = {entry->condition, entry->hit_condition, entry->log_message};
    // Any code may touch data, so its conditions see no function's locals.
    Address scope = breakpoint.accesses == ACCESS_EXECUTE ? breakpoint.address : GLOBAL_SCOPE;
    if (!array_reserve(&entry->placed, &entry->placed_capacity, entry->placed_count + 1,
                       sizeof *entry->placed))
        return FAIL_OUT_OF_MEMORY(error);
    if (!trigger_compile(session->target, &trigger, scope, &entry->hits, &breakpoint.condition,
                         error))
        return false;
    breakpoint.owner = &session->client;
    int id = breakpoint_add(session->target, breakpoint, error);
    if (id != 0)
        entry->placed[entry->placed_count++] = id;
    return id != 0;
}

static bool add_code(DapSession *session, Entry *entry, Address address, Error *error) {
    return add(session, entry,
               (Breakpoint){.accesses = ACCESS_EXECUTE, .address = address, .length = 1}, error);
}

// The path is read as a request's source is, since it may be a URI.
static bool find_file(DapSession *session, const char *path, size_t *file, Error *error) {
    if (!dap_find_file(session, path, file))
        return FAIL(error,
                    "there is no debug information for %s; build it with a listing or debug "
                    "output, and put that beside the program or name it in 'symbols'",
                    path);
    return true;
}

static bool place_line(DapSession *session, Entry *entry, Error *error) {
    const DebugInfo *info = target_debug_info(session->target);
    size_t file = 0;
    if (!find_file(session, entry->place, &file, error))
        return false;
    uint32_t line = entry->line;
    size_t count = debug_info_line_addresses(info, file, &line, NULL, 0);
    if (count == 0)
        return FAIL(error, "%s has no code at or after line %u", debug_info_file(info, file)->name,
                    entry->line);
    Address *addresses = calloc(count, sizeof *addresses);
    if (!addresses)
        return FAIL_OUT_OF_MEMORY(error);
    debug_info_line_addresses(info, file, &line, addresses, count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = add_code(session, entry, addresses[i], error);
    free(addresses);
    if (ok) {
        entry->actual_line = line;
        dap_add_line(session, entry->outcome, "source", file, line);
    }
    return ok;
}

static bool place_function(DapSession *session, Entry *entry, Error *error) {
    const DebugInfo *info = target_debug_info(session->target);
    Breakpoint ports = {0};
    if (dap_names_ports(entry->place))
        return dap_resolve_ports(session->target, entry->place, &ports, error) &&
               add(session, entry, ports, error);

    // Several files may each have a static function of the name.
    for (const CUnit *unit = c_model_units(info); unit; unit = unit->next)
        for (const CFunction *function = unit->functions; function; function = function->next)
            if (strcmp(function->name, entry->place) == 0 &&
                !add_code(session, entry, function->prologue_end, error))
                return false;
    if (entry->placed_count > 0)
        return true;

    // In an expression, a register or a flag would hide a label of the same name.
    const Symbol *symbol = debug_info_find_symbol(info, entry->place);
    if (symbol && symbol->kind != SYMBOL_CONSTANT)
        return add_code(session, entry, symbol->address, error);
    Address address = 0;
    return expression_address(session->target, entry->place, &address, error) &&
           add_code(session, entry, address, error);
}

// An editor finds the offset by subtracting one row's address from another's, banks and all.
static bool place_instruction(DapSession *session, Entry *entry, Error *error) {
    Address reference = 0;
    if (!expression_address(session->target, entry->place, &reference, error))
        return false;
    int64_t address = reference + entry->offset;
    int64_t end = address_in_bank(target_machine(session->target)->type->bank_limit, 0);
    if (address < 0 || address >= end)
        return FAIL(error, "the offset leads outside memory");
    return add_code(session, entry, address, error);
}

static bool place(DapSession *session, Entry *entry, Error *error) {
    Breakpoint data = {0};
    if (session->no_debug)
        return FAIL(error, "the program is running without debugging");
    if (entry->kind == ENTRY_LINE)
        return place_line(session, entry, error);
    if (entry->kind == ENTRY_FUNCTION)
        return place_function(session, entry, error);
    if (entry->kind == ENTRY_INSTRUCTION)
        return place_instruction(session, entry, error);
    return dap_resolve_data(session->target, entry->place, entry->accesses, &data, error) &&
           add(session, entry, data, error);
}

static void describe_code(DapSession *session, const Entry *entry, Address address) {
    const SourceLine *line = debug_info_line_at(target_debug_info(session->target), address);
    dap_add_address(session, entry->outcome, "instructionReference", address);
    if (line && entry->kind != ENTRY_LINE)
        dap_add_line(session, entry->outcome, "source", line->file, line->line);
}

void entry_place(DapSession *session, Entry *entry) {
    Error error;
    entry_lift(session, entry);
    entry->actual_line = 0;
    cJSON_Delete(entry->outcome);
    entry->outcome = cJSON_CreateObject();
    dap_add_number(session, entry->outcome, "id", entry->id);
    bool is_placed = place(session, entry, &error);
    dap_add_bool(session, entry->outcome, "verified", is_placed);
    if (!is_placed) {
        entry_lift(session, entry);
        dap_add_text(session, entry->outcome, "message", error.message);
        dap_add_text(session, entry->outcome, "reason", "failed");
        return;
    }
    const Breakpoint *first = breakpoint_find(session->target, entry->placed[0]);
    if (first->accesses == ACCESS_EXECUTE)
        describe_code(session, entry, first->address);
}

bool dap_breakpoint_locations(DapRequest *request) {
    DapSession *session = request->session;
    const char *path = NULL;
    bool is_known = false;
    size_t file = 0;
    uint32_t line = 0;
    if (!dap_get_source(request, &path, &is_known, &file) ||
        !dap_get_line(request, request->arguments, "line", DAP_REQUIRED, &line))
        return false;
    uint32_t last = line;
    if (!dap_get_line(request, request->arguments, "endLine", DAP_OPTIONAL, &last))
        return false;
    const DebugInfo *info = target_debug_info(session->target);
    cJSON *locations = dap_add_array(session, request->body, "breakpoints");
    while (is_known && debug_info_line_addresses(info, file, &line, NULL, 0) > 0 && line <= last) {
        dap_add_number(session, dap_add_object(session, locations, NULL), "line",
                       (int64_t)line - 1 + session->traits.first_line);
        if (line++ == last)
            break;
    }
    return true;
}
