// The table of every packet that is understood.
#pragma once

#include "rsp/state.h"

// Runs the packet's handler. A packet that has none gets the empty reply.
Answer packets_handle(RspSession *session, Fields packet);
