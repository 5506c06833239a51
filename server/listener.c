#include "server/listener.h"

#include <stdlib.h>

#include "server/log.h"

struct Listener {
    uv_tcp_t tcp;
    Endpoint endpoint;
    const char *purpose;
    ConnectionAcceptor *accepted;
    void *context;
    Connection *connections[MAX_CONNECTIONS]; // The oldest is first.
    size_t connection_count;
};

static bool make_room(Listener *listener) {
    for (size_t i = 0; i < MAX_CONNECTIONS && listener->connection_count == MAX_CONNECTIONS; i++)
        if (!connection_is_in_use(listener->connections[i]))
            connection_evict(listener->connections[i], "it was idle, and the port is full");
    return listener->connection_count < MAX_CONNECTIONS;
}

static void on_connection(uv_stream_t *stream, int status) {
    Listener *listener = stream->data;
    Error error;
    Connection *connection = NULL;
    if (check_uv(status, "cannot accept a connection", &error))
        connection = connection_accept(stream, &error);
    if (!connection) {
        log_line("%s: %s", listener->purpose, error.message);
    } else if (!make_room(listener)) {
        log_line("%s: refused a connection: %d are open already", listener->purpose,
                 MAX_CONNECTIONS);
        connection_close(connection);
    } else {
        listener->connections[listener->connection_count++] = connection;
        listener->accepted(listener->context, connection);
    }
}

static int start_listening(Listener *listener) {
    int size = sizeof listener->endpoint;
    int status = uv_tcp_bind(&listener->tcp, &listener->endpoint.any, 0);
    if (status == 0)
        status = uv_listen((uv_stream_t *)&listener->tcp, SOMAXCONN, on_connection);
    if (status == 0)
        status = uv_tcp_getsockname(&listener->tcp, &listener->endpoint.any, &size);
    return status;
}

Listener *listener_open(uv_loop_t *loop, const Endpoint *endpoint, const char *purpose,
                        ConnectionAcceptor *accepted, void *context, Error *error) {
    Listener *listener = malloc(sizeof *listener);
    if (!listener) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *listener = (Listener){
        .endpoint = *endpoint, .purpose = purpose, .accepted = accepted, .context = context};
    require_uv(uv_tcp_init(loop, &listener->tcp));
    listener->tcp.data = listener;
    int status = start_listening(listener);
    EndpointName name = endpoint_name(&listener->endpoint);
    if (status < 0) {
        error_format(error, "%s: cannot listen on %s: %s%s", purpose, name.text,
                     uv_strerror(status),
                     status == UV_EADDRINUSE ? "; give another port, or 0 for any free one" : "");
        listener_close(listener);
        return NULL;
    }
    if (!endpoint_is_loopback(endpoint))
        log_line("warning: %s listens on %s, which is not loopback; anyone who can reach it can "
                 "use it, with no password",
                 purpose, name.text);
    return listener;
}

const Endpoint *listener_endpoint(const Listener *listener) {
    return &listener->endpoint;
}

void listener_release(Listener *listener, Connection *connection) {
    size_t kept = 0;
    for (size_t i = 0; i < listener->connection_count; i++)
        if (listener->connections[i] != connection)
            listener->connections[kept++] = listener->connections[i];
    listener->connection_count = kept;
    connection_close(connection);
}

static void on_closed(uv_handle_t *handle) {
    free(handle->data);
}

void listener_close(Listener *listener) {
    if (listener)
        uv_close((uv_handle_t *)&listener->tcp, on_closed);
}
