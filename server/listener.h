// A TCP port that hands out a limited number of connections. It knows no protocol.
//
// When it is full, the oldest connection that is not in use makes way for a new one.
#pragma once

#include "server/connection.h"
#include "server/endpoint.h"

typedef struct Listener Listener;

enum { MAX_CONNECTIONS = 32 };

// The callee starts the connection, and gives it back with listener_release().
typedef void ConnectionAcceptor(void *context, Connection *connection);

// `purpose` names the port in messages and must outlive it. Warns if it is not on loopback.
Listener *listener_open(uv_loop_t *loop, const Endpoint *endpoint, const char *purpose,
                        ConnectionAcceptor *accepted, void *context, Error *error);

// With the port that was picked, if 0 was asked for.
const Endpoint *listener_endpoint(const Listener *listener);

// Closes one of its connections, making room for another.
void listener_release(Listener *listener, Connection *connection);

// Release every connection first. Takes NULL.
void listener_close(Listener *listener);
