// Keeps a pipe that nobody reads from stalling those who write to it. A thread stands between
// them: it holds what the reader has not taken, and beyond a limit drops it and says so.
#pragma once

#include "base/error.h"

typedef struct Relay Relay;

enum { MAX_RELAYED_OUTPUT = 1024 * 1024 };

// From now on, writes to `file` do not wait for its reader. `*relay` is NULL if it is neither a
// pipe nor a socket, and so needs none. `name` is for messages and must outlive the relay.
bool relay_open(Relay **relay, int file, const char *name, Error *error);

// Sends what is held for as long as the reader keeps taking it, then puts `file` back as it was.
// False if anything was lost. Takes NULL.
bool relay_close(Relay *relay);
