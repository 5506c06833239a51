// Breakpoints of every kind, and the exception filters.
#pragma once

#include "dap/message.h"

DapHandler dap_set_breakpoints, dap_set_function_breakpoints, dap_set_instruction_breakpoints,
    dap_data_breakpoint_info, dap_set_data_breakpoints, dap_set_exception_breakpoints,
    dap_breakpoint_locations;

// Adds what these requests support to the response to `initialize`.
void dap_breakpoints_add_capabilities(DapSession *session, cJSON *capabilities);

// For a STOP_BREAKPOINT: adds the stopped event's `reason` and `hitBreakpointIds`.
void dap_breakpoints_describe_stop(DapSession *session, const Stop *stop, cJSON *body);

// The filter that catches this kind of stop, or NULL.
const char *dap_exception_filter(StopReason reason);

// After a reload or a restart: places them again, zeroes their hit counts, and queues an event for
// each that has changed.
void dap_breakpoints_replace(DapSession *session);

// Called after the session has detached from its target.
void dap_breakpoints_free(DapSession *session);
