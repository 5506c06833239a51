// The protocol's lowest level: `$payload#checksum`, acknowledgements and the interrupt byte.
#pragma once

#include "base/buffer.h"

// Room for all 64 KiB in hexadecimal. The value has no digit above 9, because z88dk-gdb reads the
// advertised size as decimal.
enum { RSP_PACKET_LIMIT = 0x21000 };

typedef enum Arrival {
    ARRIVAL_NOTHING,
    ARRIVAL_PACKET,    // `payload` holds it, with escapes undone, until the next packet starts.
    ARRIVAL_CORRUPT,   // A packet with a wrong checksum.
    ARRIVAL_RESEND,    // The peer wants the last packet again.
    ARRIVAL_INTERRUPT, // Ctrl-C.
    ARRIVAL_TOO_LONG,
    ARRIVAL_HTTP, // The stream opens with an HTTP request line.
} Arrival;

typedef enum FramerState {
    FRAMER_OPENING,
    FRAMER_BETWEEN,
    FRAMER_PAYLOAD,
    FRAMER_ESCAPE,
    FRAMER_CHECKSUM_HIGH,
    FRAMER_CHECKSUM_LOW,
} FramerState;

// All zeroes is the start of a stream.
typedef struct Framer {
    FramerState state;
    Buffer payload;
    size_t method_length; // Capital letters at the very start of the stream.
    uint8_t sum;
    bool damaged;
} Framer;

Arrival framer_take(Framer *framer, uint8_t byte);
void framer_free(Framer *framer);

// Appends one whole packet. It escapes what must be escaped, and never uses run-length encoding.
void frame_packet(Buffer *out, const Buffer *payload);
