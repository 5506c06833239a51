#include "debug/symbols/reader.h"

// The first that recognises a file reads it, and an earlier reader's lines win over a later one's.
// So C comes before assembly, and the loosest format comes last.
static const Reader *const readers[] = {
    &z80asm_listing_reader,
    &equate_list_reader,
};

const Reader *reader_at(size_t index) {
    return index < COUNT_OF(readers) ? readers[index] : NULL;
}
