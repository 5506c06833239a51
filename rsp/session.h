// One GDB remote protocol connection: bytes in, calls on a target, bytes out.
#pragma once

#include "debug/target.h"

typedef struct RspSession RspSession;

typedef enum RspView { RSP_VIEW_AUTO, RSP_VIEW_PORTABLE, RSP_VIEW_Z80 } RspView;

typedef enum RspEnd {
    RSP_END_DETACH,  // The client has left the machine running.
    RSP_END_KILL,    // The client has finished with the program, which is restarted and stopped.
    RSP_END_REFUSED, // The peer does not speak the protocol, or broke a limit.
} RspEnd;

// No callback may close the session before it returns.
typedef struct RspLink {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t size); // Whole packets.
    // Close the connection once what was sent has gone. `why` is for the log.
    void (*end)(void *context, RspEnd end, const char *why);
    // Optional. Hand these bytes in again, before any others, once the client has had a moment.
    void (*postpone)(void *context, const uint8_t *bytes, size_t size);
} RspLink;

// Attaches to the target. NULL if there is no memory.
RspSession *rsp_session_open(Target *target, RspView view, RspLink link);
void rsp_session_receive(RspSession *session, const uint8_t *bytes, size_t size);

// Detaches, taking the session's breakpoints away. A run that it started is stopped, unless the
// client detached.
void rsp_session_close(RspSession *session);
