#include "rsp/framing.h"

#include "base/number.h"

enum { INTERRUPT_BYTE = 0x03, ESCAPE = '}', ESCAPE_FLIP = 0x20, SHORTEST_HTTP_METHOD = 3 };

static void start_packet(Framer *framer) {
    buffer_clear(&framer->payload);
    framer->state = FRAMER_PAYLOAD;
    framer->sum = 0;
    framer->damaged = false;
}

static Arrival take_between(Framer *framer, uint8_t byte) {
    framer->state = FRAMER_BETWEEN;
    if (byte == INTERRUPT_BYTE)
        return ARRIVAL_INTERRUPT;
    return byte == '-' ? ARRIVAL_RESEND : ARRIVAL_NOTHING;
}

// A web page can post to a loopback port, and the request can carry a packet. The method and its
// space give it away before the page has chosen any byte.
static Arrival take_opening(Framer *framer, uint8_t byte) {
    if (byte >= 'A' && byte <= 'Z') {
        framer->method_length++;
        return ARRIVAL_NOTHING;
    }
    if (byte == ' ' && framer->method_length >= SHORTEST_HTTP_METHOD)
        return ARRIVAL_HTTP;
    return take_between(framer, byte);
}

static Arrival take_payload(Framer *framer, uint8_t byte) {
    bool escaped = framer->state == FRAMER_ESCAPE;
    if (byte == '#') {
        framer->damaged = escaped;
        framer->state = FRAMER_CHECKSUM_HIGH;
        return ARRIVAL_NOTHING;
    }
    framer->sum += byte;
    if (byte == ESCAPE && !escaped) {
        framer->state = FRAMER_ESCAPE;
        return ARRIVAL_NOTHING;
    }
    framer->state = FRAMER_PAYLOAD;
    buffer_append_byte(&framer->payload, escaped ? byte ^ ESCAPE_FLIP : byte);
    bool fits = framer->payload.size <= RSP_PACKET_LIMIT && !framer->payload.failed;
    return fits ? ARRIVAL_NOTHING : ARRIVAL_TOO_LONG;
}

Arrival framer_take(Framer *framer, uint8_t byte) {
    // A dollar is never data, so it also recovers from a packet that was cut short.
    if (byte == '$') {
        start_packet(framer);
        return ARRIVAL_NOTHING;
    }
    switch (framer->state) {
    case FRAMER_OPENING:
        return take_opening(framer, byte);
    case FRAMER_BETWEEN:
        return take_between(framer, byte);
    case FRAMER_PAYLOAD:
    case FRAMER_ESCAPE:
        return take_payload(framer, byte);
    case FRAMER_CHECKSUM_HIGH:
        framer->damaged |= hex_digit_value(byte) != framer->sum / 16;
        framer->state = FRAMER_CHECKSUM_LOW;
        return ARRIVAL_NOTHING;
    case FRAMER_CHECKSUM_LOW:
        framer->damaged |= hex_digit_value(byte) != framer->sum % 16;
        framer->state = FRAMER_BETWEEN;
        return framer->damaged ? ARRIVAL_CORRUPT : ARRIVAL_PACKET;
    }
    return ARRIVAL_NOTHING;
}

void framer_free(Framer *framer) {
    buffer_free(&framer->payload);
}

void frame_packet(Buffer *out, const Buffer *payload) {
    uint8_t sum = 0;
    buffer_append_byte(out, '$');
    for (size_t i = 0; i < payload->size; i++) {
        uint8_t byte = payload->bytes[i];
        if (byte == '$' || byte == '#' || byte == '*' || byte == ESCAPE) {
            buffer_append_byte(out, ESCAPE);
            sum += ESCAPE;
            byte ^= ESCAPE_FLIP;
        }
        buffer_append_byte(out, byte);
        sum += byte;
    }
    buffer_printf(out, "#%02x", sum);
}
