// The formats of debug information. A new one is a file in readers/ and a row in reader.c.
#pragma once

#include "debug/symbols/builder.h"

typedef struct Reader {
    const char *title;
    // Files beside the program with one of these are read unasked. Up to a NULL: ".lst".
    const char *extensions[8];
    // Judges by the content alone, and should need only the start of it.
    bool (*recognises)(const char *text);
    // The text is clean (see text_file.h), and the reader may cut it up.
    void (*read)(Builder *builder, char *text);
} Reader;

// NULL past the last. Files are read in the order of their readers.
const Reader *reader_at(size_t index);

extern const Reader z80asm_listing_reader;
extern const Reader equate_list_reader;
