#include "debug/recording/fields.h"

#include <string.h>

void field_put(Buffer *out, Width width, uint64_t value) {
    for (unsigned i = 0; i < width; i++)
        buffer_append_byte(out, (uint8_t)(value >> 8 * i));
}

void field_put_bytes(Buffer *out, const Buffer *bytes) {
    field_put(out, U32, bytes->size);
    buffer_append(out, buffer_text(bytes), bytes->size);
}

void field_put_text(Buffer *out, const char *text) {
    buffer_append(out, text, strlen(text) + 1);
}

bool field_require(FieldReader *reader, bool condition, const char *what) {
    if (!condition && !reader->failed) {
        error_format(reader->error,
                     "is damaged: %s is wrong near byte %zu of its body; record the run again",
                     what, reader->offset);
        reader->failed = true;
    }
    return !reader->failed;
}

bool field_require_memory(FieldReader *reader, bool has_memory) {
    if (!has_memory && !reader->failed)
        reader->failed = !FAIL_OUT_OF_MEMORY(reader->error);
    return !reader->failed;
}

const uint8_t *field_take(FieldReader *reader, uint64_t size) {
    if (!field_require(reader, size <= reader->size - reader->offset, "a length"))
        return NULL;
    reader->offset += size;
    return reader->bytes + reader->offset - size;
}

uint64_t field_get(FieldReader *reader, Width width) {
    const uint8_t *bytes = field_take(reader, width);
    uint64_t value = 0;
    for (unsigned i = 0; bytes && i < width; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

bool field_get_flag(FieldReader *reader) {
    uint64_t value = field_get(reader, U8);
    return field_require(reader, value <= 1, "a flag") && value == 1;
}

void field_get_bytes(FieldReader *reader, Buffer *bytes) {
    size_t size = field_get(reader, U32);
    const uint8_t *start = field_take(reader, size);
    if (start)
        buffer_append(bytes, start, size);
    field_require_memory(reader, !bytes->failed);
}

const char *field_get_text(FieldReader *reader) {
    const char *text = (const char *)reader->bytes + reader->offset;
    return field_take(reader, strnlen(text, reader->size - reader->offset) + 1) ? text : "";
}
