// What a reader calls to say what its file holds.
//
// A reader reports facts in any order, and may repeat what another file says. The builder gives
// addresses their banks, compares bytes with the loaded program, finds the sources, merges, and
// tells routines from labels and data. It copies what it is given. It also remembers a failed
// allocation, so a reader has no results to check.
#pragma once

#include "debug/symbols/debug_info.h"
#include "debug/symbols/name_table.h"

typedef struct Builder Builder;

enum {
    PAGE_NOT_GIVEN = NO_BANK,
    PAGE_ELSEWHERE = -2, // Not loaded at its address: variables, or code that is copied to RAM.
};

typedef struct Location {
    uint16_t address;
    int page; // As MachineType.place takes it, or one of the two values above.
} Location;

typedef enum LineKind {
    LINE_CODE,
    LINE_DATA,
    LINE_SPACE, // Reserved or padding. It is not part of the data before it.
} LineKind;

typedef struct LineFact {
    uint32_t file; // From builder_add_file(), or NO_INDEX for bytes whose source is not known.
    uint32_t line;
    LineKind kind;
    Location location;
    uint32_t size;        // 0 for a line that only leads to the code here, such as a macro's call.
    const uint8_t *bytes; // The first `byte_count` bytes, if their final values are known.
    size_t byte_count;
    uint32_t listed_at; // The line of the file being read, for warnings.
    // NULL, or a flag for each of `bytes` that the linker may change. Those are not compared, and
    // the loaded bytes stand in for them.
    const bool *unrelocated;
} LineFact;

// From the most definite to the least. Where files disagree about a name, the more definite wins.
typedef enum Role {
    ROLE_ROUTINE,
    ROLE_DATA,
    ROLE_LABEL,       // An address, of code or of data.
    ROLE_LOCAL_LABEL, // Likewise, but its name may recur, and it starts a routine only if called.
    ROLE_CONSTANT,
    ROLE_VALUE, // A label or a constant: the format does not say which.
} Role;

typedef struct SymbolFact {
    const char *name;
    size_t name_length;
    Role role;
    Location location; // For a constant, the value.
    uint32_t size;     // 0 to have it worked out.
} SymbolFact;

// The same name gives the same number. `included_by` is another file's number, or NO_INDEX.
uint32_t builder_add_file(Builder *builder, const char *name, size_t length, uint32_t included_by);

// What a listing shows of a source line, all of it but the spacing. It picks the right file among
// namesakes, and reveals one that has been edited.
void builder_add_source_text(Builder *builder, uint32_t file, uint32_t line, const char *text);

// Where lines start at one address, code before data and then the first added gets the bytes.
void builder_add_line(Builder *builder, const LineFact *fact);
void builder_add_symbol(Builder *builder, const SymbolFact *fact);

// Warns about a line of the file being read, or with line 0 about the whole of it.
void builder_warn(Builder *builder, uint32_t line, const char *format, ...) PRINTF_LIKE(3);

// For a reader's own allocations: array_reserve(), and a way to report any other failure.
bool builder_reserve(Builder *builder, void *items, size_t *capacity, size_t wanted, size_t size);
void builder_out_of_memory(Builder *builder);

// The size of a file that the source names, such as an included binary. False if it is not found.
bool builder_file_size(Builder *builder, const char *name, size_t length, uint64_t *size);

// Where the loaded image starts to run, with its page, and the size of its pages.
Location builder_entry(const Builder *builder, uint32_t *page_size);

// The offset in the ROM or program of the byte that runs at this address, if the machine says so,
// and otherwise -1.
int64_t builder_file_offset(const Builder *builder, uint16_t address);

// The byte that the ROM or program puts at an address, even if it has yet to be booted.
uint8_t builder_loaded_byte(const Builder *builder, Address address);

// Copies loaded bytes. False, with nothing copied, if the location is PAGE_ELSEWHERE.
bool builder_peek(const Builder *builder, Location location, uint8_t *bytes, size_t count);

// The path of the program or ROM that the file being read describes, or NULL if there is none.
// base/file.h takes it apart into a folder and a stem.
const char *builder_image_path(const Builder *builder);
// The path of the file being read.
const char *builder_reading_path(const Builder *builder);

// Appends the clean text of a source, found as builder_add_file() finds it. False if it is not.
bool builder_source_text(Builder *builder, const char *name, size_t length, Buffer *text);

// Asks for a further file, such as a module's listing "crt0.lst", to be read if it exists. It is
// looked for like a source, in any case. It is read once, after this file and in the order of the
// readers, and is passed over if no reader knows it. False if it is not found.
bool builder_request_file(Builder *builder, const char *name, size_t length);

// An anchor is a place that one reader records for a later one, under a key of their choosing:
// where a module's section starts, say. Setting it again moves it. The program and the ROM each
// have their own anchors.
void builder_set_anchor(Builder *builder, const char *key, size_t length, Location location);
bool builder_find_anchor(const Builder *builder, const char *key, size_t length,
                         Location *location);

// The location first reported for exactly this name in this image. The firmware's are left out.
bool builder_find_symbol(Builder *builder, const char *name, size_t length, Location *location);
