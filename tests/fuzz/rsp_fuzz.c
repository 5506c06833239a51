// A gdb session. Input: an example, a view, then a packet on each line. A line that starts with `!`
// is sent unframed, and one that starts with `@` is a monitor command.
#include "rsp/fields.h"
#include "rsp/framing.h"
#include "rsp/session.h"
#include "tests/fuzz/fuzz.h"

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    const bool *has_ended = context;
    fuzz_require(!*has_ended, "the session spoke after its end");
    Framer framer = {.state = FRAMER_BETWEEN};
    for (size_t i = 0; i < size; i++) {
        Arrival arrival = framer_take(&framer, bytes[i]);
        fuzz_require(arrival != ARRIVAL_CORRUPT, "a reply has a wrong checksum");
    }
    fuzz_require(framer.state == FRAMER_BETWEEN, "a reply is not whole");
    framer_free(&framer);
}

static void on_end(void *context, RspEnd end, const char *why) {
    (void)end;
    fuzz_require(*why, "the session ended with no reason");
    *(bool *)context = true;
}

static void send_line(RspSession *session, const Buffer *line) {
    Buffer command = {0}, wire = {0};
    char mark = *buffer_text(line);
    if (mark == '!') {
        buffer_append(&wire, line->bytes + 1, line->size - 1);
    } else if (mark == '@') {
        buffer_append_text(&command, "qRcmd,");
        append_hex_bytes(&command, line->bytes + 1, line->size - 1);
        frame_packet(&wire, &command);
    } else {
        frame_packet(&wire, line);
    }
    rsp_session_receive(session, wire.bytes, wire.size);
    buffer_free(&command);
    buffer_free(&wire);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FuzzInput input = {data, size};
    Buffer line = {0};
    bool has_ended = false;
    Target *target = fuzz_open_example(fuzz_byte(&input));
    RspView view = fuzz_byte(&input) % (RSP_VIEW_Z80 + 1);
    RspSession *session =
        rsp_session_open(target, view, (RspLink){&has_ended, on_send, on_end, NULL});
    while (!has_ended && fuzz_line(&input, &line)) {
        send_line(session, &line);
        fuzz_serve(target);
    }
    rsp_session_close(session);
    target_close(target);
    buffer_free(&line);
    return 0;
}
