// The exception filters: which of the program's mishaps stop it.
#include <string.h>

#include "dap/breakpoints_entry.h"

static const struct {
    StopReason reason;
    bool is_default;
    const char *id, *label, *description;
} filters[] = {
    {STOP_STUCK, true, "stuck", "Halt with interrupts off",
     "The CPU halts, and nothing could end the halt."},
    {STOP_ROM_WRITE, false, "romWrite", "Write to ROM",
     "The program writes to memory that ignores writes."},
    {STOP_UNMAPPED, true, "unmapped", "Running unmapped memory",
     "The CPU is about to run where there is no memory."},
    {STOP_MISUSE, false, "misuse", "Firmware misuse",
     "The program breaks a rule of the built-in firmware."},
};

void dap_add_exception_filters(DapSession *session, cJSON *capabilities) {
    cJSON *list = dap_add_array(session, capabilities, "exceptionBreakpointFilters");
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        cJSON *filter = dap_add_object(session, list, NULL);
        dap_add_text(session, filter, "filter", filters[i].id);
        dap_add_text(session, filter, "label", filters[i].label);
        dap_add_text(session, filter, "description", filters[i].description);
        dap_add_bool(session, filter, "default", filters[i].is_default);
    }
}

const char *dap_exception_filter(StopReason reason) {
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        if (filters[i].reason == reason)
            return filters[i].id;
    return NULL;
}

// Returns the filter's bit for Client.catches, or 0 if it is refused.
static unsigned answer_filter(DapSession *session, const char *id, cJSON *result) {
    size_t index = 0;
    while (index < COUNT_OF(filters) && strcmp(filters[index].id, id) != 0)
        index++;
    bool is_set = index < COUNT_OF(filters) && !session->no_debug;
    dap_add_bool(session, result, "verified", is_set);
    if (is_set)
        return 1U << filters[index].reason;
    if (session->no_debug)
        dap_add_text(session, result, "message", "the program is running without debugging");
    else
        dap_add_format(session, result, "message", "there is no exception filter '%.80s'", id);
    dap_add_text(session, result, "reason", "failed");
    return 0;
}

bool dap_set_exception_breakpoints(DapRequest *request) {
    DapSession *session = request->session;
    const cJSON *ids = NULL;
    if (!dap_get_array(request->arguments, "filters", DAP_REQUIRED, &ids, request->error))
        return false;
    unsigned catches = 0;
    cJSON *results = dap_add_array(session, request->body, "breakpoints");
    for (const cJSON *id = ids->child; id; id = id->next) {
        if (!cJSON_IsString(id))
            return FAIL(request->error, "'filters' must hold only strings");
        catches |= answer_filter(session, id->valuestring, dap_add_object(session, results, NULL));
    }
    if (!session->no_debug)
        session->client.catches = catches;
    return true;
}
