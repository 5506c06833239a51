// A program file as bytes, before a machine decides where they go.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

typedef struct Program {
    const char *name; // The file's path, for messages and for its extension.
    Buffer bytes;     // Gaps between Intel HEX records are zero.
    bool is_hex;      // The file is Intel HEX, and not these bytes themselves.
    bool has_origin;  // The file or --load-at says where the first byte belongs.
    uint32_t origin;  // Above FFFF only for Intel HEX with extended addresses.
    bool has_entry;   // The file names its start address.
    uint16_t entry;
    bool load_at; // The user gave the origin: put the bytes there and call them, with no header.
} Program;

// Takes a file's contents as Intel HEX if that is what they are, and otherwise as raw bytes.
bool program_decode(Program *program, const char *name, const uint8_t *contents, size_t size,
                    Error *error);
void program_free(Program *program);
