// Data breakpoints: what can be watched, and the ids that stand for it.
//
// An id is the name of some ports, or "PLACE" or "PLACE,BYTES". The place is an address in
// hexadecimal, or a name that is looked up each time, and so follows the program as it is rebuilt.
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "dap/breakpoints_entry.h"
#include "dap/inspection.h"
#include "dap/places.h"
#include "debug/expression.h"
#include "debug/symbols/c_model.h"
#include "debug/trigger.h"

static const struct {
    const char *name;
    unsigned accesses;
} access_types[] = {
    {"read", ACCESS_READ}, {"write", ACCESS_WRITE}, {"readWrite", ACCESS_READ | ACCESS_WRITE}};

typedef struct Extent {
    Address address;
    uint32_t size;
} Extent;

// What `dataBreakpointInfo` asks about.
typedef struct Query {
    const char *name;
    int64_t reference; // 0 for none.
    int64_t bytes;     // Likewise.
    bool as_address;
    bool has_frame;
    Frame frame;
} Query;

bool dap_get_access_type(const cJSON *object, unsigned *accesses, Error *error) {
    const char *name = NULL;
    if (!dap_get_text(object, "accessType", DAP_OPTIONAL, &name, error))
        return false;
    for (size_t i = 0; name && i < COUNT_OF(access_types); i++) {
        if (strcmp(name, access_types[i].name) == 0) {
            *accesses = access_types[i].accesses;
            return true;
        }
    }
    return !name || FAIL(error, "'accessType' must be read, write or readWrite, not '%.80s'", name);
}

static unsigned port_accesses(unsigned accesses) {
    return (accesses & ACCESS_READ ? ACCESS_PORT_IN : 0) |
           (accesses & ACCESS_WRITE ? ACCESS_PORT_OUT : 0);
}

// A C variable that is at one address throughout, or a label.
static bool find_name(const Target *target, const char *name, Extent *extent) {
    const DebugInfo *info = target_debug_info(target);
    const CVariable *variable = c_model_find_variable(info, GLOBAL_SCOPE, name);
    const CLocation *location = variable ? c_variable_location(variable, GLOBAL_SCOPE) : NULL;
    if (location && location->kind == C_AT_ADDRESS) {
        *extent = (Extent){location->address, MAX(variable->type->size, 1)};
        return true;
    }
    const Symbol *symbol = debug_info_find_symbol(info, name);
    if (symbol)
        *extent = (Extent){symbol->address, symbol->kind == SYMBOL_DATA ? MAX(symbol->size, 1) : 1};
    return symbol != NULL;
}

static bool resolve_memory(const Target *target, const char *data_id, Extent *extent,
                           Error *error) {
    const char *comma = strrchr(data_id, ',');
    char *place = strndup(data_id, comma ? (size_t)(comma - data_id) : strlen(data_id));
    if (!place)
        return FAIL_OUT_OF_MEMORY(error);
    extent->size = 1;
    bool ok = find_name(target, place, extent) ||
              expression_address(target, place, &extent->address, error);
    free(place);
    return ok && (!comma || number_parse(comma + 1, &extent->size) ||
                  FAIL(error, "'%.80s' is not a data id; set the breakpoint again", data_id));
}

bool dap_resolve_data(const Target *target, const char *data_id, unsigned accesses,
                      Breakpoint *breakpoint, Error *error) {
    if (dap_names_ports(data_id)) {
        if (!dap_resolve_ports(target, data_id, breakpoint, error))
            return false;
        if (accesses != 0)
            breakpoint->accesses &= port_accesses(accesses);
        return breakpoint->accesses != 0 ||
               FAIL(error, "'%.80s' never sees that kind of access; 'port' sees both", data_id);
    }
    Extent extent = {0};
    if (!resolve_memory(target, data_id, &extent, error))
        return false;
    breakpoint->accesses = accesses != 0 ? accesses : ACCESS_WRITE;
    breakpoint->address = extent.address;
    breakpoint->length = extent.size;
    return true;
}

static void add_access_types(DapRequest *request, unsigned possible_ports) {
    cJSON *list = dap_add_array(request->session, request->body, "accessTypes");
    for (size_t i = 0; i < COUNT_OF(access_types); i++)
        if ((port_accesses(access_types[i].accesses) & ~possible_ports) == 0)
            dap_add_text(request->session, list, NULL, access_types[i].name);
}

static bool offer_ports(DapRequest *request, const Query *query, Error *why) {
    DapSession *session = request->session;
    Breakpoint ports = {0};
    if (!dap_resolve_ports(session->target, query->name, &ports, why))
        return false;
    dap_add_text(session, request->body, "dataId", query->name);
    dap_add_text(session, request->body, "description", query->name);
    dap_add_bool(session, request->body, "canPersist", true);
    add_access_types(request, ports.accesses);
    return true;
}

// What is in memory is watched where it is. Any other value is taken as an address.
static bool find_expression(const Target *target, const Query *query, Extent *extent, Error *why) {
    Value value;
    if (!query->has_frame && find_name(target, query->name, extent))
        return true;
    if (!expression_in_frame(target, query->has_frame ? &query->frame : NULL, query->name, &value,
                             why))
        return false;
    if (value_extent(&value, &extent->address, &extent->size))
        return true;
    if (value.kind == VALUE_C && value.place == VALUE_IN_REGISTERS)
        return FAIL(why, "'%.80s' is in a register, so it has no memory to watch", query->name);
    const CType *pointee = value_pointee_type(&value);
    extent->size = pointee ? MAX(pointee->size, 1) : 1;
    return find_name(target, query->name, extent) ||
           value_memory_reference(target, &value, &extent->address) ||
           expression_address(target, query->name, &extent->address, why);
}

static bool find_extent(DapSession *session, const Query *query, Extent *extent, Error *why) {
    if (query->reference != 0)
        return dap_variable_extent(session, query->reference, query->name, &extent->address,
                                   &extent->size, why);
    if (!query->as_address)
        return find_expression(session->target, query, extent, why);
    extent->size = 1;
    return expression_address(session->target, query->name, &extent->address, why);
}

static bool offer_memory(DapRequest *request, const Query *query, Error *why) {
    DapSession *session = request->session;
    Extent extent = {0}, named = {0};
    if (!find_extent(session, query, &extent, why))
        return false;
    uint32_t size = query->bytes != 0 ? query->bytes : extent.size;
    if (size == 0)
        return FAIL(why, "'%.80s' takes up no memory", query->name);

    uint32_t number = 0;
    bool is_number = query->reference == 0 && number_parse(query->name, &number);
    bool is_named =
        find_name(session->target, query->name, &named) && named.address == extent.address;
    if (is_named && query->bytes == 0 && size == named.size)
        dap_add_text(session, request->body, "dataId", query->name);
    else if (is_named)
        dap_add_format(session, request->body, "dataId", "%s,%u", query->name, size);
    else
        dap_add_format(session, request->body, "dataId", "0x%04x,%u", extent.address, size);
    dap_add_format(session, request->body, "description", "%s (%u byte%s at 0x%04x)", query->name,
                   size, size == 1 ? "" : "s", address_offset(extent.address));
    dap_add_bool(session, request->body, "canPersist", is_named || is_number);
    add_access_types(request, ACCESS_PORT_IN | ACCESS_PORT_OUT);
    return true;
}

static bool read_query(const DapRequest *request, Query *query) {
    const cJSON *arguments = request->arguments;
    Error *error = request->error;
    if (!dap_get_text(arguments, "name", DAP_REQUIRED, &query->name, error) ||
        !dap_get_integer(arguments, "variablesReference", DAP_OPTIONAL, 0, INT32_MAX,
                         &query->reference, error) ||
        !dap_get_integer(arguments, "bytes", DAP_OPTIONAL, 1, ADDRESS_SPACE, &query->bytes,
                         error) ||
        !dap_get_bool(arguments, "asAddress", DAP_OPTIONAL, &query->as_address, error))
        return false;
    query->has_frame =
        query->reference == 0 && cJSON_GetObjectItemCaseSensitive(arguments, "frameId") != NULL;
    return !query->has_frame || dap_get_frame(request, DAP_OPTIONAL, &query->frame, NULL);
}

bool dap_data_breakpoint_info(DapRequest *request) {
    Query query = {0};
    if (!read_query(request, &query))
        return false;
    Error why;
    bool is_ports = query.reference == 0 && dap_names_ports(query.name);
    if (is_ports ? offer_ports(request, &query, &why) : offer_memory(request, &query, &why))
        return true;
    dap_add_text(request->session, request->body, "description", why.message);
    return cJSON_AddNullToObject(request->body, "dataId") || FAIL_OUT_OF_MEMORY(request->error);
}
