#include "rsp/elf/encoding.h"

#include <string.h>

enum { LEB_RADIX = 0x80, LEB_MORE = 0x80, LEB_SIGN = 0x40 };

void encode_u16(Buffer *out, uint16_t value) {
    buffer_append_byte(out, (uint8_t)value);
    buffer_append_byte(out, value >> 8);
}

void encode_u32(Buffer *out, uint32_t value) {
    encode_u16(out, (uint16_t)value);
    encode_u16(out, value >> 16);
}

void encode_uleb128(Buffer *out, uint32_t value) {
    for (; value >= LEB_RADIX; value /= LEB_RADIX)
        buffer_append_byte(out, value % LEB_RADIX | LEB_MORE);
    buffer_append_byte(out, value);
}

void encode_sleb128(Buffer *out, int64_t value) {
    for (;;) {
        uint8_t digit = (uint64_t)value % LEB_RADIX;
        value = (value - digit) / LEB_RADIX;
        bool is_last = value == (digit & LEB_SIGN ? -1 : 0);
        buffer_append_byte(out, is_last ? digit : digit | LEB_MORE);
        if (is_last)
            return;
    }
}

void encode_string(Buffer *out, const char *text) {
    buffer_append(out, text, strlen(text) + 1);
}

void encode_padding(Buffer *out, size_t alignment) {
    while (out->size % alignment != 0 && !out->failed)
        buffer_append_byte(out, 0);
}

void encode_u32_at(Buffer *out, size_t offset, uint32_t value) {
    for (size_t i = 0; i < sizeof value && !out->failed; i++)
        out->bytes[offset + i] = (uint8_t)(value >> 8 * i);
}

size_t encode_length_begin(Buffer *out) {
    encode_u32(out, 0);
    return out->size;
}

void encode_length_end(Buffer *out, size_t start) {
    encode_u32_at(out, start - sizeof(uint32_t), out->size - start);
}
