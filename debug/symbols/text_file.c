#include "debug/symbols/text_file.h"

#include <string.h>

#include "base/cp437.h"
#include "base/file.h"
#include "base/text.h"

enum {
    CONTROL_Z = 0x1A,
    FIRST_NON_ASCII = 0x80,
    FIRST_LATIN1_SIGN = 0xA0,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_COUNT = 0x400,
    FIRST_PAIRED = 0x10000,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    SNIFFED_UNITS = 64,
    MAX_UTF8_LENGTH = 4,
};

static uint32_t unit_at(const uint8_t *bytes, size_t index, bool big_endian) {
    return (uint32_t)bytes[2 * index + !big_endian] << 8 | bytes[2 * index + big_endian];
}

// With no mark, UTF-16 shows by the zero half of nearly every unit.
static bool is_utf16(const uint8_t *bytes, size_t size, bool big_endian) {
    size_t units = MIN(size / 2, SNIFFED_UNITS);
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(bytes, i, big_endian);
        ascii += unit > 0 && unit < FIRST_NON_ASCII;
    }
    return units > 0 && (unit_at(bytes, 0, big_endian) == BYTE_ORDER_MARK || ascii > units / 2 + 1);
}

static void decode_utf16(const uint8_t *bytes, size_t size, bool big_endian, Buffer *text) {
    for (size_t i = 0; i < size / 2; i++) {
        uint32_t code = unit_at(bytes, i, big_endian);
        uint32_t low = i + 1 < size / 2 ? unit_at(bytes, i + 1, big_endian) - LOW_SURROGATE : ~0U;
        if (code - HIGH_SURROGATE < SURROGATE_COUNT && low < SURROGATE_COUNT) {
            code = FIRST_PAIRED + (code - HIGH_SURROGATE) * SURROGATE_COUNT + low;
            i++;
        } else if (code - HIGH_SURROGATE < 2 * SURROGATE_COUNT) {
            code = REPLACEMENT_CHARACTER;
        }
        buffer_append_utf8(text, code);
    }
}

// The length of the well-formed UTF-8 character at `bytes`, or 0.
static size_t utf8_length(const uint8_t *bytes, size_t size) {
    char character[MAX_UTF8_LENGTH + 1] = {0};
    uint32_t code;
    memcpy(character, bytes, MIN(size, MAX_UTF8_LENGTH));
    return text_decode(character, &code);
}

// Where the next byte that is not ASCII is, or `size`. Most files have none, so it goes by words.
static size_t skip_ascii(const uint8_t *bytes, size_t at, size_t size) {
    const uint64_t high_bits = UINT64_MAX / UINT8_MAX * FIRST_NON_ASCII;
    for (uint64_t word; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        if (word & high_bits)
            break;
    }
    while (at < size && bytes[at] < FIRST_NON_ASCII)
        at++;
    return at;
}

// Latin-1 has no characters where code page 437 has its accented letters.
static bool is_cp437(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; (i = skip_ascii(bytes, i, size)) < size;) {
        size_t length = utf8_length(bytes + i, size - i);
        if (length == 0 && bytes[i] < FIRST_LATIN1_SIGN)
            return true;
        i += MAX(length, 1);
    }
    return false;
}

// Each character is judged alone, because a listing mixes the encodings of its sources.
static void decode_bytes(const uint8_t *bytes, size_t size, Buffer *text) {
    size_t copied = 0;
    bool cp437 = false;
    for (size_t i = 0; (i = skip_ascii(bytes, i, size)) < size;) {
        size_t length = utf8_length(bytes + i, size - i);
        if (length == 0) {
            if (copied == 0)
                cp437 = is_cp437(bytes + i, size - i);
            buffer_append(text, bytes + copied, i - copied);
            buffer_append_utf8(text, cp437 ? cp437_to_unicode(bytes[i]) : bytes[i]);
            copied = i + 1;
        }
        i += MAX(length, 1);
    }
    buffer_append(text, bytes + copied, size - copied);
}

// Returns the new size.
static size_t clean_in_place(uint8_t *text, size_t size) {
    static const char mark[] = "\xEF\xBB\xBF";
    for (size_t end = size; end > 0; end--) {
        if (text[end - 1] == CONTROL_Z || text[end - 1] == '\0')
            size = end - 1;
        else if (text[end - 1] != '\r' && text[end - 1] != '\n')
            break;
    }
    size_t from = 0;
    while (size - from >= strlen(mark) && memcmp(text + from, mark, strlen(mark)) == 0)
        from += strlen(mark);
    if (from == 0 && !memchr(text, '\r', size) && !memchr(text, '\0', size))
        return size;
    size_t to = 0;
    for (; from < size; from++) {
        uint8_t byte = text[from];
        if (byte == '\r') {
            // A file that went through text mode twice has CR CR LF.
            if (size - from > 2 && memcmp(text + from, "\r\r\n", 3) == 0)
                from++;
            from += from + 1 < size && text[from + 1] == '\n';
            byte = '\n';
        }
        text[to++] = byte ? byte : ' ';
    }
    return to;
}

void text_file_decode(const uint8_t *bytes, size_t size, Buffer *text) {
    size_t start = text->size;
    if (size == 0)
        return;
    if (is_utf16(bytes, size, false))
        decode_utf16(bytes, size, false, text);
    else if (is_utf16(bytes, size, true))
        decode_utf16(bytes, size, true, text);
    else
        decode_bytes(bytes, size, text);
    if (!text->failed)
        buffer_truncate(text, start + clean_in_place(text->bytes + start, text->size - start));
}

bool text_file_read(const char *root, const char *path, Buffer *text, Error *error) {
    Buffer raw = {0};
    bool ok =
        file_check_below(root, path, error) && file_read(path, MAX_TEXT_FILE_SIZE, &raw, error);
    if (ok)
        text_file_decode(raw.bytes, raw.size, text);
    buffer_free(&raw);
    return ok && (!text->failed || FAIL_OUT_OF_MEMORY(error));
}

char *text_file_next_line(char **rest) {
    char *line = *rest;
    if (!line || !*line)
        return NULL;
    *rest = strchr(line, '\n');
    if (*rest)
        *(*rest)++ = '\0';
    return line;
}
