// Telling the client that what it shows is out of date, if it takes such events.
#pragma once

#include "dap/message.h"

// Any change can move PC, SP or a return address, so the stack is out of date with the variables.
void dap_announce_change(DapSession *session);

// The same, and that these bytes are new.
void dap_announce_write(DapSession *session, Address start, uint32_t size);
