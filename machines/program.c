#include "machines/program.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"

enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_START_SEGMENT,
    RECORD_UPPER_ADDRESS,
    RECORD_START,
};

enum {
    RECORD_OVERHEAD = 5, // Length, address, type and checksum.
    MAX_HEX_SPAN = 16 << 20,
    DOS_END_OF_FILE = 0x1A,
};

typedef struct Record {
    uint8_t type;
    uint8_t length;
    uint16_t address;
    uint8_t data[UINT8_MAX + 1];
} Record;

typedef struct HexReader {
    const uint8_t *next, *end;
    unsigned line;
} HexReader;

// Byte-order marks and the zero halves of UTF-16 are skipped like spaces: Intel HEX is all ASCII,
// so that is all the decoding that it needs.
static bool is_filler(uint8_t byte) {
    return isspace(byte) || byte == 0 || byte == DOS_END_OF_FILE || byte == 0xEF || byte == 0xBB ||
           byte == 0xBF || byte >= 0xFE;
}

// The next character that matters, without taking it, or -1 at the end.
static int skip_filler(HexReader *reader) {
    int previous = 0;
    for (; reader->next < reader->end && is_filler(*reader->next); reader->next++) {
        reader->line += *reader->next == '\r' || (*reader->next == '\n' && previous != '\r');
        previous = *reader->next ? *reader->next : previous;
    }
    return reader->next < reader->end ? *reader->next : -1;
}

static int take_digit(HexReader *reader) {
    if (reader->next < reader->end && *reader->next == 0)
        reader->next++;
    int digit = reader->next < reader->end ? hex_digit_value(*reader->next) : -1;
    reader->next += digit >= 0;
    return digit;
}

static bool is_intel_hex(HexReader reader) {
    if (skip_filler(&reader) != ':')
        return false;
    reader.next++;
    for (int i = 0; i < 2 * RECORD_OVERHEAD; i++)
        if (take_digit(&reader) < 0)
            return false;
    return true;
}

static bool read_record(HexReader *reader, Record *record, Error *error) {
    uint8_t bytes[UINT8_MAX + RECORD_OVERHEAD] = {0};
    uint8_t sum = 0;
    if (*reader->next++ != ':')
        return FAIL(error, "a record must start with ':', not byte 0x%02x", reader->next[-1]);
    for (int i = 0; i < bytes[0] + RECORD_OVERHEAD; i++) {
        int high = take_digit(reader);
        int low = take_digit(reader);
        if (high < 0 || low < 0)
            return FAIL(error, "the record is cut short, or is not hexadecimal, at byte %d", i + 1);
        sum += bytes[i] = (uint8_t)(high << 4 | low);
    }
    uint8_t checksum = bytes[bytes[0] + RECORD_OVERHEAD - 1];
    if (sum != 0)
        return FAIL(error, "the checksum is %02X but the record sums to %02X; rebuild the file",
                    checksum, (uint8_t)(checksum - sum));
    *record = (Record){.type = bytes[3], .length = bytes[0], .address = bytes[1] << 8 | bytes[2]};
    memcpy(record->data, bytes + RECORD_OVERHEAD - 1, record->length);
    return record->type <= RECORD_START || FAIL(error, "unknown record type %02X", record->type);
}

// Reads every record. The first pass, with no image yet, only finds the span of addresses.
static bool read_records(HexReader *reader, Program *program, uint64_t *low, uint64_t *high,
                         Error *error) {
    uint64_t base = 0;
    Record record = {0};
    while (skip_filler(reader) >= 0) {
        if (!read_record(reader, &record, error))
            return false;
        uint64_t start = base + record.address;
        uint32_t first_word = (uint32_t)record.data[0] << 8 | record.data[1];
        if (record.type == RECORD_END)
            return true;
        if (record.type == RECORD_SEGMENT || record.type == RECORD_UPPER_ADDRESS) {
            base = (uint64_t)first_word << (record.type == RECORD_SEGMENT ? 4 : 16);
        } else if (record.type != RECORD_DATA) {
            program->has_entry = true;
            program->entry = record.data[2] << 8 | record.data[3];
        } else if (program->bytes.size > 0 && record.length > 0) {
            memcpy(program->bytes.bytes + (start - *low), record.data, record.length);
        } else if (record.length > 0) {
            *low = MIN(*low, start);
            *high = MAX(*high, start + record.length);
        }
    }
    // CP/M tools end with an empty data record in place of an end record.
    return record.length == 0 || FAIL(error, "there is no end record; the file is cut short");
}

static bool decode_hex(Program *program, HexReader start, Error *error) {
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;
    HexReader reader = start;
    if (!read_records(&reader, program, &low, &high, error)) {
        error_prefix(error, "%s:%u", program->name, reader.line);
        return false;
    }
    if (high == 0)
        return FAIL(error, "%s: has no data records", program->name);
    if (high - low > MAX_HEX_SPAN || high > UINT32_MAX)
        return FAIL(error, "%s: its records span more than %d MiB", program->name,
                    MAX_HEX_SPAN >> 20);
    if (!buffer_extend(&program->bytes, high - low))
        return FAIL_OUT_OF_MEMORY(error);
    program->is_hex = program->has_origin = true;
    program->origin = (uint32_t)low;
    return read_records(&start, program, &low, &high, error);
}

bool program_decode(Program *program, const char *name, const uint8_t *contents, size_t size,
                    Error *error) {
    *program = (Program){.name = name};
    if (size == 0)
        return FAIL(error, "%s: is empty; check that it was built", name);
    HexReader reader = {contents, contents + size, 1};
    if (is_intel_hex(reader))
        return decode_hex(program, reader, error);
    buffer_append(&program->bytes, contents, size);
    return !program->bytes.failed || FAIL_OUT_OF_MEMORY(error);
}

void program_free(Program *program) {
    buffer_free(&program->bytes);
}
