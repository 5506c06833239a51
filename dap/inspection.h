// Looking at the machine and changing it: scopes, variables, expressions, memory and code.
#pragma once

#include "dap/message.h"

DapHandler dap_scopes, dap_variables, dap_set_variable, dap_set_expression, dap_evaluate,
    dap_completions;
DapHandler dap_read_memory, dap_write_memory, dap_disassemble;

// The memory that a child of a variables reference occupies, for a data breakpoint. If it has none,
// or the reference is stale, the error says why.
bool dap_variable_extent(DapSession *session, int64_t reference, const char *name, Address *address,
                         uint32_t *size, Error *error);

void dap_references_free(DapSession *session);
