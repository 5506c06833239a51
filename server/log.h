// Text for the user's terminal. Control characters are replaced, so that neither a program nor
// a client can drive the terminal.
#pragma once

#include "base/buffer.h"

// Writes "z80dbg: MESSAGE" and a newline to stderr.
void log_line(const char *format, ...) PRINTF_LIKE(1);

// Writes UTF-8 text to stderr with that prefix on each line.
void log_text(const char *text, size_t size);

// Appends a machine's console output, which is Latin-1, as UTF-8 without carriage returns.
void console_to_text(Buffer *text, const uint8_t *bytes, size_t size);
