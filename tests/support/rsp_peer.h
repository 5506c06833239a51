// A debugger at the other end of an RSP session, with no socket between them.
#pragma once

#include "rsp/session.h"
#include "tests/support/test.h"

#define GDB_FEATURES "qSupported:multiprocess+;swbreak+;hwbreak+;xmlRegisters=arm,i386"

typedef struct RspPeer {
    Target *target;
    RspSession *session;
    Buffer received; // Bytes that have not been taken yet.
    Buffer packet;   // The last packet taken, unescaped.
    Buffer console;  // The text of every O packet taken.
    int sends;
    int ends;
    RspEnd end;
} RspPeer;

// Assembles the source, with its listing, into a program whose name ends in `extension`.
Target *peer_build(const char *machine, const char *extension, const char *source);

// Opens a session, first closing any that is open. `features` is a packet to send, or NULL.
void peer_connect(RspPeer *peer, RspView view, const char *features);

// A raw program on the bare machine, and a client that is gdb-multiarch or one that says nothing.
void peer_start_gdb(RspPeer *peer, const char *source);
void peer_start_plain(RspPeer *peer, const char *source);

// Closes the session and the target.
void peer_finish(RspPeer *peer);

void peer_send_raw(RspPeer *peer, const char *bytes);
void peer_send_bytes(RspPeer *peer, const void *payload, size_t size);
void peer_send(RspPeer *peer, const char *payload);

// Gives the target one slice of time, as the server's loop would.
void peer_run_slice(RspPeer *peer);

// The next packet that is not console output, or NULL. Its checksum is checked.
const char *peer_take(RspPeer *peer);

// Sends a packet and runs the target until the reply comes. Nothing may follow the reply.
const char *peer_ask(RspPeer *peer, const char *format, ...) PRINTF_LIKE(2);

// Sends `prefix`, the text in hexadecimal, and `suffix`.
const char *peer_ask_hex(RspPeer *peer, const char *prefix, const char *text, const char *suffix);

uint16_t peer_register(const RspPeer *peer, const char *name);

// A label of the last program built, as the assembler gave it.
uint16_t peer_label(const char *name);

// The value of up to four little-endian bytes in hexadecimal.
uint32_t little_endian_hex(const char *digits, size_t size);

#define ck_assert_reply(peer, expected, ...) ck_assert_str_eq(peer_ask(peer, __VA_ARGS__), expected)
#define ck_assert_reply_has(peer, part, ...)                                                       \
    (peer_ask(peer, __VA_ARGS__), ck_assert_contains(buffer_text(&(peer)->packet), part))
