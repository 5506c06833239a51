// The outside of a recording: a magic, a version and a checksum around a compressed body.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { RECORDING_VERSION = 1, MAX_RECORDING_BYTES = 256 << 20 };

// Both append to an empty buffer. Their errors do not name the file.
bool envelope_seal(const Buffer *body, Buffer *file, Error *error);
bool envelope_open(const Buffer *file, Buffer *body, Error *error);
