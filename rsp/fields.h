// The fields inside a packet: reading them from the left, and writing hexadecimal.
#pragma once

#include "base/buffer.h"

// What is left of a packet. A function that returns false may have consumed part of it.
typedef struct Fields {
    const uint8_t *next;
    size_t left;
} Fields;

// Takes `text` if it comes next, and otherwise takes nothing.
bool fields_skip(Fields *fields, const char *text);

// Takes everything up to the separator or the end, and the separator too.
Fields fields_split(Fields *fields, char separator);
bool fields_equal(Fields fields, const char *text);

// A hexadecimal number of at most 32 bits.
bool fields_number(Fields *fields, uint32_t *value);

// Two numbers with a comma between them: an address or an offset, and a length.
bool fields_range(Fields *fields, uint32_t *start, uint32_t *length);

// Appends `count` bytes, each written as two digits.
bool fields_hex_bytes(Fields *fields, size_t count, Buffer *bytes);

// The same for all that is left.
bool fields_hex_rest(Fields *fields, Buffer *bytes);

void append_hex_bytes(Buffer *out, const uint8_t *bytes, size_t size);
