// Text from people and from programs: UTF-8, near misses, and bytes that are safe to show.
#pragma once

#include "base/buffer.h"

// Decodes the character that starts `text`. Returns its length: 0 at the end of the string, and
// for anything but well-formed UTF-8.
size_t text_decode(const char *text, uint32_t *code_point);

// The column, counted in characters from 1, at which `at` stands in `text`.
size_t text_column(const char *text, const char *at);

const char *text_skip_spaces(const char *text);

// True if the `length` characters at `text` are `word`, ignoring case.
bool text_is_word(const char *text, size_t length, const char *word);

// How many insertions, deletions, changes and swaps turn one word into the other, ignoring case.
// Only the first 64 bytes of each count.
size_t text_distance(const char *first, const char *second);

// Appends text with U+FFFD in place of malformed UTF-8 and of controls other than newline and tab.
void text_append_printable(Buffer *out, const char *text, size_t size);
