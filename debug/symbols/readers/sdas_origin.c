#include "debug/symbols/readers/sdas_origin.h"

#include <stdlib.h>
#include <string.h>

#include "debug/symbols/source_finder.h"
#include "debug/symbols/text_file.h"

enum { MAX_DEPTH = 64 };

typedef enum FrameKind { FRAME_FILE, FRAME_MACRO, FRAME_REPEAT, FRAME_UNLISTED_MACRO } FrameKind;

typedef struct Frame {
    FrameKind kind;
    uint32_t last;     // The number of its latest row.
    size_t line_count; // 0 if it is not known.
    size_t row;        // The row that defines a macro, or else that calls an unlisted one.
    Word name;         // The rest is for a file.
    uint32_t file, included_by;
    uint32_t *fingerprints;
} Frame;

typedef struct Tracer {
    Builder *builder;
    SdasRow *rows;
    size_t row_count;
    bool with_sources;
    Frame frames[MAX_DEPTH];
    size_t depth;
    NameTable macros;     // The row of each one's `.macro`.
    size_t defined_at;    // The row that opened the definition being listed.
    unsigned open_blocks; // In that definition.
    unsigned false_depth; // Conditions open since one was false, itself included.
} Tracer;

static bool opens_block(const SdasRow *row) {
    return word_is(row->operation, ".macro") || word_is(row->operation, ".rept") ||
           word_is(row->operation, ".irp") || word_is(row->operation, ".irpc");
}

static void push(Tracer *tracer, Frame frame) {
    if (tracer->depth < MAX_DEPTH)
        tracer->frames[tracer->depth++] = frame;
    else
        free(frame.fingerprints);
}

static void pop_to(Tracer *tracer, size_t depth) {
    while (tracer->depth > depth)
        free(tracer->frames[--tracer->depth].fingerprints);
}

static Frame open_file(const Tracer *tracer, Word name, uint32_t included_by) {
    Frame frame = {.name = name, .file = NO_INDEX, .included_by = included_by};
    Buffer text = {0};
    if (tracer->with_sources &&
        builder_source_text(tracer->builder, name.text, name.length, &text)) {
        size_t capacity = 0;
        char *rest = (char *)text.bytes;
        for (const char *line; text.size > 0 && (line = text_file_next_line(&rest)) &&
                               builder_reserve(tracer->builder, &frame.fingerprints, &capacity,
                                               frame.line_count + 1, sizeof(uint32_t));)
            frame.fingerprints[frame.line_count++] = source_fingerprint(line);
    }
    buffer_free(&text);
    return frame;
}

static bool file_has_row(const Frame *frame, const SdasRow *row) {
    return frame->fingerprints && row->number > 0 && row->number <= frame->line_count &&
           frame->fingerprints[row->number - 1] == source_fingerprint(row->text);
}

// Of the files with the listing's stem, the source is the one that has most of its lines.
static void open_main_file(Tracer *tracer, Buffer *name) {
    static const char *const extensions[] = {".s", ".asm", ".z80", ".a80", ".as", ".src"};
    Word stem = word_stem(builder_reading_path(tracer->builder));
    size_t best_score = 0;
    for (size_t i = 0; i < COUNT_OF(extensions) && best_score <= tracer->row_count / 2 + 1; i++) {
        Buffer candidate = {0};
        buffer_printf(&candidate, "%.*s%s", (int)stem.length, stem.text, extensions[i]);
        Frame frame = open_file(tracer, (Word){buffer_text(&candidate), candidate.size}, NO_INDEX);
        size_t score = frame.line_count > 0;
        for (size_t row = 0; frame.line_count > 0 && row < tracer->row_count; row++)
            score += file_has_row(&frame, &tracer->rows[row]);
        if (i == 0 || score > best_score) {
            best_score = score;
            pop_to(tracer, 0);
            push(tracer, frame);
            buffer_free(name);
            *name = candidate;
        } else {
            free(frame.fingerprints);
            buffer_free(&candidate);
        }
    }
}

// Arguments change a macro's text, so a row that is not the very next must share its operation.
static bool surely_has(const Tracer *tracer, const Frame *frame, const SdasRow *row) {
    if (frame->kind == FRAME_FILE)
        return row->number > frame->last && file_has_row(frame, row);
    if (row->number > frame->line_count)
        return false;
    if (row->number <= frame->last)
        return frame->kind == FRAME_REPEAT;
    Word operation = tracer->rows[frame->row + row->number].operation;
    return row->number == frame->last + 1 ||
           (operation.length == row->operation.length &&
            memcmp(operation.text, row->operation.text, operation.length) == 0);
}

static size_t choose_depth(const Tracer *tracer, const SdasRow *row) {
    for (size_t depth = tracer->depth; depth > 0; depth--)
        if (surely_has(tracer, &tracer->frames[depth - 1], row))
            return depth;
    size_t nearest = tracer->depth;
    uint32_t least_gap = UINT32_MAX;
    for (size_t depth = tracer->depth; depth > 0; depth--) {
        const Frame *frame = &tracer->frames[depth - 1];
        bool has_ended = (frame->kind == FRAME_MACRO || frame->kind == FRAME_REPEAT ||
                          (depth > 1 && frame->line_count > 0)) &&
                         row->number > frame->line_count;
        if (!has_ended && row->number > frame->last && row->number - frame->last < least_gap) {
            least_gap = row->number - frame->last;
            nearest = depth;
        }
    }
    return nearest;
}

static void locate(Tracer *tracer, SdasRow *row) {
    pop_to(tracer, choose_depth(tracer, row));
    Frame *frame = &tracer->frames[tracer->depth - 1];
    frame->last = row->number;
    if (frame->kind != FRAME_FILE) {
        const SdasRow *origin = &tracer->rows[frame->row + MIN(row->number, frame->line_count)];
        row->file = origin->file;
        row->line = origin->line;
    } else if (tracer->with_sources) {
        if (frame->file == NO_INDEX)
            frame->file = builder_add_file(tracer->builder, frame->name.text, frame->name.length,
                                           frame->included_by);
        row->file = frame->file;
        row->line = row->number;
        builder_add_source_text(tracer->builder, row->file, row->line, row->text);
    }
}

// Counts the rows between a block's first row and its `.endm`, none of them after `limit`.
static size_t body_length(const Tracer *tracer, size_t first, size_t limit) {
    size_t end = first + 1;
    for (unsigned open = 1; end < limit; end++) {
        open += opens_block(&tracer->rows[end]);
        if (word_is(tracer->rows[end].operation, ".endm") && --open == 0)
            break;
    }
    return end - first - 1;
}

static void follow_definition(Tracer *tracer, size_t index) {
    const SdasRow *row = &tracer->rows[index];
    tracer->open_blocks += opens_block(row);
    if (!word_is(row->operation, ".endm") || --tracer->open_blocks > 0)
        return;
    const SdasRow *first = &tracer->rows[tracer->defined_at];
    if (!word_is(first->operation, ".macro")) {
        push(tracer, (Frame){.kind = FRAME_REPEAT,
                             .row = tracer->defined_at,
                             .line_count = index - tracer->defined_at - 1});
        return;
    }
    const char *operands = first->operands;
    Word name = sdas_next_name(&operands);
    uint32_t *slot = name_table_at(&tracer->macros, name.text, name.length);
    if (slot)
        *slot = (uint32_t)tracer->defined_at;
    else
        builder_out_of_memory(tracer->builder);
}

// True if the row is a condition's own, or is skipped by one.
static bool follow_condition(Tracer *tracer, const SdasRow *row) {
    Word operation = row->operation;
    size_t prefix = strlen(".if");
    bool is_if = operation.length >= prefix && word_is((Word){operation.text, prefix}, ".if") &&
                 !word_is(operation, ".ift") && !word_is(operation, ".iff") &&
                 !word_is(operation, ".iftf");
    // Only a row that was assembled has an address.
    if (row->has_address)
        tracer->false_depth = 0;
    if (is_if)
        tracer->false_depth += tracer->false_depth > 0 || (row->has_value && row->value == 0);
    else if (word_is(operation, ".else") && tracer->false_depth <= 1)
        tracer->false_depth = !tracer->false_depth;
    else if (word_is(operation, ".endif") && tracer->false_depth > 0)
        tracer->false_depth--;
    return is_if || tracer->false_depth > 0;
}

static void follow_statement(Tracer *tracer, size_t index) {
    SdasRow *row = &tracer->rows[index];
    uint32_t macro = name_table_get(&tracer->macros, row->operation.text, row->operation.length);
    if (opens_block(row)) {
        tracer->defined_at = index;
        tracer->open_blocks = 1;
    } else if (word_is(row->operation, ".include") && *row->operands) {
        const char *name = row->operands + 1;
        const char *end = strchr(name, *row->operands);
        if (end)
            push(tracer, open_file(tracer, (Word){name, (size_t)(end - name)}, row->file));
    } else if (word_is(row->operation, ".mexit") && tracer->depth > 1) {
        pop_to(tracer, tracer->depth - 1);
    } else if (row->byte_count == 0 && macro != NO_INDEX) {
        row->expands = true;
        push(tracer, (Frame){.kind = FRAME_MACRO,
                             .row = macro,
                             .line_count = body_length(tracer, macro, index)});
    } else if (row->byte_count == 0 && row->has_address && row->operation.length > 0 &&
               *row->operation.text != '.') {
        row->expands = true;
        push(tracer, (Frame){.kind = FRAME_UNLISTED_MACRO, .row = index});
    }
}

void sdas_trace_origins(Builder *builder, SdasRow *rows, size_t count, bool with_sources) {
    Tracer tracer = {
        .builder = builder, .rows = rows, .row_count = count, .with_sources = with_sources};
    Buffer name = {0};
    open_main_file(&tracer, &name);
    for (size_t i = 0; i < count; i++) {
        if (rows[i].number == 0) {
            rows[i].is_assembled = word_is(rows[i].operation, ".area");
            continue;
        }
        locate(&tracer, &rows[i]);
        // Bytes show that a definition has ended, even if its `.endm` was damaged or not listed.
        if (rows[i].byte_count > 0)
            tracer.open_blocks = 0;
        if (tracer.open_blocks > 0) {
            follow_definition(&tracer, i);
        } else if (!follow_condition(&tracer, &rows[i])) {
            rows[i].is_assembled = true;
            follow_statement(&tracer, i);
        }
    }
    pop_to(&tracer, 0);
    name_table_free(&tracer.macros);
    buffer_free(&name);
}
