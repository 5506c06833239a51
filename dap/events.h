// What the target does, told to the client as events.
#pragma once

#include "dap/message.h"

// Fills in the callbacks of the session's client.
void dap_events_listen(DapSession *session);

void dap_report_stop(DapSession *session, const Stop *stop);
void dap_report_continued(DapSession *session);
void dap_report_terminated(DapSession *session);

// Queues a stopped event and returns its body. Frames and variables go out of date.
cJSON *dap_add_stopped_event(DapSession *session);

DapHandler dap_exception_info;
