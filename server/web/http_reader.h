// Turns the bytes of one connection into the bytes that answer them. Only this knows the HTTP
// parser, which a build may lack.
#pragma once

#include "base/error.h"
#include "server/web/http_message.h"

typedef struct HttpReader HttpReader;

enum { HTTP_MAX_HEADERS = 16 * 1024, HTTP_MAX_BODY = 64 * 1024 };

typedef struct HttpHandler {
    void *context;
    void (*answer)(void *context, const HttpRequest *request, HttpResponse *response);
} HttpHandler;

// Fails, saying how to get the parser, if this build has none.
bool http_reader_is_built(Error *error);

// NULL if there is no memory or no parser.
HttpReader *http_reader_new(HttpHandler handler);
void http_reader_free(HttpReader *reader);

// Appends a response for each request that the bytes complete, or a refusal of bad ones. Returns
// false after the connection's last response, and must not be called again.
bool http_reader_feed(HttpReader *reader, const uint8_t *bytes, size_t size, Buffer *out);
