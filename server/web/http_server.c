#include "server/web/http_server.h"

#include <stdlib.h>

#include "server/listener.h"
#include "server/log.h"

enum { IDLE_MS = HTTP_IDLE_SECONDS * 1000, PARTING_MS = 1000 };

_Static_assert((int)HTTP_MAX_CONNECTIONS < (int)MAX_CONNECTIONS, "no room is left for a refusal");

typedef struct Client {
    HttpServer *server;
    Connection *connection;
    HttpReader *reader; // NULL once the last response has gone.
    uv_timer_t deadline;
    bool is_between_requests;
    struct Client *next;
} Client;

struct HttpServer {
    uv_loop_t *loop;
    Listener *listener;
    HttpHandler handler;
    Client *clients;
};

static void free_client(uv_handle_t *deadline) {
    free(deadline->data);
}

static void drop(Client *client) {
    Client **link = &client->server->clients;
    while (*link != client)
        link = &(*link)->next;
    *link = client->next;
    listener_release(client->server->listener, client->connection);
    http_reader_free(client->reader);
    uv_close((uv_handle_t *)&client->deadline, free_client);
}

static void on_deadline(uv_timer_t *deadline);

// Frees the bytes. After the last, input is still read for a while: closing on unread input resets
// the connection, and the client would never see why it was refused.
static void send_responses(Client *client, Buffer *bytes, bool is_last) {
    if (bytes->failed)
        log_line("web: out of memory");
    else
        connection_send(client->connection, bytes->bytes, bytes->size);
    if (is_last || bytes->failed) {
        connection_finish_sending(client->connection);
        http_reader_free(client->reader);
        client->reader = NULL;
    }
    buffer_free(bytes);
    require_uv(
        uv_timer_start(&client->deadline, on_deadline, client->reader ? IDLE_MS : PARTING_MS, 0));
}

static void send_refusal(Client *client, HttpResponse *refusal) {
    Buffer bytes = {0};
    http_append_response(&bytes, refusal, true);
    buffer_free(&refusal->body);
    send_responses(client, &bytes, true);
}

static void on_deadline(uv_timer_t *deadline) {
    Client *client = deadline->data;
    if (!client->reader || client->is_between_requests) {
        drop(client);
        return;
    }
    HttpResponse refusal = {0};
    http_refuse(&refusal, STATUS_TIMEOUT, "no whole request arrived within %d seconds",
                HTTP_IDLE_SECONDS);
    send_refusal(client, &refusal);
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    Client *client = context;
    if (!client->reader)
        return;
    Buffer responses = {0};
    bool goes_on = http_reader_feed(client->reader, bytes, size, &responses);
    client->is_between_requests = responses.size > 0;
    if (responses.size > 0 || responses.failed)
        send_responses(client, &responses, !goes_on);
}

static void on_ended(void *client, const char *failure) {
    (void)failure;
    drop(client);
}

static void on_congested(void *context, bool is_congested) {
    Client *client = context;
    connection_set_reading(client->connection, !is_congested);
}

static size_t count_served(const HttpServer *server) {
    size_t count = 0;
    for (const Client *client = server->clients; client; client = client->next)
        count += client->reader != NULL;
    return count;
}

static void on_accepted(void *context, Connection *connection) {
    HttpServer *server = context;
    Client *client = malloc(sizeof *client);
    HttpReader *reader = client ? http_reader_new(server->handler) : NULL;
    if (!reader) {
        log_line("web: out of memory");
        free(client);
        listener_release(server->listener, connection);
        return;
    }
    *client = (Client){
        .server = server, .connection = connection, .reader = reader, .next = server->clients};
    server->clients = client;
    require_uv(uv_timer_init(server->loop, &client->deadline));
    client->deadline.data = client;
    require_uv(uv_timer_start(&client->deadline, on_deadline, IDLE_MS, 0));
    connection_start(connection, (ConnectionHandler){.context = client,
                                                     .received = on_received,
                                                     .ended = on_ended,
                                                     .congested = on_congested});
    if (count_served(server) > HTTP_MAX_CONNECTIONS) {
        HttpResponse refusal = {0};
        http_refuse(&refusal, STATUS_BUSY, "%d connections are open already; close some pages",
                    HTTP_MAX_CONNECTIONS);
        send_refusal(client, &refusal);
    }
}

HttpServer *http_server_open(uv_loop_t *loop, const Endpoint *endpoint, HttpHandler handler,
                             Error *error) {
    if (!http_reader_is_built(error))
        return NULL;
    HttpServer *server = malloc(sizeof *server);
    if (!server) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *server = (HttpServer){.loop = loop, .handler = handler};
    server->listener = listener_open(loop, endpoint, "web", on_accepted, server, error);
    if (server->listener)
        return server;
    free(server);
    return NULL;
}

const Endpoint *http_server_endpoint(const HttpServer *server) {
    return listener_endpoint(server->listener);
}

void http_server_close(HttpServer *server) {
    if (!server)
        return;
    while (server->clients)
        drop(server->clients);
    listener_close(server->listener);
    free(server);
}
