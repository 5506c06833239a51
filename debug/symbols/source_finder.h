// Finds the source file that a toolchain named, wherever the build was made.
//
// The name is tried in each likely folder, then with its leading folders dropped one by one.
// Backslashes count as slashes, and case is ignored where it must be. Of several files that fit,
// the one whose text best agrees with the listing wins.
#pragma once

#include "debug/symbols/debug_info.h"

enum { UNKNOWN_LINE = 0 };

typedef struct SourceQuery {
    const char *name;
    const char *named_in;    // The path of the file that gave the name.
    const char *included_by; // The path of the source that includes it, or NULL.
    // The source_fingerprint() of each line from line 1, or UNKNOWN_LINE.
    const uint32_t *fingerprints;
    size_t fingerprint_count;
} SourceQuery;

typedef struct SourceMatch {
    Buffer path; // Absolute, with links resolved. A guess if the file was not found.
    bool found;
    uint32_t first_changed_line; // 0 if the file agrees with the fingerprints.
} SourceMatch;

// A digest of a line that ignores its spacing and its encoding. Never UNKNOWN_LINE.
uint32_t source_fingerprint(const char *line);

// The caller frees the match's path, which has `failed` set if there was no memory.
SourceMatch source_find(const DebugInfoRequest *request, const SourceQuery *query);
