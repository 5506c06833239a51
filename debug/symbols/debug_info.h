// What is known about a program's source: one model, filled by a reader for each toolchain.
//
// Addresses carry their bank where the machine has banks. A query with a bank matches entries in
// that bank and entries with none; a query with no bank matches entries in any bank.
#pragma once

#include "machines/machine.h"

typedef struct DebugInfo DebugInfo;

typedef enum SymbolKind {
    SYMBOL_ROUTINE,  // Code that is called. It extends over the labels inside it.
    SYMBOL_LABEL,    // A place inside a routine.
    SYMBOL_DATA,     // A variable or a table.
    SYMBOL_CONSTANT, // A value that is not known to be an address.
} SymbolKind;

typedef struct Symbol {
    const char *name;
    Address address; // For a constant, its value.
    uint32_t size;   // 0 if unknown.
    SymbolKind kind;
    bool is_firmware;
} Symbol;

typedef struct SourceFile {
    const char *name; // As the toolchain wrote it.
    const char *path; // Absolute. Where it was found, or else the best guess.
    bool found;
} SourceFile;

// A run of bytes that one source line made. A line has several if it is in a macro or in C.
// Runs in one bank never overlap. A line whose bytes count as another's, such as one that invokes a
// macro, has size 0 and comes just before that other.
typedef struct SourceLine {
    Address address;
    uint32_t size;
    uint32_t file; // An index for debug_info_file().
    uint32_t line;
    bool is_code;
} SourceLine;

typedef struct DebugInfoRequest {
    const Machine *machine;   // Freshly loaded: gives banks, firmware symbols and bytes to compare.
    const char *program_path; // Files with its stem are found beside it. May be NULL.
    const char *rom_path;     // Likewise.
    const char *const *symbol_paths;
    size_t symbol_path_count;
    const char *const *source_folders;
    size_t source_folder_count;
    const char *root; // No file outside it is read. NULL allows all.
} DebugInfoRequest;

// Fails only if a file that the user named cannot be used at all. Lesser trouble is appended to
// `warnings`, a line each.
DebugInfo *debug_info_load(const DebugInfoRequest *request, Buffer *warnings, Error *error);
void debug_info_free(DebugInfo *info);

// Both arrays are ordered by address, and so by bank first.
const Symbol *debug_info_symbols(const DebugInfo *info, size_t *count);
const SourceLine *debug_info_lines(const DebugInfo *info, size_t *count);
size_t debug_info_file_count(const DebugInfo *info);
const SourceFile *debug_info_file(const DebugInfo *info, size_t index);

// Each of these gives NULL if there is none.

// An exact match if there is one, and otherwise one that ignores case.
const Symbol *debug_info_find_symbol(const DebugInfo *info, const char *name);

// The nearest routine, label or data at or before the address, if the address is within its extent.
const Symbol *debug_info_symbol_at(const DebugInfo *info, Address address);
const Symbol *debug_info_routine_at(const DebugInfo *info, Address address);
const SourceLine *debug_info_line_at(const DebugInfo *info, Address address);

// Finds a file by its path, or by a tail of its path that only one file has.
bool debug_info_find_file(const DebugInfo *info, const char *path, size_t *index);

// Where a breakpoint on `*line` goes: one address for each expansion. A line with no code moves
// `*line` on to the next that has some. Returns how many there are, which may exceed `capacity`.
size_t debug_info_line_addresses(const DebugInfo *info, size_t file, uint32_t *line,
                                 Address *addresses, size_t capacity);
