#include "server/web/http_message.h"

static const char SAFETY_HEADERS[] =
    "Cache-Control: no-store\r\n"
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'\r\n"
    "Cross-Origin-Resource-Policy: same-origin\r\n"
    "Referrer-Policy: same-origin\r\n"
    "X-Content-Type-Options: nosniff\r\n";

static const char *phrase_of(HttpStatus status) {
    switch (status) {
    case STATUS_OK:
        return "OK";
    case STATUS_BAD_REQUEST:
        return "Bad Request";
    case STATUS_FORBIDDEN:
        return "Forbidden";
    case STATUS_NOT_FOUND:
        return "Not Found";
    case STATUS_WRONG_METHOD:
        return "Method Not Allowed";
    case STATUS_TIMEOUT:
        return "Request Timeout";
    case STATUS_BODY_TOO_LARGE:
        return "Content Too Large";
    case STATUS_HEADERS_TOO_LARGE:
        return "Request Header Fields Too Large";
    case STATUS_BUSY:
        return "Service Unavailable";
    case STATUS_FAILED:
        break;
    }
    return "Internal Server Error";
}

bool http_refuse(HttpResponse *response, HttpStatus status, const char *format, ...) {
    buffer_free(&response->body);
    *response =
        (HttpResponse){.status = status, .type = "text/plain; charset=utf-8", .is_last = true};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&response->body, format, arguments);
    va_end(arguments);
    buffer_append_byte(&response->body, '\n');
    return false;
}

void http_append_response(Buffer *out, const HttpResponse *response, bool with_body) {
    buffer_printf(out, "HTTP/1.1 %d %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\n",
                  (int)response->status, phrase_of(response->status), response->type,
                  response->body.size);
    if (response->allow)
        buffer_printf(out, "Allow: %s\r\n", response->allow);
    buffer_printf(out, "Connection: %s\r\n%s\r\n", response->is_last ? "close" : "keep-alive",
                  SAFETY_HEADERS);
    if (with_body)
        buffer_append(out, buffer_text(&response->body), response->body.size);
    out->failed |= response->body.failed;
}
