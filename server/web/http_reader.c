#include "server/web/http_reader.h"

#ifdef Z80DBG_HTTP_PARSER

#include <http_parser.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

// What a callback tells the parser.
enum { GO_ON = 0, STOP = -1 };

typedef struct KeptHeader {
    bool was_sent;
    Buffer value;
} KeptHeader;

// The parser hands over each part in as many pieces as it arrived in.
typedef struct Parts {
    Buffer url, name, body;
    KeptHeader host, origin;
    KeptHeader *kept; // Where the value being read goes, if anywhere.
    bool is_in_value;
    size_t header_size;
} Parts;

struct HttpReader {
    http_parser parser;
    HttpHandler handler;
    Parts parts;
    HttpResponse response;
    Buffer *out;
};

static void parts_free(Parts *parts) {
    buffer_free(&parts->url);
    buffer_free(&parts->name);
    buffer_free(&parts->body);
    buffer_free(&parts->host.value);
    buffer_free(&parts->origin.value);
    *parts = (Parts){0};
}

static int refuse_headers(HttpReader *reader) {
    http_refuse(&reader->response, STATUS_HEADERS_TOO_LARGE,
                "the address and headers are over the limit of %d bytes", HTTP_MAX_HEADERS);
    return STOP;
}

static int refuse_body(HttpReader *reader) {
    http_refuse(&reader->response, STATUS_BODY_TOO_LARGE,
                "the body is over the limit of %d bytes; send it in parts", HTTP_MAX_BODY);
    return STOP;
}

static int keep(HttpReader *reader, Buffer *part, const char *bytes, size_t size) {
    buffer_append(part, bytes, size);
    if (part->failed)
        http_refuse(&reader->response, STATUS_FAILED, "out of memory");
    return part->failed ? STOP : GO_ON;
}

// With no `part`, the bytes are only counted.
static int take_header_bytes(HttpReader *reader, Buffer *part, const char *bytes, size_t size) {
    reader->parts.header_size += size;
    if (reader->parts.header_size > HTTP_MAX_HEADERS)
        return refuse_headers(reader);
    return part ? keep(reader, part, bytes, size) : GO_ON;
}

static int on_url(http_parser *parser, const char *bytes, size_t size) {
    HttpReader *reader = parser->data;
    return take_header_bytes(reader, &reader->parts.url, bytes, size);
}

static int on_header_name(http_parser *parser, const char *bytes, size_t size) {
    HttpReader *reader = parser->data;
    if (reader->parts.is_in_value)
        buffer_clear(&reader->parts.name);
    reader->parts.is_in_value = false;
    return take_header_bytes(reader, &reader->parts.name, bytes, size);
}

static KeptHeader *header_named(Parts *parts, const Buffer *name) {
    if (text_is_word(buffer_text(name), name->size, "Host"))
        return &parts->host;
    return text_is_word(buffer_text(name), name->size, "Origin") ? &parts->origin : NULL;
}

static int on_header_value(http_parser *parser, const char *bytes, size_t size) {
    HttpReader *reader = parser->data;
    Parts *parts = &reader->parts;
    if (!parts->is_in_value && (parts->kept = header_named(parts, &parts->name))) {
        if (parts->kept->was_sent) {
            http_refuse(&reader->response, STATUS_BAD_REQUEST, "the %s header is there twice",
                        buffer_text(&parts->name));
            return STOP;
        }
        parts->kept->was_sent = true;
    }
    parts->is_in_value = true;
    return take_header_bytes(reader, parts->kept ? &parts->kept->value : NULL, bytes, size);
}

static int on_headers_complete(http_parser *parser) {
    bool is_too_long = (parser->flags & F_CONTENTLENGTH) && parser->content_length > HTTP_MAX_BODY;
    return is_too_long ? refuse_body(parser->data) : GO_ON;
}

static int on_body(http_parser *parser, const char *bytes, size_t size) {
    HttpReader *reader = parser->data;
    if (reader->parts.body.size + size > HTTP_MAX_BODY)
        return refuse_body(reader);
    return keep(reader, &reader->parts.body, bytes, size);
}

static const char *value_of(const KeptHeader *header) {
    return header->was_sent ? buffer_text(&header->value) : NULL;
}

static void append_response(HttpReader *reader) {
    http_append_response(reader->out, &reader->response, reader->parser.method != HTTP_HEAD);
    buffer_free(&reader->response.body);
}

static int on_message_complete(http_parser *parser) {
    HttpReader *reader = parser->data;
    Parts *parts = &reader->parts;
    char *question_mark = strchr(buffer_text(&parts->url), '?');
    if (question_mark)
        *question_mark = '\0';
    HttpRequest request = {
        .method = parser->method == HTTP_HEAD ? "GET" : http_method_str(parser->method),
        .path = buffer_text(&parts->url),
        .query = question_mark ? question_mark + 1 : "",
        .host = value_of(&parts->host),
        .origin = value_of(&parts->origin),
        .body = buffer_text(&parts->body),
        .body_size = parts->body.size,
    };
    reader->response = (HttpResponse){
        .status = STATUS_OK, .is_last = parser->upgrade || !http_should_keep_alive(parser)};
    reader->handler.answer(reader->handler.context, &request, &reader->response);
    parts_free(parts);
    if (reader->response.is_last)
        return STOP;
    append_response(reader);
    return GO_ON;
}

bool http_reader_feed(HttpReader *reader, const uint8_t *bytes, size_t size, Buffer *out) {
    static const http_parser_settings callbacks = {
        .on_url = on_url,
        .on_header_field = on_header_name,
        .on_header_value = on_header_value,
        .on_headers_complete = on_headers_complete,
        .on_body = on_body,
        .on_message_complete = on_message_complete,
    };
    reader->out = out;
    http_parser_execute(&reader->parser, &callbacks, (const char *)bytes, size);
    enum http_errno fault = HTTP_PARSER_ERRNO(&reader->parser);
    if (fault == HPE_OK)
        return true;
    if (fault == HPE_HEADER_OVERFLOW)
        refuse_headers(reader);
    else if (!reader->response.is_last)
        http_refuse(&reader->response, STATUS_BAD_REQUEST,
                    "this port serves a web page, and that is not HTTP: %s",
                    http_errno_description(fault));
    append_response(reader);
    return false;
}

bool http_reader_is_built(Error *error) {
    (void)error;
    return true;
}

HttpReader *http_reader_new(HttpHandler handler) {
    HttpReader *reader = calloc(1, sizeof *reader);
    if (reader) {
        http_parser_init(&reader->parser, HTTP_REQUEST);
        reader->parser.data = reader;
        reader->handler = handler;
    }
    return reader;
}

void http_reader_free(HttpReader *reader) {
    if (reader)
        parts_free(&reader->parts);
    free(reader);
}

#else

bool http_reader_is_built(Error *error) {
    return FAIL(error, "--web: this z80dbg was built without http-parser; install it (on Debian, "
                       "'sudo apt install libhttp-parser-dev'), then run cmake and build again");
}

HttpReader *http_reader_new(HttpHandler handler) {
    (void)handler;
    return NULL;
}

void http_reader_free(HttpReader *reader) {
    (void)reader;
}

bool http_reader_feed(HttpReader *reader, const uint8_t *bytes, size_t size, Buffer *out) {
    (void)reader, (void)bytes, (void)size, (void)out;
    return false;
}

#endif
