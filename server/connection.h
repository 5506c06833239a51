// A stream of bytes to and from one peer, over TCP, a pipe or a terminal. It knows no protocol.
#pragma once

#include "server/event_loop.h"

typedef struct Connection Connection;

enum {
    STALL_SECONDS = 3,             // A congested peer that reads nothing for this long has stalled.
    CONGESTED_OUTPUT = 256 * 1024, // With more than this waiting, the sender should rest.
    MAX_QUEUED_OUTPUT = 16 * 1024 * 1024 // With more than this, the peer is dropped.
};

typedef struct ConnectionHandler {
    void *context;
    void (*received)(void *context, const uint8_t *bytes, size_t size);
    // `failure` is NULL if the peer has only finished sending; it may still be reading. This is
    // never called from inside a call on the connection, and may close it.
    void (*ended)(void *context, const char *failure);
    // Optional. Calls alternate, and closing a congested connection makes the last.
    void (*congested)(void *context, bool is_congested);
} ConnectionHandler;

// Takes the connection that is waiting at a TCP listener.
Connection *connection_accept(uv_stream_t *listener, Error *error);

// Takes over an open pipe or terminal, even on failure.
Connection *connection_adopt(uv_loop_t *loop, int file, Error *error);

// Works on a copy of a standard stream, and leaves the stream's mode as it was found. A regular
// file can only be read.
Connection *connection_borrow(uv_loop_t *loop, int stream, Error *error);

void connection_start(Connection *connection, ConnectionHandler handler);
void connection_start_sending(Connection *connection, ConnectionHandler handler); // Never reads.
void connection_set_reading(Connection *connection, bool reading);
void connection_send(Connection *connection, const uint8_t *bytes, size_t size);

// Tells a TCP peer that nothing follows the one message sent, and goes on reading. Closing instead
// could fail the peer's next write before it had read that.
void connection_finish_sending(Connection *connection);

// True if a TCP peer has hung up, though the loop may not have noticed yet.
bool connection_peer_has_left(const Connection *connection);

// Drops a TCP peer that has stalled, if this says of the handler's context that others are waiting.
void connection_drop_when_stalled(Connection *connection, bool (*holds_up_others)(void *context));

// True once the peer has been sent something, unless that was the last message.
bool connection_is_in_use(const Connection *connection);

// Reports the failure to the handler before it returns.
void connection_evict(Connection *connection, const char *failure);

// Gives what is queued a short while to leave, then frees the connection. Takes NULL.
void connection_close(Connection *connection);
