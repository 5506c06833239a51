// A port that answers HTTP requests over lasting connections. With none open it does no work.
#pragma once

#include "server/endpoint.h"
#include "server/event_loop.h"
#include "server/web/http_reader.h"

typedef struct HttpServer HttpServer;

enum {
    HTTP_MAX_CONNECTIONS = 24, // Fewer than a listener allows, which leaves room to say so.
    HTTP_IDLE_SECONDS = 10,    // For a whole request to arrive, counted from the last response.
};

HttpServer *http_server_open(uv_loop_t *loop, const Endpoint *endpoint, HttpHandler handler,
                             Error *error);
const Endpoint *http_server_endpoint(const HttpServer *server);

// Takes NULL.
void http_server_close(HttpServer *server);
