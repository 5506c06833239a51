#include "debug/symbols/readers/gnu_listing_origin.h"

#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "debug/symbols/source_finder.h"
#include "debug/symbols/text_file.h"

// GNU as allows macros 100 deep.
enum { MAX_INCLUDE_DEPTH = 64, MAX_EXPANSION_DEPTH = 128, REMEMBERED_BLOCKS = 16 };

typedef struct OpenFile {
    uint32_t number;
    Word name;
    uint32_t last_line;
    // The source is read only if a row's number leaves its file in doubt.
    bool was_sought;
    Buffer text;
    char *rest;
    const char *line;
    uint32_t lines_read;
} OpenFile;

// A line of a macro's or a loop's body, or one that opens or closes it.
typedef struct BodyLine {
    GnuLine at;
    Word word;
    GnuOperation operation;
    uint32_t partner; // The other end of the block.
} BodyLine;

typedef struct Level {
    uint32_t opener; // NO_INDEX if the body is not known, or the place in it is lost.
    uint32_t next;
    // The last row at this depth, which opens any deeper one.
    uint32_t matched;
    Word word;
    GnuLine at;
    // Where the body goes on after each of the latest inner blocks.
    struct {
        uint32_t opener, next;
    } after[REMEMBERED_BLOCKS];
    unsigned blocks;
} Level;

struct GnuOrigins {
    Builder *builder;
    OpenFile files[MAX_INCLUDE_DEPTH];
    size_t file_count;
    Word included; // What the last row includes.
    BodyLine *body;
    size_t body_count, body_capacity;
    uint32_t innermost; // The block being recorded. Until it ends, its partner is the one outside.
    NameTable macros;
    Level levels[MAX_EXPANSION_DEPTH];
    uint32_t depth;
    bool skipped, in_body;
};

static void open_file(GnuOrigins *origins, Word name) {
    size_t count = origins->file_count++;
    uint32_t parent = count > 0 ? origins->files[count - 1].number : NO_INDEX;
    origins->files[count] = (OpenFile){
        .number = builder_add_file(origins->builder, name.text, name.length, parent), .name = name};
}

GnuOrigins *gnu_origins_create(Builder *builder, Word source) {
    GnuOrigins *origins = calloc(1, sizeof *origins);
    if (!origins)
        return NULL;
    origins->builder = builder;
    origins->innermost = origins->levels[0].matched = NO_INDEX;
    origins->macros.ignore_case = true;
    open_file(origins, source);
    return origins;
}

void gnu_origins_free(GnuOrigins *origins) {
    for (size_t i = 0; i < origins->file_count; i++)
        buffer_free(&origins->files[i].text);
    name_table_free(&origins->macros);
    free(origins->body);
    free(origins);
}

typedef enum Evidence { SOURCE_DIFFERS, SOURCE_MISSING, SOURCE_AGREES } Evidence;

static Evidence compare_source(Builder *builder, OpenFile *file, const GnuRow *row) {
    if (!file->was_sought &&
        builder_source_text(builder, file->name.text, file->name.length, &file->text))
        file->rest = (char *)file->text.bytes;
    file->was_sought = true;
    if (file->text.size == 0)
        return SOURCE_MISSING;
    while (file->lines_read < row->line && (file->lines_read == 0 || file->line)) {
        file->line = text_file_next_line(&file->rest);
        file->lines_read++;
    }
    if (!file->line || file->lines_read != row->line)
        return SOURCE_DIFFERS;
    bool agrees = row->is_cut ? strncmp(file->line, row->text, strlen(row->text) / 2) == 0
                              : source_fingerprint(file->line) == source_fingerprint(row->text);
    return agrees ? SOURCE_AGREES : SOURCE_DIFFERS;
}

// Of the open files that the row may belong to, the innermost with the best evidence.
static size_t choose_file(GnuOrigins *origins, const GnuRow *row) {
    size_t best = origins->file_count - 1;
    int best_score = -1;
    for (size_t i = origins->file_count; origins->file_count > 1 && i-- > 0;) {
        OpenFile *file = &origins->files[i];
        bool is_next = row->line == file->last_line + 1;
        if (row->line <= file->last_line || (!is_next && best_score > 0))
            continue;
        // Looking far ahead in an outer file would lose the place in it.
        Evidence evidence = is_next || i == origins->file_count - 1
                                ? compare_source(origins->builder, file, row)
                                : SOURCE_MISSING;
        int score = (int)evidence * 2 + is_next;
        if (score > best_score) {
            best = i;
            best_score = score;
        }
        if (evidence == SOURCE_AGREES && is_next)
            break;
    }
    return best;
}

static GnuLine follow_file(GnuOrigins *origins, const GnuRow *row) {
    if (origins->included.length > 0 && row->line == 1 && origins->file_count < MAX_INCLUDE_DEPTH)
        open_file(origins, origins->included);
    else
        for (size_t keep = choose_file(origins, row) + 1; origins->file_count > keep;)
            buffer_free(&origins->files[--origins->file_count].text);
    OpenFile *file = &origins->files[origins->file_count - 1];
    origins->skipped = row->line != file->last_line + 1;
    // A row that repeats a number has no text of its own.
    if (!row->is_cut && row->line > file->last_line)
        builder_add_source_text(origins->builder, file->number, row->line, row->text);
    file->last_line = row->line;
    return (GnuLine){file->number, row->line};
}

static bool opens_block(GnuOperation operation) {
    return operation == GNU_MACRO || operation == GNU_LOOP;
}

static uint32_t record(GnuOrigins *origins, const GnuRow *row, GnuLine at) {
    if (row->operation == GNU_NOTHING ||
        (origins->innermost == NO_INDEX && !opens_block(row->operation)) ||
        !builder_reserve(origins->builder, &origins->body, &origins->body_capacity,
                         origins->body_count + 1, sizeof(BodyLine)))
        return NO_INDEX;
    uint32_t index = (uint32_t)origins->body_count++;
    origins->body[index] = (BodyLine){at, row->word, row->operation, origins->innermost};
    if (opens_block(row->operation)) {
        origins->innermost = index;
    } else if (row->operation == GNU_END_BLOCK) {
        BodyLine *opener = &origins->body[origins->innermost];
        origins->innermost = opener->partner;
        opener->partner = index;
    }
    return index;
}

static void define_macro(GnuOrigins *origins, const GnuRow *row, uint32_t opener) {
    const char *operands = row->operands;
    Word name = row->label.length > 0 ? row->label : word_take(&operands);
    uint32_t *slot = name_table_at(&origins->macros, name.text, name.length);
    if (slot)
        *slot = opener;
    else
        builder_out_of_memory(origins->builder);
}

static void begin_expansion(GnuOrigins *origins) {
    Level *outer = &origins->levels[origins->depth];
    uint32_t opener = name_table_get(&origins->macros, outer->word.text, outer->word.length);
    const BodyLine *line = outer->matched == NO_INDEX ? NULL : &origins->body[outer->matched];
    if (line && line->operation == GNU_END_BLOCK) {
        opener = line->partner;
    } else if (line && line->operation == GNU_LOOP) { // An inner loop's body is not listed.
        opener = outer->matched;
    }
    bool has_ended = origins->body && opener != NO_INDEX &&
                     origins->body[opener].partner != NO_INDEX &&
                     origins->body[opener].partner > opener;
    origins->levels[++origins->depth] = (Level){.opener = has_ended ? opener : NO_INDEX,
                                                .next = opener + 1,
                                                .matched = NO_INDEX,
                                                .word = {"", 0},
                                                .at = outer->at};
}

// With -ac, the rows of a false branch are left out.
static uint32_t skip_branch(const BodyLine *body, uint32_t index, uint32_t end) {
    for (unsigned nested = 0; index < end; index++) {
        GnuOperation operation = body[index].operation;
        if (nested == 0 && (operation == GNU_ELSE || operation == GNU_ENDIF))
            break;
        nested += operation == GNU_IF;
        nested -= operation == GNU_ENDIF;
    }
    return index;
}

static bool may_become(const BodyLine *line, const GnuRow *row) {
    return word_equals(line->word, row->word) || memchr(line->word.text, '\\', line->word.length);
}

static uint32_t match_in_body(const GnuOrigins *origins, Level *level, const GnuRow *row) {
    if (level->opener == NO_INDEX || row->operation == GNU_NOTHING)
        return NO_INDEX;
    const BodyLine *body = origins->body;
    uint32_t end = body[level->opener].partner;
    uint32_t index = level->next;
    if (index >= end && body[level->opener].operation == GNU_LOOP)
        index = level->opener + 1;
    if (row->operation == GNU_ELSE || row->operation == GNU_ENDIF)
        index = skip_branch(body, index, end);
    if (index >= end || !may_become(&body[index], row))
        return level->opener = NO_INDEX;
    level->next = (opens_block(body[index].operation) ? body[index].partner : index) + 1;
    return index;
}

// An inner block's own lines are listed only in a false branch. They make no bytes, but they upset
// the place in the body, so the block's end restores it.
static void pass_inner_block(Level *level, const GnuRow *row) {
    if (opens_block(row->operation)) {
        unsigned slot = level->blocks++ % REMEMBERED_BLOCKS;
        level->after[slot].opener = level->opener;
        level->after[slot].next = level->next;
    } else if (row->operation == GNU_END_BLOCK && level->blocks > 0) {
        unsigned slot = --level->blocks % REMEMBERED_BLOCKS;
        level->opener = level->after[slot].opener;
        level->next = level->after[slot].next;
    }
}

GnuLine gnu_origins_follow(GnuOrigins *origins, const GnuRow *row) {
    uint32_t depth = MIN(row->depth, MAX_EXPANSION_DEPTH - 1);
    while (origins->depth < depth)
        begin_expansion(origins);
    origins->depth = depth;
    origins->skipped = false;
    Level *level = &origins->levels[depth];
    uint32_t matched;
    if (depth == 0) {
        level->at = follow_file(origins, row);
        origins->in_body = origins->innermost != NO_INDEX;
        matched = record(origins, row, level->at);
    } else {
        origins->in_body = false;
        matched = match_in_body(origins, level, row);
        pass_inner_block(level, row);
        level->at = matched == NO_INDEX ? level[-1].at : origins->body[matched].at;
    }
    if (row->operation != GNU_NOTHING) {
        level->matched = matched;
        level->word = row->word;
    }
    if (row->operation == GNU_MACRO && !origins->in_body)
        define_macro(origins, row, matched);
    bool includes = row->operation == GNU_INCLUDE && !origins->in_body;
    origins->included = includes ? word_file_name(row->operands) : (Word){0};
    return level->at;
}

bool gnu_origins_in_body(const GnuOrigins *origins) {
    return origins->in_body;
}

bool gnu_origins_skipped(const GnuOrigins *origins) {
    return origins->skipped;
}
