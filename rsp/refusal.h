// Turns away a client for which no session can be opened.
#pragma once

#include "rsp/session.h"

// Answers the client's first packet, whatever it was, with an error that gdb shows to its user.
void rsp_refuse(RspLink link, const char *why);
