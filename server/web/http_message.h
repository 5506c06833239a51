// An HTTP request as it was read, and the response to it.
#pragma once

#include "base/buffer.h"

typedef enum HttpStatus {
    STATUS_OK = 200,
    STATUS_BAD_REQUEST = 400,
    STATUS_FORBIDDEN = 403,
    STATUS_NOT_FOUND = 404,
    STATUS_WRONG_METHOD = 405,
    STATUS_TIMEOUT = 408,
    STATUS_BODY_TOO_LARGE = 413,
    STATUS_HEADERS_TOO_LARGE = 431,
    STATUS_FAILED = 500,
    STATUS_BUSY = 503,
} HttpStatus;

// It borrows its strings. A header that was not sent is NULL.
typedef struct HttpRequest {
    const char *method;
    const char *path;
    const char *query; // What follows the question mark, or "".
    const char *host;
    const char *origin;
    const char *body;
    size_t body_size;
} HttpRequest;

typedef struct HttpResponse {
    HttpStatus status;
    const char *type;
    const char *allow; // The right method, after a wrong one.
    Buffer body;
    bool is_last; // The connection ends after it.
} HttpResponse;

// Makes the response a refusal, with its reason as plain text, and the connection's last. Is false.
bool http_refuse(HttpResponse *response, HttpStatus status, const char *format, ...) PRINTF_LIKE(3);

// Appends the response as it is sent. Every one forbids caching, framing and foreign content.
void http_append_response(Buffer *out, const HttpResponse *response, bool with_body);
