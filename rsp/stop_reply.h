// How a stop is put to the client.
#pragma once

#include "rsp/state.h"

// Queues the stop's text as console output, unless gdb words that stop itself or the client's view
// is one in which output is not expected.
void stop_reply_explain(RspSession *session, const Stop *stop);

// Builds the T or W packet in the session's reply.
Answer stop_reply_build(RspSession *session, const Stop *stop);

// A stop with no signal, of which gdb says only "Program stopped."
void stop_reply_build_plain(RspSession *session);
