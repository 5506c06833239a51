// The queries.
#include "debug/symbols/model.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const Symbol *debug_info_symbols(const DebugInfo *info, size_t *count) {
    *count = info->symbol_count;
    return info->symbols;
}

const SourceLine *debug_info_lines(const DebugInfo *info, size_t *count) {
    *count = info->line_count;
    return info->lines;
}

size_t debug_info_file_count(const DebugInfo *info) {
    return info->file_count;
}

const SourceFile *debug_info_file(const DebugInfo *info, size_t index) {
    return index < info->file_count ? &info->files[index] : NULL;
}

const Symbol *debug_info_find_symbol(const DebugInfo *info, const char *name) {
    uint32_t index = name_table_get(&info->exact_names, name, strlen(name));
    if (index == NO_INDEX)
        index = name_table_get(&info->folded_names, name, strlen(name));
    return index == NO_INDEX ? NULL : &info->symbols[index];
}

// How many extents start at or before the address.
static size_t count_up_to(const Extents *extents, Address address) {
    size_t low = 0;
    for (size_t high = extents->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (extents->items[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const Extent *find_in_bank(const Extents *extents, int bank, uint16_t offset) {
    Address address = address_in_bank(bank, offset);
    size_t count = count_up_to(extents, address);
    if (count == 0)
        return NULL;
    const Extent *extent = &extents->items[count - 1];
    bool covers = address_bank(extent->address) == bank && address - extent->address < extent->size;
    return covers ? extent : NULL;
}

static const Extent *find_extent(const Extents *extents, Address address) {
    uint16_t offset = address_offset(address);
    int bank = address_bank(address);
    const Extent *found = find_in_bank(extents, bank, offset);
    if (bank != NO_BANK)
        return found ? found : find_in_bank(extents, NO_BANK, offset);
    while (!found) {
        size_t next = count_up_to(extents, address_in_bank(bank, UINT16_MAX));
        if (next == extents->count)
            break;
        bank = address_bank(extents->items[next].address);
        found = find_in_bank(extents, bank, offset);
    }
    return found;
}

const Symbol *debug_info_routine_at(const DebugInfo *info, Address address) {
    const Extent *extent = find_extent(&info->routine_extents, address);
    return extent ? &info->symbols[extent->index] : NULL;
}

const Symbol *debug_info_symbol_at(const DebugInfo *info, Address address) {
    const Extent *extent = find_extent(&info->symbol_extents, address);
    // Code that follows a table in the middle of a routine still belongs to the routine.
    return extent ? &info->symbols[extent->index] : debug_info_routine_at(info, address);
}

const SourceLine *debug_info_line_at(const DebugInfo *info, Address address) {
    const Extent *extent = find_extent(&info->line_extents, address);
    return extent ? &info->lines[extent->index] : NULL;
}

static bool is_separator(char character) {
    return character == '/' || character == '\\';
}

// True if `tail` is the last whole parts of `path`, whichever way their slashes lean.
static bool path_ends_with(const char *path, const char *tail) {
    size_t at = strlen(path);
    for (size_t left = strlen(tail); left > 0; left--, at--) {
        if (at == 0 || (path[at - 1] != tail[left - 1] &&
                        !(is_separator(path[at - 1]) && is_separator(tail[left - 1]))))
            return false;
    }
    return at == 0 || is_separator(path[at - 1]);
}

typedef bool FileTest(const SourceFile *file, const char *path);

static bool has_path(const SourceFile *file, const char *path) {
    return strcmp(file->path, path) == 0;
}

static bool has_tail(const SourceFile *file, const char *path) {
    return path_ends_with(file->path, path) || path_ends_with(file->name, path);
}

// An editor may know where a file is when we do not.
static bool is_lost_at(const SourceFile *file, const char *path) {
    return !file->found && path_ends_with(path, file->name);
}

static bool find_only(const DebugInfo *info, FileTest *test, const char *path, size_t *index) {
    size_t matches = 0;
    size_t match = 0;
    for (size_t i = 0; i < info->file_count; i++) {
        if (test(&info->files[i], path)) {
            match = i;
            matches++;
        }
    }
    if (matches == 1)
        *index = match;
    return matches == 1;
}

bool debug_info_find_file(const DebugInfo *info, const char *path, size_t *index) {
    char real[PATH_MAX];
    while (path[0] == '.' && is_separator(path[1]))
        path += 2;
    return find_only(info, has_path, path, index) || find_only(info, has_tail, path, index) ||
           (strchr(path, '/') && realpath(path, real) && find_only(info, has_path, real, index)) ||
           find_only(info, is_lost_at, path, index);
}

size_t debug_info_line_addresses(const DebugInfo *info, size_t file, uint32_t *line,
                                 Address *addresses, size_t capacity) {
    const SourceLine *lines = info->code_lines;
    size_t first = 0;
    for (size_t high = info->code_line_count; first < high;) {
        size_t middle = first + (high - first) / 2;
        if (lines[middle].file < file || (lines[middle].file == file && lines[middle].line < *line))
            first = middle + 1;
        else
            high = middle;
    }
    size_t count = 0;
    for (size_t i = first; i < info->code_line_count; i++, count++) {
        if (lines[i].file != file || lines[i].line != lines[first].line)
            break;
        *line = lines[i].line;
        if (count < capacity)
            addresses[count] = lines[i].address;
    }
    return count;
}
