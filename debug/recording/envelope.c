#include "debug/recording/envelope.h"

#include <string.h>
#include <zlib.h>

#include "base/little_endian.h"

static const char magic[] = "Z80DBGR\x1a";

enum {
    VERSION_AT = sizeof magic - 1,
    CHECKSUM_AT = VERSION_AT + 4,
    BODY_SIZE_AT = CHECKSUM_AT + 4,
    PACKED_SIZE_AT = BODY_SIZE_AT + 4,
    HEADER_SIZE = PACKED_SIZE_AT + 4,
};

static uint32_t checksum(const Buffer *file) {
    return (uint32_t)crc32_z(0, file->bytes + BODY_SIZE_AT, file->size - BODY_SIZE_AT);
}

bool envelope_seal(const Buffer *body, Buffer *file, Error *error) {
    uLongf packed = compressBound(body->size);
    if (HEADER_SIZE + packed > MAX_RECORDING_BYTES)
        return FAIL(error, "the recording would hold over %d MiB; record a shorter run",
                    MAX_RECORDING_BYTES >> 20);
    uint8_t *header = buffer_extend(file, HEADER_SIZE + packed);
    if (body->failed || !header ||
        compress(header + HEADER_SIZE, &packed, body->bytes, body->size) != Z_OK)
        return FAIL_OUT_OF_MEMORY(error);
    buffer_truncate(file, HEADER_SIZE + packed);
    memcpy(header, magic, VERSION_AT);
    write_le32(header + VERSION_AT, RECORDING_VERSION);
    write_le32(header + BODY_SIZE_AT, (uint32_t)body->size);
    write_le32(header + PACKED_SIZE_AT, (uint32_t)packed);
    write_le32(header + CHECKSUM_AT, checksum(file));
    return true;
}

static bool check_header(const Buffer *file, Error *error) {
    if (file->size < VERSION_AT || memcmp(file->bytes, magic, VERSION_AT) != 0)
        return FAIL(error, "is not a recording; `z80dbg run --record FILE` makes one");
    if (file->size < HEADER_SIZE)
        return FAIL(error, "is cut short inside its header; copy it again");
    uint32_t version = read_le32(file->bytes + VERSION_AT);
    if (version > RECORDING_VERSION)
        return FAIL(error, "is a recording of version %u, not %d; open it with a newer z80dbg",
                    version, RECORDING_VERSION);
    size_t packed = read_le32(file->bytes + PACKED_SIZE_AT);
    if (file->size - HEADER_SIZE < packed)
        return FAIL(error, "is cut short: it has %zu of %zu bytes; copy it again", file->size,
                    HEADER_SIZE + packed);
    if (version == 0 || read_le32(file->bytes + CHECKSUM_AT) != checksum(file))
        return FAIL(error, "is damaged: its version or checksum is wrong; copy it again");
    return true;
}

bool envelope_open(const Buffer *file, Buffer *body, Error *error) {
    if (!check_header(file, error))
        return false;
    uLongf size = read_le32(file->bytes + BODY_SIZE_AT);
    if (size == 0 || size > MAX_RECORDING_BYTES)
        return FAIL(error, "is damaged: it claims a body of %lu bytes; record the run again", size);
    if (!buffer_extend(body, size))
        return FAIL_OUT_OF_MEMORY(error);
    int result =
        uncompress(body->bytes, &size, file->bytes + HEADER_SIZE, file->size - HEADER_SIZE);
    return (result == Z_OK && size == body->size) ||
           FAIL(error, "is damaged: its body does not unpack; record the run again");
}
