// Keeps a client right while another debugger drives the same machine.
//
// A server cannot speak while its client sits at a prompt, so the client may hold registers that
// are out of date. Its next resumption then runs nothing, and is answered with a stop from which it
// learns where the machine is. Until then it may not write registers.
#pragma once

#include "rsp/state.h"

// Call these before and after each packet. Whatever changes between packets is someone else's work.
void sharing_look_for_changes(RspSession *session);
void sharing_remember_machine(RspSession *session);

// The client has been sent a stop reply.
void sharing_note_up_to_date(RspSession *session);

// For a client that is behind: stops the machine and builds the reply that brings it up to date.
Answer sharing_catch_up(RspSession *session);
Answer sharing_refuse_write(RspSession *session);

// True if every breakpoint that fired belongs to another debugger.
bool sharing_is_foreign_breakpoint(const RspSession *session, const Stop *stop);

// Queues a console line if the stop, which the client did not ask for, is another debugger's doing.
void sharing_explain_stop(RspSession *session, const Stop *stop);
