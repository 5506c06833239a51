#include "rsp/fields.h"

#include <string.h>

#include "base/number.h"

static void advance(Fields *fields, size_t count) {
    fields->next += count;
    fields->left -= count;
}

bool fields_skip(Fields *fields, const char *text) {
    size_t length = strlen(text);
    if (length > fields->left || memcmp(fields->next, text, length) != 0)
        return false;
    advance(fields, length);
    return true;
}

Fields fields_split(Fields *fields, char separator) {
    const uint8_t *end = memchr(fields->next, separator, fields->left);
    Fields first = {fields->next, end ? (size_t)(end - fields->next) : fields->left};
    advance(fields, first.left + (end != NULL));
    return first;
}

bool fields_equal(Fields fields, const char *text) {
    return fields_skip(&fields, text) && fields.left == 0;
}

bool fields_number(Fields *fields, uint32_t *value) {
    size_t before = fields->left;
    *value = 0;
    for (; fields->left && hex_digit_value(*fields->next) >= 0; advance(fields, 1)) {
        if (*value > UINT32_MAX / 16)
            return false;
        *value = *value * 16 + (uint32_t)hex_digit_value(*fields->next);
    }
    return fields->left < before;
}

bool fields_range(Fields *fields, uint32_t *start, uint32_t *length) {
    return fields_number(fields, start) && fields_skip(fields, ",") &&
           fields_number(fields, length);
}

bool fields_hex_bytes(Fields *fields, size_t count, Buffer *bytes) {
    if (count > fields->left / 2)
        return false;
    uint8_t *added = buffer_extend(bytes, count);
    if (!added)
        return false;
    for (size_t i = 0; i < count; i++, advance(fields, 2)) {
        int high = hex_digit_value(fields->next[0]);
        int low = hex_digit_value(fields->next[1]);
        if (high < 0 || low < 0)
            return false;
        added[i] = high * 16 + low;
    }
    return true;
}

bool fields_hex_rest(Fields *fields, Buffer *bytes) {
    return fields_hex_bytes(fields, fields->left / 2, bytes) && fields->left == 0;
}

void append_hex_bytes(Buffer *out, const uint8_t *bytes, size_t size) {
    static const char digits[] = "0123456789abcdef";
    uint8_t *added = buffer_extend(out, 2 * size);
    for (size_t i = 0; added && i < size; i++) {
        added[2 * i] = digits[bytes[i] / 16];
        added[2 * i + 1] = digits[bytes[i] % 16];
    }
}
