// A line of assembly in the syntax that sjasmplus and z88dk share, as a listing shows it.
#pragma once

#include "debug/symbols/builder.h"

// Part of a longer text.
typedef struct Word {
    const char *text;
    size_t length;
} Word;

typedef struct Statement {
    Word label, mnemonic; // Either may be empty.
    const char *operands; // Up to the end of the line, with any comment.
} Statement;

// `has_label` says that the first word is a label even if no colon follows it.
Statement statement_parse(const char *text, bool has_label);

// `words` is in lower case, with a space after each word: "dup rept ". The case of `word` is
// ignored, and by the second function so is a dot before it.
bool word_in(Word word, const char *words);
bool word_is_one_of(Word word, const char *words);

// What the bytes of a statement are. Anything but an instruction or reserved space is data.
LineKind statement_kind(const Statement *statement);

// Reads exactly `digits` hexadecimal digits, and nothing beyond the end of the text.
bool scan_hex_digits(const char *text, size_t digits, uint32_t *value);

// True if `is_wanted` takes one of the first few lines, so that damage cannot hide the format. It
// is given the whole of the text from the line's start.
bool opens_with_line(const char *text, bool (*is_wanted)(const char *line));

Word word_of(const char *text);
bool words_equal(Word a, Word b);
bool starts_with(const char *text, const char *start);
// Cuts the blanks from the end of a line.
void trim_end(char *line);
