// One Debug Adapter Protocol connection: bytes in, calls on a target, bytes out.
#pragma once

#include "debug/target.h"

typedef struct DapSession DapSession;

// What the server does for a session. No callback may close the session before it returns.
typedef struct DapHost {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t size); // Whole messages.
    // Close the connection once what was sent has gone. `failure` is NULL after a disconnect
    // request, and otherwise says what the peer did wrong.
    void (*end)(void *context, const char *failure);

    // Starts a machine for this session alone, taking over the launch even on failure.
    Target *(*launch)(void *context, Launch *launch, Buffer *warnings, Error *error);
    // A machine that the server hosts already. With no name, the only one.
    Target *(*attach)(void *context, const char *name, Error *error);
    // The session has detached from the target that it was given.
    void (*release)(void *context, Target *target);
} DapHost;

// NULL if there is no memory.
DapSession *dap_session_open(DapHost host);
void dap_session_receive(DapSession *session, const uint8_t *bytes, size_t size);

// Detaches, taking the session's breakpoints away, and releases the target.
void dap_session_close(DapSession *session);
