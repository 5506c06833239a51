#include "debug/symbols/model.h"

#include <stdlib.h>
#include <string.h>

enum { STRING_BLOCK_SIZE = 16384 };

struct StringBlock {
    StringBlock *next;
    size_t used;
    _Alignas(max_align_t) char text[];
};

static void *take(DebugInfo *info, size_t size, size_t alignment) {
    StringBlock *block = info->strings;
    size_t start = block ? (block->used + alignment - 1) & ~(alignment - 1) : 0;
    if (!block || start + size > STRING_BLOCK_SIZE) {
        block = calloc(1, sizeof *block + MAX(size, STRING_BLOCK_SIZE));
        if (!block)
            return NULL;
        block->next = info->strings;
        info->strings = block;
        start = 0;
    }
    block->used = start + size;
    return block->text + start;
}

void *model_allocate(DebugInfo *info, size_t size) {
    return take(info, size, _Alignof(max_align_t));
}

const char *model_keep_string(DebugInfo *info, const char *text, size_t length) {
    char *copy = take(info, length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

void sort_array(void *items, size_t count, size_t size,
                int (*compare)(const void *, const void *)) {
    const char *bytes = items;
    for (size_t i = 1; i < count; i++) {
        if (compare(bytes + (i - 1) * size, bytes + i * size) > 0) {
            qsort(items, count, size, compare);
            return;
        }
    }
}

// Of several that start at one address, only the first is kept.
static void add_extent(Extents *extents, Address address, uint32_t size, size_t index) {
    if (extents->count == 0 || extents->items[extents->count - 1].address != address)
        extents->items[extents->count++] = (Extent){address, MAX(size, 1), (uint32_t)index};
}

// The program's names come before the firmware's, and places before constants.
static int name_rank(const Symbol *symbol) {
    return symbol->is_firmware ? SYMBOL_CONSTANT + 1 : (int)symbol->kind;
}

static bool index_name(const DebugInfo *info, NameTable *table, size_t index) {
    const Symbol *symbol = &info->symbols[index];
    uint32_t *best = name_table_at(table, symbol->name, strlen(symbol->name));
    if (best && (*best == NO_INDEX || name_rank(symbol) < name_rank(&info->symbols[*best])))
        *best = (uint32_t)index;
    return best != NULL;
}

static bool index_symbols(DebugInfo *info) {
    info->folded_names.ignore_case = true;
    info->symbol_extents.items = calloc(info->symbol_count + 1, sizeof(Extent));
    info->routine_extents.items = calloc(info->symbol_count + 1, sizeof(Extent));
    if (!info->symbol_extents.items || !info->routine_extents.items)
        return false;
    for (size_t i = 0; i < info->symbol_count; i++) {
        const Symbol *symbol = &info->symbols[i];
        if (!index_name(info, &info->exact_names, i) || !index_name(info, &info->folded_names, i))
            return false;
        if (symbol->kind != SYMBOL_CONSTANT)
            add_extent(&info->symbol_extents, symbol->address, symbol->size, i);
        if (symbol->kind == SYMBOL_ROUTINE)
            add_extent(&info->routine_extents, symbol->address, symbol->size, i);
    }
    return true;
}

static int compare_by_source(const void *left, const void *right) {
    const SourceLine *a = left;
    const SourceLine *b = right;
    if (a->file != b->file)
        return compare_numbers(a->file, b->file);
    return a->line != b->line ? compare_numbers(a->line, b->line)
                              : compare_numbers(a->address, b->address);
}

static bool index_lines(DebugInfo *info) {
    info->line_extents.items = calloc(info->line_count + 1, sizeof(Extent));
    info->code_lines = calloc(info->line_count + 1, sizeof(SourceLine));
    if (!info->line_extents.items || !info->code_lines)
        return false;
    for (size_t i = 0; i < info->line_count; i++) {
        const SourceLine *line = &info->lines[i];
        if (line->size > 0)
            add_extent(&info->line_extents, line->address, line->size, i);
        if (line->is_code)
            info->code_lines[info->code_line_count++] = *line;
    }
    sort_array(info->code_lines, info->code_line_count, sizeof(SourceLine), compare_by_source);
    return true;
}

bool model_index(DebugInfo *info) {
    return index_symbols(info) && index_lines(info);
}

void debug_info_free(DebugInfo *info) {
    if (!info)
        return;
    while (info->strings) {
        StringBlock *block = info->strings;
        info->strings = block->next;
        free(block);
    }
    name_table_free(&info->exact_names);
    name_table_free(&info->folded_names);
    free(info->symbol_extents.items);
    free(info->routine_extents.items);
    free(info->line_extents.items);
    free(info->code_lines);
    free(info->symbols);
    free(info->lines);
    free(info->files);
    free(info);
}
