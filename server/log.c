#include "server/log.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { DELETE = 0x7F, FIRST_LATIN1_GRAPHIC = 0xA0 };

void log_text(const char *text, size_t size) {
    Buffer out = {0};
    for (size_t at = 0; at < size;) {
        const char *end = memchr(text + at, '\n', size - at);
        size_t length = end ? (size_t)(end - text) - at : size - at;
        buffer_append_text(&out, "z80dbg: ");
        text_append_printable(&out, text + at, length);
        buffer_append_byte(&out, '\n');
        at += length + 1;
    }
    fputs(buffer_text(&out), stderr);
    buffer_free(&out);
}

void log_line(const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    log_text(buffer_text(&message), message.size);
    buffer_free(&message);
}

void console_to_text(Buffer *text, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        if (byte == '\r')
            continue;
        if ((byte < ' ' && byte != '\n' && byte != '\t') ||
            (byte >= DELETE && byte < FIRST_LATIN1_GRAPHIC))
            buffer_printf(text, "\\x%02x", byte);
        else
            buffer_append_utf8(text, byte);
    }
}
