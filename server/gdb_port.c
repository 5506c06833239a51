#include "server/gdb_port.h"

#include <stdlib.h>

#include "rsp/refusal.h"
#include "server/listener.h"
#include "server/log.h"

typedef struct Peer {
    GdbPort *port;
    Connection *connection; // NULL in a free slot.
    RspSession *session;    // Only the debugger has one.
    bool is_refused;        // It has been told why, and is left to hang up.
    bool has_ended;         // The session has asked to be closed,
    RspEnd end;             // in this way
    Error why;              // and for this reason.
} Peer;

struct GdbPort {
    GdbPortConfig config;
    HostedMachine *hosted;
    Listener *listener;
    SliceWatcher watcher;
    Peer *debugger;
    Peer peers[MAX_CONNECTIONS];
};

static void close_peer(Peer *peer) {
    GdbPort *port = peer->port;
    if (peer->session) {
        hosted_machine_recall(port->hosted);
        rsp_session_close(peer->session);
        port->debugger = NULL;
    }
    listener_release(port->listener, peer->connection);
    *peer = (Peer){0};
}

static void dismiss_debugger(GdbPort *port, const char *why) {
    if (!port->config.quiet)
        log_line("gdb: disconnected: %s", why);
    close_peer(port->debugger);
    if (port->config.debugger_left)
        port->config.debugger_left(port->config.context);
}

// A session cannot be closed from inside its own callback, so it is done afterwards.
static void close_ended_session(void *context) {
    GdbPort *port = context;
    Peer *peer = port->debugger;
    if (!peer || !peer->has_ended)
        return;
    if (peer->end == RSP_END_REFUSED) {
        log_line("gdb: dropped a connection: %s", peer->why.message);
        close_peer(peer);
    } else {
        dismiss_debugger(port, peer->why.message);
    }
}

static void on_session_send(void *context, const uint8_t *bytes, size_t size) {
    Peer *peer = context;
    connection_send(peer->connection, bytes, size);
}

static void on_session_end(void *context, RspEnd end, const char *why) {
    Peer *peer = context;
    peer->has_ended = true;
    peer->end = end;
    error_format(&peer->why, "%s", why);
}

static void on_ended(void *context, const char *failure) {
    Peer *peer = context;
    if (peer->session)
        dismiss_debugger(peer->port, failure ? failure : "the client closed the connection");
    else
        close_peer(peer);
}

static bool admit(Peer *peer) {
    GdbPort *port = peer->port;
    RspLink link = {peer, on_session_send, on_session_end};
    // A debugger that reconnects at once can be heard before its old connection is seen to close.
    if (port->debugger && connection_peer_has_left(port->debugger->connection))
        on_ended(port->debugger, NULL);
    // A stray byte must not keep the machine from a debugger.
    if (port->debugger && !connection_is_in_use(port->debugger->connection)) {
        log_line("gdb: dropped a connection: it has sent no whole packet, and another has come");
        close_peer(port->debugger);
    }
    if (!port->debugger)
        peer->session =
            rsp_session_open(hosted_machine_target(port->hosted), port->config.view, link);
    if (!peer->session) {
        const char *why =
            port->debugger ? "another debugger is connected to this machine" : "out of memory";
        log_line("gdb: refused a connection: %s", why);
        rsp_refuse(link, why);
        connection_finish_sending(peer->connection);
        peer->is_refused = true;
        return false;
    }
    port->debugger = peer;
    if (!port->config.quiet)
        log_line("gdb: connected");
    return true;
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    Peer *peer = context;
    if (peer->session || (!peer->is_refused && admit(peer))) {
        hosted_machine_recall(peer->port->hosted);
        rsp_session_receive(peer->session, bytes, size);
        close_ended_session(peer->port);
    }
}

static void on_congested(void *context, bool is_congested) {
    Peer *peer = context;
    hosted_machine_hold(peer->port->hosted, is_congested);
}

static bool holds_up_others(void *context) {
    const Peer *peer = context;
    return target_is_shared(hosted_machine_target(peer->port->hosted));
}

static void on_accepted(void *context, Connection *connection) {
    GdbPort *port = context;
    Peer *peer = port->peers;
    // The listener's limit leaves a slot free.
    while (peer->connection)
        peer++;
    *peer = (Peer){.port = port, .connection = connection};
    connection_drop_when_stalled(connection, holds_up_others);
    connection_start(connection, (ConnectionHandler){peer, on_received, on_ended, on_congested});
}

GdbPort *gdb_port_open(uv_loop_t *loop, HostedMachine *hosted, GdbPortConfig config, Error *error) {
    GdbPort *port = calloc(1, sizeof *port);
    if (!port) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    port->config = config;
    port->hosted = hosted;
    port->listener = listener_open(loop, &config.endpoint, "gdb", on_accepted, port, error);
    if (!port->listener) {
        free(port);
        return NULL;
    }
    port->watcher = (SliceWatcher){.context = port, .after_slice = close_ended_session};
    hosted_machine_watch(hosted, &port->watcher);
    return port;
}

const Endpoint *gdb_port_endpoint(const GdbPort *port) {
    return listener_endpoint(port->listener);
}

void gdb_port_close(GdbPort *port) {
    if (!port)
        return;
    for (size_t i = 0; i < COUNT_OF(port->peers); i++)
        if (port->peers[i].connection)
            close_peer(&port->peers[i]);
    hosted_machine_unwatch(port->hosted, &port->watcher);
    listener_close(port->listener);
    free(port);
}
