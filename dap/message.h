// Requests, their arguments, and the JSON of responses and events.
//
// The builders remember a failed allocation in the session and accept a NULL parent, so a handler
// has no results to check. They take a NULL name for an array's element.
#pragma once

#include "dap/state.h"

typedef struct DapRequest {
    DapSession *session;
    const cJSON *arguments; // An object, or NULL if the request has none.
    cJSON *body;            // The response's.
    Error *error;
} DapRequest;

// Returns false, with the error set, for an error response.
typedef bool DapHandler(DapRequest *request);

cJSON *dap_add_object(DapSession *session, cJSON *parent, const char *name);
cJSON *dap_add_array(DapSession *session, cJSON *parent, const char *name);
void dap_add_bool(DapSession *session, cJSON *parent, const char *name, bool value);
void dap_add_number(DapSession *session, cJSON *parent, const char *name, int64_t value);

// Controls other than newline and tab, and bytes that are not UTF-8, become U+FFFD.
void dap_add_text(DapSession *session, cJSON *parent, const char *name, const char *text);
void dap_add_format(DapSession *session, cJSON *parent, const char *name, const char *format, ...)
    PRINTF_LIKE(4);

// Queues an event and returns its body. Events follow the response to the request in hand.
cJSON *dap_add_event(DapSession *session, const char *name);
void dap_add_output(DapSession *session, const char *category, const char *text);
void dap_flush_events(DapSession *session);

// Numbers the message, sends it and frees it.
void dap_send(DapSession *session, cJSON *message);
void dap_end(DapSession *session, const char *failure);

// Each reads a member of `object` and fails, naming it, if it has the wrong type. One that is
// absent or null fails if it is required, and otherwise leaves the value as it was.
typedef enum DapNeed { DAP_OPTIONAL, DAP_REQUIRED } DapNeed;

bool dap_get_text(const cJSON *object, const char *name, DapNeed need, const char **value,
                  Error *error);
bool dap_get_bool(const cJSON *object, const char *name, DapNeed need, bool *value, Error *error);
bool dap_get_integer(const cJSON *object, const char *name, DapNeed need, int64_t lowest,
                     int64_t highest, int64_t *value, Error *error);
bool dap_get_object(const cJSON *object, const char *name, DapNeed need, const cJSON **value,
                    Error *error);
bool dap_get_array(const cJSON *object, const char *name, DapNeed need, const cJSON **value,
                   Error *error);
