// Text files as people save them, read as clean UTF-8 with '\n' between lines.
//
// Taken: CRLF and lone CR, a byte-order mark, UTF-16 in either order, Latin-1 or code page 437 for
// bytes that are not UTF-8, and Ctrl-Z or NUL padding at the end.
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { MAX_TEXT_FILE_SIZE = 256 << 20 };

// Appends the clean form of `bytes` to `text`. It holds no NUL.
void text_file_decode(const uint8_t *bytes, size_t size, Buffer *text);

// Appends the clean form of a file, which must lie below `root` unless that is NULL.
bool text_file_read(const char *root, const char *path, Buffer *text, Error *error);

// Cuts the next line from `*rest`, in place and without its '\n'. NULL after the last.
char *text_file_next_line(char **rest);
