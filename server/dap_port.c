#include "server/dap_port.h"

#include <stdlib.h>

#include "server/dap_peer.h"
#include "server/listener.h"
#include "server/log.h"

typedef struct Slot {
    DapPort *port;
    Connection *connection; // NULL in a free slot.
    DapPeer *peer;
} Slot;

struct DapPort {
    DapPortConfig config;
    DapService service;
    Listener *listener;
    Slot slots[MAX_CONNECTIONS];
};

static void free_slot(Slot *slot) {
    dap_peer_close(slot->peer);
    slot->peer = NULL;
    listener_release(slot->port->listener, slot->connection);
    *slot = (Slot){0};
}

static void on_ended(void *context, const char *failure) {
    Slot *slot = context;
    const DapPortConfig *config = &slot->port->config;
    bool was_debugger = dap_peer_has_debugged(slot->peer);
    if (!failure)
        failure = dap_peer_failure(slot->peer);
    if (failure)
        log_line("dap: dropped a connection: %s", failure);
    else if (was_debugger)
        log_line("dap: disconnected");
    free_slot(slot);
    if (was_debugger && config->debugger_left)
        config->debugger_left(config->context);
}

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    connection_send(((Slot *)context)->connection, bytes, size);
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    DapPeer *peer = ((Slot *)context)->peer;
    bool was_debugger = dap_peer_has_debugged(peer);
    dap_peer_receive(peer, bytes, size);
    if (!was_debugger && dap_peer_has_debugged(peer))
        log_line("dap: connected");
}

static void on_congested(void *context, bool is_congested) {
    Slot *slot = context;
    if (slot->peer)
        dap_peer_set_congested(slot->peer, is_congested);
}

static bool holds_up_others(void *context) {
    return dap_peer_shares_machine(((Slot *)context)->peer);
}

static void on_accepted(void *context, Connection *connection) {
    DapPort *port = context;
    Slot *slot = port->slots;
    // The listener's limit leaves a slot free.
    while (slot->connection)
        slot++;
    Error error;
    *slot = (Slot){port, connection,
                   dap_peer_open(&port->service, (DapLink){slot, on_send, on_ended}, &error)};
    if (slot->peer) {
        connection_drop_when_stalled(connection, holds_up_others);
        connection_start(connection,
                         (ConnectionHandler){slot, on_received, on_ended, on_congested});
    } else {
        log_line("dap: refused a connection: %s", error.message);
        free_slot(slot);
    }
}

DapPort *dap_port_open(uv_loop_t *loop, const Roster *roster, DapPortConfig config, Error *error) {
    DapPort *port = malloc(sizeof *port);
    if (!port) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *port = (DapPort){
        .config = config,
        .service = {.loop = loop, .roster = *roster, .root = config.root},
        .listener = listener_open(loop, &config.endpoint, "dap", on_accepted, port, error),
    };
    if (port->listener)
        return port;
    free(port);
    return NULL;
}

const Endpoint *dap_port_endpoint(const DapPort *port) {
    return listener_endpoint(port->listener);
}

void dap_port_close(DapPort *port) {
    if (!port)
        return;
    for (Slot *slot = port->slots; slot < port->slots + COUNT_OF(port->slots); slot++)
        if (slot->connection)
            free_slot(slot);
    listener_close(port->listener);
    free(port);
}
