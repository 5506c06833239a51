// The numbers by which a client asks for a node's children. They last until the session's
// generation changes or the program is reloaded, and only the newest DAP_MAX_REFERENCES are kept.
#pragma once

#include "dap/node.h"

enum { DAP_MAX_REFERENCES = 1 << 16 };

// 0 if there is no memory.
int64_t dap_reference_add(DapSession *session, const Node *node);

// Copies the node. `expression` holds the copy's expression, and must outlive it.
bool dap_reference_find(DapSession *session, int64_t reference, Node *node, Buffer *expression,
                        Error *error);
