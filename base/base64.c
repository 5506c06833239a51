#include "base/base64.h"

#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

enum { DIGIT_BITS = 6, DIGIT_MASK = (1 << DIGIT_BITS) - 1, GROUP_BYTES = 3, GROUP_DIGITS = 4 };

void base64_encode(const uint8_t *bytes, size_t size, Buffer *text) {
    for (size_t at = 0; at < size; at += GROUP_BYTES) {
        size_t count = MIN(size - at, (size_t)GROUP_BYTES);
        uint32_t group = 0;
        for (size_t i = 0; i < GROUP_BYTES; i++)
            group = group << 8 | (i < count ? bytes[at + i] : 0);
        for (size_t i = 0; i < GROUP_DIGITS; i++) {
            size_t shift = (GROUP_DIGITS - 1 - i) * DIGIT_BITS;
            buffer_append_byte(text, i <= count ? digits[group >> shift & DIGIT_MASK] : '=');
        }
    }
}

bool base64_decode(const char *text, Buffer *bytes, Error *error) {
    size_t length = strspn(text, digits);
    size_t padding = strspn(text + length, "=");
    size_t lacking = (GROUP_DIGITS - length % GROUP_DIGITS) % GROUP_DIGITS;
    if (text[length + padding])
        return FAIL(error, "character %zu does not belong in base 64", length + padding + 1);
    if (length % GROUP_DIGITS == 1 || (padding > 0 && padding != lacking))
        return FAIL(error, "%zu digits and %zu '=' do not make whole bytes of base 64", length,
                    padding);
    uint32_t held = 0;
    for (size_t i = 0, bits = 0; i < length; i++) {
        held = held << DIGIT_BITS | (uint32_t)(strchr(digits, text[i]) - digits);
        bits += DIGIT_BITS;
        if (bits >= 8) {
            bits -= 8;
            buffer_append_byte(bytes, (uint8_t)(held >> bits));
        }
    }
    return !bytes->failed || FAIL_OUT_OF_MEMORY(error);
}
