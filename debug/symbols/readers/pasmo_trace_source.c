#include "debug/symbols/readers/pasmo_trace_source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "debug/symbols/text_file.h"

// These bound the work that a file which includes itself can ask for.
enum { MAX_INCLUDE_DEPTH = 32, MAX_FILES = 4096, MAX_STATEMENTS = 1 << 22 };

typedef struct OpenFile {
    char *rest;
    uint32_t file, line;
} OpenFile;

typedef struct Loader {
    Builder *builder;
    PasmoSource *source;
    OpenFile files[MAX_INCLUDE_DEPTH];
    size_t depth;
    uint32_t *open; // The blocks and branches that have not ended yet.
    size_t open_count, open_capacity;
    size_t open_blocks;
} Loader;

static bool open_file(Loader *loader, Word name, uint32_t included_by) {
    PasmoSource *source = loader->source;
    PasmoFile file = {name, included_by, {0}, NO_INDEX};
    if (loader->depth == MAX_INCLUDE_DEPTH || source->file_count == MAX_FILES ||
        !builder_reserve(loader->builder, &source->files, &source->file_capacity,
                         source->file_count + 1, sizeof file) ||
        !builder_source_text(loader->builder, name.text, name.length, &file.text)) {
        buffer_free(&file.text);
        return false;
    }
    if (file.text.size > 0)
        loader->files[loader->depth++] =
            (OpenFile){(char *)file.text.bytes, (uint32_t)source->file_count, 0};
    source->files[source->file_count++] = file;
    return true;
}

static bool is_data(Word word) {
    return word_in(word, " db defb defm dw defw ds defs ");
}

static bool is_silent(Word word) {
    return word_in(word, " org defl include local proc endp public .shift .warning .error ");
}

static bool is_operation(const Loader *loader, Word word) {
    return word_is_mnemonic(word) || is_data(word) || is_silent(word) ||
           pasmo_directive(word) != PASMO_OTHER ||
           name_table_get(&loader->source->macros, word.text, word.length) != NO_INDEX;
}

static bool is_parameter(const Loader *loader, Word word) {
    if (loader->open_blocks == 0 || word.length == 0)
        return false;
    if (memchr(word.text, '#', word.length))
        return true;
    for (size_t i = 0; i < loader->open_count; i++) {
        const PasmoStatement *block = &loader->source->statements[loader->open[i]];
        const char *at =
            block->kind == PASMO_MACRO || block->kind == PASMO_IRP ? block->operands : "";
        for (Word name; (name = word_take_operand(&at)).length > 0;)
            if (word_equals(name, word))
                return true;
    }
    return false;
}

// Names that ## pastes together count as one.
static Word take_pasted(const char **at) {
    Word word = word_take(at);
    while (word.length > 0 && ((*at)[-1] == '#' || strncmp(skip_blanks(*at), "##", 2) == 0) &&
           word_take(at).length > 0)
        word.length = (size_t)(*at - word.text);
    return word;
}

// A label needs no colon and no particular column, so it is whatever is not an operation.
static void split(const Loader *loader, const char *at, PasmoStatement *statement) {
    Word first = take_pasted(&at);
    if (first.length > 0 && isdigit((uint8_t)*first.text)) // A line number.
        first = take_pasted(&at);
    const char *after = skip_blanks(at);
    bool has_colon = *after == ':';
    after += has_colon;
    Word second = take_pasted(&after);
    bool is_label = has_colon || word_in(second, " macro ");
    if (!is_label && !is_operation(loader, first))
        is_label = !is_parameter(loader, first) || is_operation(loader, second);
    statement->label = is_label ? first : (Word){0};
    statement->word = is_label ? second : first;
    statement->operands = is_label ? after : at;
    statement->is_parameter = is_parameter(loader, statement->word);
    statement->kind = pasmo_directive(statement->word);
    if (statement->kind == PASMO_OTHER && statement->word.length > 0 && !is_silent(statement->word))
        statement->kind = PASMO_BYTES;
    if (statement->kind == PASMO_MACRO && !is_label)
        statement->label = word_take(&statement->operands);
}

static void name_statement(Loader *loader, NameTable *table, Word name, uint32_t index) {
    uint32_t *slot = name_table_at(table, name.text, name.length);
    if (slot)
        *slot = *slot == NO_INDEX ? index : PASMO_NAMED_TWICE;
    else
        builder_out_of_memory(loader->builder);
}

static bool is_branch(PasmoKind kind) {
    return kind == PASMO_IF || kind == PASMO_ELSE;
}

// ENDM also ends every IF that is open in its block.
static void link_blocks(Loader *loader, uint32_t index) {
    PasmoStatement *statements = loader->source->statements;
    PasmoKind kind = statements[index].kind;
    while ((kind == PASMO_ENDM || kind == PASMO_ELSE || kind == PASMO_ENDIF) &&
           loader->open_count) {
        PasmoStatement *opener = &statements[loader->open[loader->open_count - 1]];
        if (kind != PASMO_ENDM && !is_branch(opener->kind))
            break;
        opener->end = index;
        loader->open_count--;
        loader->open_blocks -= !is_branch(opener->kind);
        if (kind != PASMO_ENDM || !is_branch(opener->kind))
            break;
    }
    bool is_block = kind == PASMO_MACRO || kind == PASMO_REPT || kind == PASMO_IRP;
    if ((is_block || is_branch(kind)) &&
        builder_reserve(loader->builder, &loader->open, &loader->open_capacity,
                        loader->open_count + 1, sizeof index)) {
        loader->open[loader->open_count++] = index;
        loader->open_blocks += is_block;
    }
}

static bool add_statement(Loader *loader, const char *text, uint32_t file, uint32_t line) {
    PasmoSource *source = loader->source;
    PasmoStatement statement = {
        .file = file, .line = line, .end = NO_INDEX, .is_in_block = loader->open_blocks > 0};
    split(loader, text, &statement);
    if (statement.label.length == 0 && statement.word.length == 0)
        return true;
    if (!builder_reserve(loader->builder, &source->statements, &source->capacity, source->count + 1,
                         sizeof statement))
        return false;
    uint32_t index = (uint32_t)source->count++;
    source->statements[index] = statement;
    if (statement.label.length > 0)
        name_statement(loader, statement.kind == PASMO_MACRO ? &source->macros : &source->labels,
                       statement.label, index);
    link_blocks(loader, index);
    if (word_in(statement.word, " include ")) {
        Word name = word_file_name(statement.operands);
        if (!open_file(loader, name, file) && source->missing.length == 0)
            source->missing = name;
    }
    return source->count < MAX_STATEMENTS;
}

bool pasmo_source_load(Builder *builder, const char *name, PasmoSource *source) {
    *source = (PasmoSource){0};
    Loader loader = {.builder = builder, .source = source};
    bool found = open_file(&loader, (Word){name, strlen(name)}, NO_INDEX);
    while (loader.depth > 0) {
        OpenFile *file = &loader.files[loader.depth - 1];
        const char *text = text_file_next_line(&file->rest);
        if (!text)
            loader.depth--;
        else if (!add_statement(&loader, text, file->file, ++file->line))
            break;
    }
    free(loader.open);
    return found;
}

void pasmo_source_free(PasmoSource *source) {
    for (size_t i = 0; i < source->file_count; i++)
        buffer_free(&source->files[i].text);
    free(source->files);
    free(source->statements);
    name_table_free(&source->labels);
    name_table_free(&source->macros);
    *source = (PasmoSource){0};
}
