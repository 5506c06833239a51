#include "server/gdb_port.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "rsp/refusal.h"
#include "server/listener.h"
#include "server/log.h"
#include "server/standard_streams.h"

enum { POSTPONEMENT_MS = 50 };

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
    Listener *listener;      // NULL if the port is on
    StandardStreams streams; // these.
    Buffer postponed;        // The debugger's bytes, which wait
    uv_timer_t timer;        // for this.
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
        uv_timer_stop(&port->timer);
        buffer_free(&port->postponed);
    }
    if (port->listener)
        listener_release(port->listener, peer->connection);
    else
        standard_streams_close(&port->streams);
    *peer = (Peer){0};
}

static void dismiss_debugger(GdbPort *port, const char *why) {
    if (!port->config.quiet || port->debugger->end == RSP_END_REFUSED)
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
    if (peer->end == RSP_END_REFUSED && port->listener) {
        log_line("gdb: dropped a connection: %s", peer->why.message);
        close_peer(peer);
    } else {
        dismiss_debugger(port, peer->why.message);
    }
}

static void on_session_send(void *context, const uint8_t *bytes, size_t size) {
    Peer *peer = context;
    if (peer->port->listener)
        connection_send(peer->connection, bytes, size);
    else
        standard_streams_send(&peer->port->streams, bytes, size);
}

static void hand_to_debugger(GdbPort *port, const uint8_t *bytes, size_t size) {
    hosted_machine_recall(port->hosted);
    rsp_session_receive(port->debugger->session, bytes, size);
    close_ended_session(port);
}

static void on_postponement_over(uv_timer_t *timer) {
    GdbPort *port = timer->data;
    Buffer bytes = port->postponed;
    port->postponed = (Buffer){0};
    connection_set_reading(port->debugger->connection, true);
    if (bytes.failed)
        dismiss_debugger(port, "out of memory");
    else
        hand_to_debugger(port, bytes.bytes, bytes.size);
    buffer_free(&bytes);
}

static void on_session_postpone(void *context, const uint8_t *bytes, size_t size) {
    Peer *peer = context;
    buffer_append(&peer->port->postponed, bytes, size);
    connection_set_reading(peer->connection, false);
    require_uv(uv_timer_start(&peer->port->timer, on_postponement_over, POSTPONEMENT_MS, 0));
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

static RspLink link_to(Peer *peer) {
    return (RspLink){peer, on_session_send, on_session_end, on_session_postpone};
}

static bool admit(Peer *peer) {
    GdbPort *port = peer->port;
    RspLink link = link_to(peer);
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
    if (peer->session || (!peer->is_refused && admit(peer)))
        hand_to_debugger(peer->port, bytes, size);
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

static bool leaves_streams_free(const Launch *launch, Error *error) {
    if (launch->serial && strcmp(launch->serial, "stdio") == 0)
        return FAIL(error, "--serial stdio: gdb has those streams; give pty, tcp:PORT or a file");
    const char *outputs[] = {launch->serial, launch->printer, launch->sound};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (file_is_same(outputs[i], "/dev/stdout"))
            return FAIL(error, "%s: is standard output, which gdb has; give a file", outputs[i]);
    return true;
}

// The debugger is there from the start, so that the end of its input counts as leaving.
static bool open_stdio(GdbPort *port, uv_loop_t *loop, Error *error) {
    Target *target = hosted_machine_target(port->hosted);
    Peer *peer = port->peers;
    ConnectionHandler handler = {peer, on_received, on_ended, on_congested};
    peer->port = port;
    if (!leaves_streams_free(target_launch(target), error) ||
        !standard_streams_open(&port->streams, loop, handler, error))
        return false;
    peer->connection = port->streams.input;
    peer->session = rsp_session_open(target, port->config.view, link_to(peer));
    port->debugger = peer;
    return peer->session || FAIL_OUT_OF_MEMORY(error);
}

GdbPort *gdb_port_open(uv_loop_t *loop, HostedMachine *hosted, GdbPortConfig config, Error *error) {
    GdbPort *port = calloc(1, sizeof *port);
    if (!port) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    port->config = config;
    port->hosted = hosted;
    require_uv(uv_timer_init(loop, &port->timer));
    port->timer.data = port;
    port->watcher = (SliceWatcher){.context = port, .after_slice = close_ended_session};
    hosted_machine_watch(hosted, &port->watcher);
    if (!config.on_stdio)
        port->listener = listener_open(loop, &config.endpoint, "gdb", on_accepted, port, error);
    if (config.on_stdio ? open_stdio(port, loop, error) : port->listener != NULL)
        return port;
    gdb_port_close(port);
    return NULL;
}

const Endpoint *gdb_port_endpoint(const GdbPort *port) {
    return port->listener ? listener_endpoint(port->listener) : NULL;
}

static void on_timer_closed(uv_handle_t *timer) {
    free(timer->data);
}

void gdb_port_close(GdbPort *port) {
    if (!port)
        return;
    for (size_t i = 0; i < COUNT_OF(port->peers); i++)
        if (port->peers[i].connection)
            close_peer(&port->peers[i]);
    hosted_machine_unwatch(port->hosted, &port->watcher);
    if (port->listener)
        listener_close(port->listener);
    standard_streams_close(&port->streams);
    uv_close((uv_handle_t *)&port->timer, on_timer_closed);
}
