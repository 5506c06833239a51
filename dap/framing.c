#include "dap/framing.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char length_field[] = "Content-Length:";

void dap_framer_add(DapFramer *framer, const uint8_t *bytes, size_t size) {
    buffer_drop_front(&framer->input, framer->taken);
    framer->taken = 0;
    buffer_append(&framer->input, bytes, size);
}

static bool read_length(const char *digits, const char *end, size_t *length, Error *error) {
    while (digits < end && *digits == ' ')
        digits++;
    const char *at = digits;
    for (*length = 0; at < end && isdigit((unsigned char)*at); at++) {
        *length = *length * 10 + (size_t)(*at - '0');
        if (*length > DAP_MAX_MESSAGE)
            return FAIL(error, "a message is longer than the limit of %d MiB",
                        DAP_MAX_MESSAGE >> 20);
    }
    return (at > digits && at == end) || FAIL(error, "Content-Length is not a number");
}

// A request that a web page posts looks like a frame but for its first line, which has a space
// before any colon. So every line must be a field.
static bool read_field(const char *line, const char *end, size_t *length, bool *has_length,
                       Error *error) {
    const char *at = line;
    while (at < end && (isalnum((unsigned char)*at) || *at == '-'))
        at++;
    if (at == line || at == end || *at != ':')
        return FAIL(error, "the header has a line that is not a field; is this HTTP, or gdb?");
    if (strncasecmp(line, length_field, strlen(length_field)) != 0)
        return true;
    *has_length = true;
    return read_length(at + 1, end, length, error);
}

DapFrameResult dap_framer_next(DapFramer *framer, const char **content, size_t *size,
                               Error *error) {
    const char *start = buffer_text(&framer->input) + framer->taken;
    size_t available = framer->input.size - framer->taken;
    const char *header_limit = start + MIN(available, DAP_MAX_HEADER);
    bool has_length = false;
    if (framer->input.failed) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return DAP_FRAME_BROKEN;
    }
    for (const char *line = start, *end; (end = memchr(line, '\n', (size_t)(header_limit - line)));
         line = end + 1) {
        const char *text_end = end > line && end[-1] == '\r' ? end - 1 : end;
        if (text_end > line) {
            if (!read_field(line, text_end, size, &has_length, error))
                return DAP_FRAME_BROKEN;
        } else if (!has_length) {
            error_format(error, "a header has no Content-Length");
            return DAP_FRAME_BROKEN;
        } else {
            size_t total = (size_t)(end + 1 - start) + *size;
            if (available < total)
                return DAP_FRAME_WAITING;
            *content = end + 1;
            framer->taken += total;
            return DAP_FRAME_READY;
        }
    }
    if (available < DAP_MAX_HEADER)
        return DAP_FRAME_WAITING;
    error_format(error, "a header is longer than the limit of %d bytes", DAP_MAX_HEADER);
    return DAP_FRAME_BROKEN;
}

void dap_framer_free(DapFramer *framer) {
    buffer_free(&framer->input);
}
