// The conditions of a Z packet, evaluated in the server so that a false one costs no round trip.
#pragma once

#include "debug/breakpoint.h"
#include "rsp/state.h"

enum { MAX_CONDITIONS = 32, MAX_CONDITION_BYTES = 8192 }; // Both are for one address.

// Reads ";X LENGTH,BYTECODE", with any more that follow. The result holds if any of them is true,
// or cannot be evaluated. It must not outlive the session.
bool conditions_parse(const RspSession *session, Fields list, Condition *condition);
