#include "dap/changes.h"

#include "dap/places.h"

void dap_announce_change(DapSession *session) {
    if (!session->traits.takes_invalidated_events)
        return;
    cJSON *areas = dap_add_array(session, dap_add_event(session, "invalidated"), "areas");
    dap_add_text(session, areas, NULL, "stacks");
    dap_add_text(session, areas, NULL, "variables");
}

void dap_announce_write(DapSession *session, Address start, uint32_t size) {
    if (session->traits.takes_memory_events) {
        cJSON *body = dap_add_event(session, "memory");
        dap_add_address(session, body, "memoryReference", start);
        dap_add_number(session, body, "offset", 0);
        dap_add_number(session, body, "count", size);
    }
    dap_announce_change(session);
}
