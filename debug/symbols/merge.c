// Makes one account of what several files say.
#include "debug/symbols/draft.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "debug/symbols/source_finder.h"

static void warn_about_source(Builder *builder, const DraftFile *draft, const SourceMatch *match) {
    if (builder->reading.path != draft->named_in)
        builder->reading.warning_count = 0;
    builder->reading.path = draft->named_in;
    if (!match->found)
        builder_warn(builder, 0,
                     "cannot find its source %.200s; give its folder with --source-dir%s",
                     draft->name, builder->request->root ? ", below the server's --root" : "");
    else if (match->first_changed_line)
        builder_warn(builder, 0, "is stale: %s differs from line %u on; build it again",
                     buffer_text(&match->path), (unsigned)match->first_changed_line);
}

static void merge_file(Builder *builder, size_t number, NameTable *paths) {
    DebugInfo *info = builder->info;
    DraftFile *draft = &builder->files[number];
    SourceQuery query = {draft->name, draft->named_in, NULL, draft->fingerprints,
                         draft->fingerprint_count};
    if (draft->included_by < number)
        query.included_by = info->files[builder->files[draft->included_by].final_index].path;
    SourceMatch match = source_find(builder->request, &query);
    const char *path = model_keep_string(info, buffer_text(&match.path), match.path.size);
    uint32_t *index = path && !match.path.failed ? name_table_at(paths, path, strlen(path)) : NULL;
    if (index && *index == NO_INDEX) {
        *index = (uint32_t)info->file_count++;
        info->files[*index] = (SourceFile){draft->name, path, match.found};
        warn_about_source(builder, draft, &match);
    }
    if (index)
        draft->final_index = *index;
    builder->failed |= !index;
    buffer_free(&match.path);
}

void merge_files(Builder *builder) {
    NameTable paths = {0};
    builder->info->files = calloc(builder->file_count + 1, sizeof(SourceFile));
    builder->failed |= !builder->info->files;
    builder->reading.warning_count = 0;
    for (size_t i = 0; i < builder->file_count && !builder->failed; i++)
        merge_file(builder, i, &paths);
    name_table_free(&paths);
}

static int compare_lines(const void *left, const void *right) {
    const SourceLine *a = &((const DraftLine *)left)->line;
    const SourceLine *b = &((const DraftLine *)right)->line;
    if (a->address != b->address)
        return compare_numbers(a->address, b->address);
    return a->file != b->file ? compare_numbers(a->file, b->file)
                              : compare_numbers(a->line, b->line);
}

static bool has_better_claim(const DraftLine *a, const DraftLine *b) {
    if ((a->line.size > 0) != (b->line.size > 0))
        return a->line.size > 0;
    return a->line.is_code != b->line.is_code ? a->line.is_code : a->order < b->order;
}

// Adds the lines that start at one address. `room` is the distance to the next such group.
static void merge_line_group(DebugInfo *info, const DraftLine *group, size_t count, uint32_t room) {
    const DraftLine *owner = group;
    for (size_t i = 1; i < count; i++)
        if (has_better_claim(&group[i], owner))
            owner = &group[i];
    for (size_t i = 0; i < count; i++) {
        if (!group[i].line.is_code || compare_lines(&group[i], owner) == 0 ||
            (i > 0 && compare_lines(&group[i], &group[i - 1]) == 0))
            continue;
        info->lines[info->line_count] = group[i].line;
        info->lines[info->line_count++].size = 0;
    }
    info->lines[info->line_count] = owner->line;
    info->lines[info->line_count++].size = MIN(owner->line.size, room);
}

void merge_lines(Builder *builder) {
    DraftLine *lines = builder->lines;
    size_t count = builder->line_count;
    builder->info->lines = calloc(count + 1, sizeof(SourceLine));
    if (!builder->info->lines) {
        builder->failed = true;
        return;
    }
    for (size_t i = 0; i < count; i++)
        lines[i].line.file = builder->files[lines[i].line.file].final_index;
    sort_array(lines, count, sizeof *lines, compare_lines);
    for (size_t first = 0, end = 0; first < count; first = end) {
        Address address = lines[first].line.address;
        while (end < count && lines[end].line.address == address)
            end++;
        merge_line_group(builder->info, lines + first, end - first,
                         end < count ? lines[end].line.address - address : UINT32_MAX);
    }
}

// Brings together the drafts that may be one symbol, the most definite first.
static int compare_namesakes(const void *left, const void *right) {
    const DraftSymbol *a = left;
    const DraftSymbol *b = right;
    int order = address_offset(a->symbol.address) - address_offset(b->symbol.address);
    if (order == 0)
        order = strcasecmp(a->symbol.name, b->symbol.name);
    if (order == 0)
        order = (int)a->role - (int)b->role;
    if (order == 0)
        order = b->has_page - a->has_page;
    if (order == 0)
        order = compare_numbers(a->symbol.address, b->symbol.address);
    return order ? order : compare_numbers(a->order, b->order);
}

static bool repeats(const DraftSymbol *draft, const DraftSymbol *kept) {
    if (address_offset(draft->symbol.address) != address_offset(kept->symbol.address))
        return false;
    // An equate repeats a firmware name in whichever case its author likes.
    if ((kept->symbol.is_firmware ? strcasecmp : strcmp)(draft->symbol.name, kept->symbol.name))
        return false;
    if (draft->role >= ROLE_CONSTANT || draft->symbol.address == kept->symbol.address)
        return true;
    return !draft->has_page && !draft->symbol.is_firmware && !kept->symbol.is_firmware;
}

static void drop_repeats(Builder *builder) {
    // A name recurs at one address once for each bank, so there are few to look back over.
    size_t reach = (size_t)builder->request->machine->type->bank_limit + 1;
    DraftSymbol *symbols = builder->symbols;
    size_t count = 0;
    size_t namesakes = 0;
    sort_array(symbols, builder->symbol_count, sizeof *symbols, compare_namesakes);
    for (size_t i = 0; i < builder->symbol_count; i++) {
        const Symbol *symbol = &symbols[i].symbol;
        if (namesakes > 0 &&
            (address_offset(symbol->address) != address_offset(symbols[count - 1].symbol.address) ||
             strcasecmp(symbol->name, symbols[count - 1].symbol.name) != 0))
            namesakes = 0;
        bool repeated = false;
        for (size_t back = 1; back <= MIN(namesakes, reach) && !repeated; back++)
            repeated = repeats(&symbols[i], &symbols[count - back]);
        if (!repeated) {
            symbols[count++] = symbols[i];
            namesakes++;
        }
    }
    builder->symbol_count = count;
}

// A bare value that a fuller file contradicts is left over from an older build.
static void drop_stale_values(Builder *builder) {
    DraftSymbol *symbols = builder->symbols;
    NameTable defined = {0};
    size_t count = 0;
    bool has_values = false;
    for (size_t i = 0; i < builder->symbol_count; i++)
        has_values |= symbols[i].role == ROLE_VALUE;
    for (size_t i = 0; has_values && i < builder->symbol_count; i++) {
        const Symbol *symbol = &symbols[i].symbol;
        if (symbols[i].role == ROLE_VALUE || symbol->is_firmware)
            continue;
        uint32_t *value = name_table_at(&defined, symbol->name, strlen(symbol->name));
        builder->failed |= !value;
        if (value)
            *value = address_offset(symbol->address);
    }
    const char *warned = NULL;
    for (size_t i = 0; i < builder->symbol_count; i++) {
        const Symbol *symbol = &symbols[i].symbol;
        uint32_t value = symbols[i].role == ROLE_VALUE
                             ? name_table_get(&defined, symbol->name, strlen(symbol->name))
                             : NO_INDEX;
        if (value == NO_INDEX) {
            symbols[count++] = symbols[i];
        } else if (warned != symbols[i].named_in) {
            builder->reading.path = warned = symbols[i].named_in;
            builder_warn(builder, 0, "is stale: it has %.80s at %04X, not %04X; build it again",
                         symbol->name, address_offset(symbol->address), (unsigned)value);
        }
    }
    builder->symbol_count = count;
    name_table_free(&defined);
}

void merge_symbols(Builder *builder) {
    builder->reading.warning_count = 0;
    drop_repeats(builder);
    drop_stale_values(builder);
}
