// Numbers and strings as a little-endian ELF file and its DWARF sections hold them.
#pragma once

#include "base/buffer.h"

void encode_u16(Buffer *out, uint16_t value);
void encode_u32(Buffer *out, uint32_t value);
void encode_uleb128(Buffer *out, uint32_t value);
void encode_sleb128(Buffer *out, int64_t value);
void encode_string(Buffer *out, const char *text); // With its NUL.
void encode_padding(Buffer *out, size_t alignment);

// Replaces four bytes that were written earlier.
void encode_u32_at(Buffer *out, size_t offset, uint32_t value);

// Leaves room for a 32-bit count of the bytes that follow. Pass the result to encode_length_end().
size_t encode_length_begin(Buffer *out);
void encode_length_end(Buffer *out, size_t start);
