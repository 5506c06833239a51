#include "rsp/memory.h"

#include <string.h>

#include "rsp/elf/frame_record.h"

enum { CRC_POLYNOMIAL = 0x04C11DB7, SEARCH_PATTERN_LIMIT = 1024 };

bool address_from_client(const RspSession *session, uint32_t flat, Address *address) {
    if (session->view == RSP_VIEW_PORTABLE)
        return flat_to_address(&session->flat, flat, address);
    // A Z80 gdb reads on past FFFF when SP is near it.
    *address = (uint16_t)flat;
    return true;
}

bool memory_read(const RspSession *session, uint32_t flat, uint8_t *bytes, size_t size) {
    Address address;
    if (session->view == RSP_VIEW_PORTABLE && frame_record_contains(flat))
        frame_record_read(&session->flat, flat, bytes, size);
    else if (address_from_client(session, flat, &address))
        target_read_memory(session->target, address, bytes, size);
    else
        return false;
    return true;
}

// Fills the scratch buffer. Anything but ANSWER_OK is the answer to give.
static Answer fetch(RspSession *session, uint32_t start, uint32_t length) {
    if (length > ADDRESS_SPACE)
        return ANSWER_NO_MEMORY_THERE;
    uint8_t *bytes = buffer_extend(&session->scratch, length);
    if (!bytes)
        return ANSWER_FAILED;
    return memory_read(session, start, bytes, length) ? ANSWER_OK : ANSWER_NO_MEMORY_THERE;
}

Answer handle_read_memory(RspSession *session, Fields arguments) {
    uint32_t start, length;
    if (!fields_range(&arguments, &start, &length) || arguments.left)
        return ANSWER_MALFORMED;
    // The protocol allows a short reply, and the client asks again for the rest.
    Answer fetched = fetch(session, start, MIN(length, ADDRESS_SPACE));
    if (fetched != ANSWER_OK)
        return fetched;
    append_hex_bytes(&session->reply, session->scratch.bytes, session->scratch.size);
    return ANSWER_REPLY;
}

static Answer store(RspSession *session, Fields range, const uint8_t *bytes, size_t size) {
    uint32_t start, length;
    Address address;
    Error error;
    if (!fields_range(&range, &start, &length) || range.left || length != size)
        return ANSWER_MALFORMED;
    // gdb finds out whether X is supported by writing nothing.
    if (size == 0)
        return ANSWER_OK;
    if (size > ADDRESS_SPACE || !address_from_client(session, start, &address) ||
        !target_write_memory(session->target, address, bytes, size, &error))
        return ANSWER_NO_MEMORY_THERE;
    return ANSWER_OK;
}

Answer handle_write_memory(RspSession *session, Fields arguments) {
    Fields range = fields_split(&arguments, ':');
    if (!fields_hex_rest(&arguments, &session->scratch))
        return ANSWER_MALFORMED;
    return store(session, range, session->scratch.bytes, session->scratch.size);
}

Answer handle_write_binary(RspSession *session, Fields arguments) {
    Fields range = fields_split(&arguments, ':');
    return store(session, range, arguments.next, arguments.left);
}

// gdb's CRC takes the highest bit first and is not inverted at the end, unlike zlib's.
static uint32_t checksum(const Buffer *data) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < data->size; i++) {
        crc ^= (uint32_t)data->bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? CRC_POLYNOMIAL : 0);
    }
    return crc;
}

Answer handle_checksum(RspSession *session, Fields arguments) {
    uint32_t start, length;
    if (!fields_range(&arguments, &start, &length) || arguments.left)
        return ANSWER_MALFORMED;
    Answer fetched = fetch(session, start, length);
    if (fetched != ANSWER_OK)
        return fetched;
    buffer_printf(&session->reply, "C%08x", checksum(&session->scratch));
    return ANSWER_REPLY;
}

Answer handle_search(RspSession *session, Fields arguments) {
    uint32_t start, length;
    if (!fields_number(&arguments, &start) || !fields_skip(&arguments, ";") ||
        !fields_number(&arguments, &length) || !fields_skip(&arguments, ";") ||
        arguments.left == 0 || arguments.left > SEARCH_PATTERN_LIMIT)
        return ANSWER_MALFORMED;
    Answer fetched = fetch(session, start, length);
    if (fetched != ANSWER_OK)
        return fetched;
    for (uint32_t at = 0; at + arguments.left <= length; at++) {
        if (memcmp(session->scratch.bytes + at, arguments.next, arguments.left) == 0) {
            buffer_printf(&session->reply, "1,%x", start + at);
            return ANSWER_REPLY;
        }
    }
    buffer_append_text(&session->reply, "0");
    return ANSWER_REPLY;
}
