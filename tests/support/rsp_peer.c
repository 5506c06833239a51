#include "tests/support/rsp_peer.h"

#include <stdio.h>

#include "base/file.h"
#include "base/number.h"
#include "rsp/fields.h"
#include "rsp/framing.h"

enum { SLICE_T_STATES = 100000, SLICE_LIMIT = 2000 };

Target *peer_build(const char *machine, const char *extension, const char *source) {
    Buffer path = {0}, warnings = {0};
    Launch launch = {0};
    Error error;
    const char *binary = scratch_assemble("program", source);
    buffer_printf(&path, "%s/program%s", scratch_folder(), extension);
    ck_assert_int_eq(rename(binary, buffer_text(&path)), 0);
    ck_assert(launch_set_program(&launch, buffer_text(&path), &error));
    launch.machine = strdup(machine);
    Target *target = target_open(&launch, &warnings, &error);
    ck_assert_msg(target != NULL, "%s", error.message);
    buffer_free(&path);
    buffer_free(&warnings);
    return target;
}

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    RspPeer *peer = context;
    ck_assert_int_eq(peer->ends, 0);
    buffer_append(&peer->received, bytes, size);
    peer->sends++;
}

static void on_end(void *context, RspEnd end, const char *why) {
    RspPeer *peer = context;
    ck_assert_str_ne(why, "");
    peer->ends++;
    peer->end = end;
}

static void disconnect(RspPeer *peer) {
    rsp_session_close(peer->session);
    buffer_free(&peer->received);
    buffer_free(&peer->packet);
    buffer_free(&peer->console);
    *peer = (RspPeer){.target = peer->target};
}

void peer_connect(RspPeer *peer, RspView view, const char *features) {
    disconnect(peer);
    peer->session = rsp_session_open(peer->target, view, (RspLink){peer, on_send, on_end, NULL});
    ck_assert_ptr_nonnull(peer->session);
    if (features)
        ck_assert_reply_has(peer, "PacketSize=", "%s", features);
}

void peer_start_gdb(RspPeer *peer, const char *source) {
    peer_start_plain(peer, source);
    peer_ask(peer, GDB_FEATURES);
}

void peer_start_plain(RspPeer *peer, const char *source) {
    *peer = (RspPeer){.target = peer_build("z80", ".bin", source)};
    peer_connect(peer, RSP_VIEW_AUTO, NULL);
}

void peer_finish(RspPeer *peer) {
    disconnect(peer);
    target_close(peer->target);
}

void peer_send_raw(RspPeer *peer, const char *bytes) {
    rsp_session_receive(peer->session, (const uint8_t *)bytes, strlen(bytes));
}

void peer_send_bytes(RspPeer *peer, const void *payload, size_t size) {
    Buffer plain = {0}, framed = {0};
    buffer_append(&plain, payload, size);
    frame_packet(&framed, &plain);
    rsp_session_receive(peer->session, framed.bytes, framed.size);
    buffer_free(&plain);
    buffer_free(&framed);
}

void peer_send(RspPeer *peer, const char *payload) {
    peer_send_bytes(peer, payload, strlen(payload));
}

void peer_run_slice(RspPeer *peer) {
    if (target_is_running(peer->target))
        target_run(peer->target, target_machine(peer->target)->cpu->clock + SLICE_T_STATES);
    target_dispatch(peer->target);
}

static bool take_any(RspPeer *peer) {
    Framer framer = {0};
    Arrival arrival = ARRIVAL_NOTHING;
    size_t taken = 0;
    while (arrival == ARRIVAL_NOTHING && taken < peer->received.size)
        arrival = framer_take(&framer, peer->received.bytes[taken++]);
    ck_assert(arrival == ARRIVAL_PACKET || framer.state <= FRAMER_BETWEEN);
    ck_assert(arrival == ARRIVAL_PACKET || arrival == ARRIVAL_NOTHING);
    ck_assert_msg(!memchr(buffer_text(&peer->received), '*', taken), "run-length encoding");
    buffer_drop_front(&peer->received, taken);
    buffer_free(&peer->packet);
    peer->packet = framer.payload;
    return arrival == ARRIVAL_PACKET;
}

const char *peer_take(RspPeer *peer) {
    while (take_any(peer)) {
        const char *text = buffer_text(&peer->packet);
        if (text[0] != 'O' || strcmp(text, "OK") == 0)
            return text;
        Fields hex = {peer->packet.bytes + 1, peer->packet.size - 1};
        ck_assert(fields_hex_rest(&hex, &peer->console));
    }
    return NULL;
}

const char *peer_ask(RspPeer *peer, const char *format, ...) {
    Buffer request = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&request, format, arguments);
    va_end(arguments);
    peer_send(peer, buffer_text(&request));

    const char *reply;
    for (int slices = 0; !(reply = peer_take(peer)); slices++) {
        ck_assert_msg(slices < SLICE_LIMIT, "no reply to %.80s", buffer_text(&request));
        peer_run_slice(peer);
    }
    target_dispatch(peer->target);
    ck_assert_str_eq(buffer_text(&peer->received), "");
    buffer_free(&request);
    return reply;
}

const char *peer_ask_hex(RspPeer *peer, const char *prefix, const char *text, const char *suffix) {
    Buffer hex = {0};
    append_hex_bytes(&hex, (const uint8_t *)text, strlen(text));
    const char *reply = peer_ask(peer, "%s%s%s", prefix, buffer_text(&hex), suffix);
    buffer_free(&hex);
    return reply;
}

uint16_t peer_register(const RspPeer *peer, const char *name) {
    const Machine *machine = target_machine(peer->target);
    return cpu_get(machine->cpu, cpu_find_register(machine->type->cpu, name));
}

uint16_t peer_label(const char *name) {
    Buffer path = {0}, labels = {0}, wanted = {0};
    Error error;
    buffer_printf(&path, "%s/program.lbl", scratch_folder());
    buffer_append_byte(&labels, '\n');
    ck_assert(file_read(buffer_text(&path), ADDRESS_SPACE, &labels, &error));
    buffer_printf(&wanted, "\n%s:", name);
    const char *line = strstr(buffer_text(&labels), buffer_text(&wanted));
    uint32_t value = 0;
    ck_assert_msg(line && number_scan(strchr(line, '$'), &value), "no label %s", name);
    buffer_free(&path);
    buffer_free(&labels);
    buffer_free(&wanted);
    return value;
}

uint32_t little_endian_hex(const char *digits, size_t size) {
    Fields fields = {(const uint8_t *)digits, strlen(digits)};
    Buffer bytes = {0};
    uint32_t value = 0;
    ck_assert_msg(fields_hex_bytes(&fields, size, &bytes), "not hexadecimal: %s", digits);
    while (size-- > 0)
        value = value << 8 | bytes.bytes[size];
    buffer_free(&bytes);
    return value;
}
