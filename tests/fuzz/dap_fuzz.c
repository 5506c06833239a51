// An editor's session. Input: an example, then a request on each line, as `COMMAND ARGUMENTS`. A
// line that starts with `!` is sent unframed, with CRLF at its end.
#include <string.h>

#include "dap/session.h"
#include "tests/fuzz/fuzz.h"

typedef struct MockHost {
    uint8_t example;
    Target *target; // The latest that was given out, until it is released.
    bool has_ended;
} MockHost;

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    static const char header[] = "Content-Length: ";
    const MockHost *host = context;
    fuzz_require(!host->has_ended, "the session spoke after its end");
    fuzz_require(size > sizeof header && memcmp(bytes, header, sizeof header - 1) == 0 &&
                     bytes[size - 1] == '}',
                 "a message is not whole");
}

static void on_end(void *context, const char *failure) {
    (void)failure;
    ((MockHost *)context)->has_ended = true;
}

static Target *on_attach(void *context, const char *name, Error *error) {
    MockHost *host = context;
    if (name) {
        error_format(error, "there is no such machine");
        return NULL;
    }
    host->target = fuzz_open_example(host->example);
    return host->target;
}

// The request's paths and links are never opened.
static Target *on_launch(void *context, Launch *launch, Buffer *warnings, Error *error) {
    (void)warnings;
    launch_free(launch);
    return on_attach(context, NULL, error);
}

static void on_release(void *context, Target *target) {
    MockHost *host = context;
    if (host->target == target)
        host->target = NULL;
    target_close(target);
}

static void send_line(DapSession *session, const char *line) {
    Buffer body = {0}, wire = {0};
    size_t length = strcspn(line, " ");
    buffer_printf(&body, "{\"seq\":1,\"type\":\"request\",\"command\":\"%.*s\"%s%s}", (int)length,
                  line, line[length] ? ",\"arguments\":" : "", line + length);
    if (*line == '!')
        buffer_printf(&wire, "%s\r\n", line + 1);
    else
        buffer_printf(&wire, "Content-Length: %zu\r\n\r\n%s", body.size, buffer_text(&body));
    dap_session_receive(session, wire.bytes, wire.size);
    buffer_free(&body);
    buffer_free(&wire);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FuzzInput input = {data, size};
    Buffer line = {0};
    MockHost host = {.example = fuzz_byte(&input)};
    DapSession *session = dap_session_open((DapHost){.context = &host,
                                                     .send = on_send,
                                                     .end = on_end,
                                                     .launch = on_launch,
                                                     .attach = on_attach,
                                                     .release = on_release});
    while (!host.has_ended && fuzz_line(&input, &line)) {
        send_line(session, buffer_text(&line));
        if (host.target)
            fuzz_serve(host.target);
    }
    dap_session_close(session);
    fuzz_require(!host.target, "the session kept its target");
    buffer_free(&line);
    return 0;
}
