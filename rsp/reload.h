// Has gdb follow a reload, whoever asked for it.
//
// A server cannot speak while the program is stopped, so gdb's next resumption runs nothing. It is
// answered with an exec event, at which gdb fetches the ELF image again, sets its breakpoints anew
// and resumes. That is answered with a stop, which leaves the user at the new program's start.
// No event makes gdb drop the source text that it has cached; `cd` is the shortest command that
// does.
#pragma once

#include "rsp/state.h"

// Brings the session up to date, if the target has been reloaded since the last call.
void reload_notice(RspSession *session);

// Starts afresh from the files as they are now. gdb follows only if its symbols have changed, and a
// `run` then goes on without the stop. If the files cannot be read, the old program starts and
// stops at once. The session's remarks say what happened.
bool reload_for_run(RspSession *session);

// If a step of the above is due, builds it in the session's reply and returns true.
bool reload_build_stop_reply(RspSession *session);

// Appends what the user has to type now, if anything.
void reload_append_advice(const RspSession *session, Buffer *out);

// qz80dbg.Reloaded: 1 if the client should resume in order to follow a reload, and otherwise 0.
// A client that asks is taken to do so by itself, and its user gets no advice.
PacketHandler handle_ask_reloaded;
