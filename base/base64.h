// Base 64, as RFC 4648 defines it.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

void base64_encode(const uint8_t *bytes, size_t size, Buffer *text);

// Appends the bytes. The padding may be left out.
bool base64_decode(const char *text, Buffer *bytes, Error *error);
