// The fields that a recording is made of: little-endian numbers, runs of bytes, and texts.
//
// A reader keeps its first fault and gives zeroes and empty texts from then on, so that its user
// checks once, at the end.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

typedef enum Width { U8 = 1, U16 = 2, U32 = 4, U64 = 8 } Width;

void field_put(Buffer *out, Width width, uint64_t value);
void field_put_bytes(Buffer *out, const Buffer *bytes);
void field_put_text(Buffer *out, const char *text);

typedef struct FieldReader {
    const uint8_t *bytes;
    size_t size;
    size_t offset;
    bool failed;
    Error *error;
} FieldReader;

// Fails the reader, naming `what` as the wrong field, unless the condition holds. False once
// failed.
bool field_require(FieldReader *reader, bool condition, const char *what);

// Fails the reader unless an allocation has succeeded. False once failed.
bool field_require_memory(FieldReader *reader, bool has_memory);

uint64_t field_get(FieldReader *reader, Width width);
bool field_get_flag(FieldReader *reader);
void field_get_bytes(FieldReader *reader, Buffer *bytes);

// These two point into the reader's bytes.
const uint8_t *field_take(FieldReader *reader, uint64_t size); // NULL once failed.
const char *field_get_text(FieldReader *reader);
