// One DAP client: its session, the machines that it launches, and those that it may attach to.
// The owner carries the bytes.
#pragma once

#include "server/roster.h"

typedef struct DapPeer DapPeer;

enum { MAX_LAUNCHED_MACHINES = 16 };

// What the peers of one server share. It outlives them.
typedef struct DapService {
    uv_loop_t *loop;
    Roster roster;    // The machines to attach to.
    const char *root; // When set, the peers are remote and reach only the files below it.
    size_t launched_count;
} DapService;

typedef struct DapLink {
    void *context;
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    // The session is over, with no `failure` if the client asked for that. This is never called
    // from inside a call on the peer, and may close it.
    void (*ended)(void *context, const char *failure);
} DapLink;

DapPeer *dap_peer_open(DapService *service, DapLink link, Error *error);
void dap_peer_receive(DapPeer *peer, const uint8_t *bytes, size_t size);

// The peer's machine is held while the client is behind with its reading.
void dap_peer_set_congested(DapPeer *peer, bool is_congested);

// True once it has launched or attached.
bool dap_peer_has_debugged(const DapPeer *peer);

// What the client did wrong, or NULL.
const char *dap_peer_failure(const DapPeer *peer);

// Ends the machines that it launched. Takes NULL.
void dap_peer_close(DapPeer *peer);

// True if another debugger is attached to the machine that this one debugs.
bool dap_peer_shares_machine(const DapPeer *peer);
