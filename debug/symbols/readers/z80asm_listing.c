// The --list file of z80asm.
//
// It has no line numbers and marks only the ends of includes and macros, so this retraces the
// assembler's steps: which branches it took, which rows opened a file or a macro, and where in the
// output it was writing.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "debug/symbols/output_layout.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/z80asm_labels.h"
#include "debug/symbols/readers/z80asm_row.h"
#include "debug/symbols/text_file.h"

enum { MAX_NESTING = 200 }; // The assembler's own limit.

static const char file_start[] = "# File ";
static const char file_end[] = "# End of file ";
static const char macro_end[] = "# End of macro ";

// A macro's body is a run of `body_lines`. It leaves out lines that have no command.
typedef struct Macro {
    uint32_t file;
    size_t first, count;
} Macro;

// A file or a macro that is being assembled.
typedef struct Frame {
    const char *name;
    size_t name_length;
    uint32_t file;
    uint32_t line;
    uint32_t macro; // NO_INDEX for a file.
    size_t rows;
    size_t first_label;
    bool has_code;
    bool has_ended; // By `end`. The rest is listed with no addresses.
    bool is_lost;   // Damage has spoilt the count of lines.
} Frame;

typedef struct Listing {
    Builder *builder;
    uint32_t row_number;
    Frame frames[MAX_NESTING];
    size_t depth;
    unsigned skipping; // How many `if`s deep, in a branch that was not taken.
    bool defining;     // The last macro is still being defined.
    uint32_t offset;
    bool is_open;       // The last span waits for the next address to give its size.
    int64_t known_size; // Its size, if it may be too large for addresses to show.
    Z80asmLabels labels;
    NameTable macro_names;
    Macro *macros;
    size_t macro_count, macro_capacity;
    uint32_t *body_lines;
    size_t body_line_count, body_line_capacity;
    Span *spans;
    LineFact *lines; // One for each span; a label's is empty data.
    size_t span_count, span_capacity, line_capacity;
} Listing;

static Frame *top(Listing *listing) {
    return &listing->frames[listing->depth - 1];
}

static void push(Listing *listing, const char *name, size_t length, uint32_t macro) {
    if (listing->depth == MAX_NESTING)
        return;
    uint32_t parent = listing->depth ? top(listing)->file : NO_INDEX;
    uint32_t file = macro == NO_INDEX ? builder_add_file(listing->builder, name, length, parent)
                                      : listing->macros[macro].file;
    listing->frames[listing->depth++] = (Frame){.name = name,
                                                .name_length = length,
                                                .file = file,
                                                .macro = macro,
                                                .first_label = listing->labels.count};
}

// Trailing spaces come and go with editors.
static size_t trimmed_length(const char *text) {
    size_t length = strlen(text);
    while (length > 0 && isblank((uint8_t)text[length - 1]))
        length--;
    return length;
}

static void pop(Listing *listing, const char *name) {
    size_t length = trimmed_length(name);
    size_t depth = listing->depth;
    while (depth > 0 && (listing->frames[depth - 1].name_length != length ||
                         memcmp(listing->frames[depth - 1].name, name, length) != 0))
        depth--;
    if (depth != listing->depth || depth == 0) {
        builder_warn(listing->builder, listing->row_number,
                     "\"%.60s\" ends here, out of turn, so some lines are left out; build it again",
                     name);
        if (listing->depth > 0)
            listing->frames[(depth > 1 ? depth - 1 : listing->depth) - 1].is_lost = true;
    }
    if (depth > 0) {
        listing->depth = depth - 1;
        z80asm_labels_end_scope(&listing->labels, listing->frames[depth - 1].first_label);
    }
}

static bool add_span(Listing *listing, uint16_t address, LineFact line) {
    size_t wanted = listing->span_count + 1;
    if (!builder_reserve(listing->builder, &listing->spans, &listing->span_capacity, wanted,
                         sizeof(Span)) ||
        !builder_reserve(listing->builder, &listing->lines, &listing->line_capacity, wanted,
                         sizeof(LineFact)))
        return false;
    listing->spans[listing->span_count] = (Span){.offset = listing->offset,
                                                 .size = (uint32_t)line.byte_count,
                                                 .location.address = address,
                                                 .is_code = line.kind == LINE_CODE};
    listing->lines[listing->span_count++] = line;
    return true;
}

static void close_span(Listing *listing, uint16_t next_address) {
    if (!listing->is_open)
        return;
    Span *span = &listing->spans[listing->span_count - 1];
    uint16_t distance = next_address - span->location.address;
    bool agrees = listing->known_size > 0 && (uint16_t)listing->known_size == distance;
    uint32_t size = agrees ? (uint32_t)listing->known_size : distance;
    if (!span->is_code) {
        span->size = size;
    } else if (size != span->size && !(listing->depth > 0 && top(listing)->is_lost)) {
        builder_warn(listing->builder, listing->row_number,
                     "found address %04X where %04X was due; build it again", next_address,
                     (uint16_t)(span->location.address + span->size));
    }
    listing->offset += size;
    listing->is_open = false;
}

static LineFact line_in(const Frame *frame, LineKind kind) {
    return (LineFact){
        .file = frame->is_lost ? NO_INDEX : frame->file, .line = frame->line, .kind = kind};
}

static void add_output(Listing *listing, const Z80asmRow *row, LineKind kind) {
    // The first instruction of an expansion is also where the lines that invoked it stop.
    for (size_t i = listing->depth - 1; kind == LINE_CODE && i > 0; i--) {
        Frame *frame = &listing->frames[i];
        if (frame->has_code)
            break;
        frame->has_code = true;
        if (frame->macro != NO_INDEX)
            add_span(listing, row->address, line_in(frame - 1, LINE_CODE));
    }
    LineFact line = line_in(top(listing), kind);
    line.bytes = row->bytes;
    line.byte_count = row->byte_count;
    line.listed_at = listing->row_number;
    listing->is_open = add_span(listing, row->address, line);
    listing->known_size = 0;
}

static void add_label(Listing *listing, const Z80asmRow *row) {
    const char *rest = text_skip_spaces(row->operands + (*row->operands == '$'));
    bool is_here = *row->operands == '$' && (*rest == '\0' || *rest == ';');
    if (row->command == COMMAND_EQU && !is_here)
        z80asm_labels_add(&listing->labels, row->label, row->label_length, row->address, NO_INDEX,
                          row->operands);
    else if (add_span(listing, row->address, (LineFact){.file = NO_INDEX, .kind = LINE_DATA}))
        z80asm_labels_add(&listing->labels, row->label, row->label_length, row->address,
                          (uint32_t)listing->span_count - 1, NULL);
}

static void begin_macro(Listing *listing, const Z80asmRow *row) {
    if (!row->label ||
        !builder_reserve(listing->builder, &listing->macros, &listing->macro_capacity,
                         listing->macro_count + 1, sizeof(Macro)))
        return;
    uint32_t *number = name_table_at(&listing->macro_names, row->label, row->label_length);
    if (!number) {
        builder_out_of_memory(listing->builder);
        return;
    }
    *number = (uint32_t)listing->macro_count++;
    listing->macros[*number] = (Macro){top(listing)->file, listing->body_line_count, 0};
    listing->defining = true;
}

static void add_to_macro(Listing *listing, const Z80asmRow *row) {
    if (row->command == COMMAND_NONE ||
        !builder_reserve(listing->builder, &listing->body_lines, &listing->body_line_capacity,
                         listing->body_line_count + 1, sizeof(uint32_t)))
        return;
    Macro *macro = &listing->macros[listing->macro_count - 1];
    listing->body_lines[listing->body_line_count++] = top(listing)->line;
    macro->count++;
    if (top(listing)->is_lost)
        macro->file = NO_INDEX;
    listing->defining = row->command != COMMAND_ENDM;
}

// The assembler takes the newest macro whose name starts the word, even if the word goes on.
static void invoke_macro(Listing *listing, const Z80asmRow *row) {
    uint32_t newest = NO_INDEX;
    size_t name_length = 0;
    for (size_t length = MIN(row->word_length, UINT8_MAX); length > 0; length--) {
        uint32_t macro = name_table_get(&listing->macro_names, row->word, length);
        if (macro != NO_INDEX && (newest == NO_INDEX || macro > newest)) {
            newest = macro;
            name_length = length;
        }
    }
    if (newest != NO_INDEX)
        push(listing, row->word, name_length, newest);
}

static bool evaluate(Listing *listing, const Z80asmRow *row, int32_t *value) {
    if (z80asm_labels_evaluate(&listing->labels, row->operands, row->address, value))
        return true;
    builder_warn(listing->builder, listing->row_number,
                 "cannot work out \"%.60s\", so what follows may be misplaced", row->word);
    return false;
}

static void assemble(Listing *listing, Z80asmRow *row) {
    int32_t value;
    uint64_t size;
    size_t length;
    const char *name;
    if (row->label && row->command != COMMAND_MACRO)
        add_label(listing, row);
    switch (row->command) {
    case COMMAND_OTHER:
        if (row->has_output)
            add_output(listing, row, LINE_CODE);
        else
            invoke_macro(listing, row);
        break;
    case COMMAND_DATA:
        z80asm_decode_strings(row);
        add_output(listing, row, LINE_DATA);
        break;
    case COMMAND_SPACE:
        add_output(listing, row, LINE_SPACE);
        if (z80asm_labels_evaluate(&listing->labels, row->operands, row->address, &value))
            listing->known_size = value;
        break;
    case COMMAND_INCBIN:
        add_output(listing, row, LINE_DATA);
        name = z80asm_quoted_name(row, &length);
        if (builder_file_size(listing->builder, name, length, &size))
            listing->known_size = (int64_t)size;
        break;
    case COMMAND_INCLUDE:
        name = z80asm_quoted_name(row, &length);
        push(listing, name, length, NO_INDEX);
        break;
    case COMMAND_IF:
        listing->skipping = evaluate(listing, row, &value) && value == 0;
        break;
    case COMMAND_ELSE:
        listing->skipping = 1;
        break;
    case COMMAND_MACRO:
        begin_macro(listing, row);
        break;
    case COMMAND_SEEK:
        if (evaluate(listing, row, &value))
            listing->offset = (uint32_t)value;
        break;
    case COMMAND_END:
        top(listing)->has_ended = true;
        break;
    default:
        break;
    }
}

static void skip(Listing *listing, const Z80asmRow *row) {
    if (row->command == COMMAND_IF)
        listing->skipping++;
    else if (row->command == COMMAND_ENDIF ||
             (row->command == COMMAND_ELSE && listing->skipping == 1))
        listing->skipping--;
}

static void count_line(Listing *listing, const Z80asmRow *row) {
    Frame *frame = top(listing);
    size_t index = frame->rows++;
    if (frame->macro == NO_INDEX) {
        frame->line++;
        if (!frame->is_lost)
            builder_add_source_text(listing->builder, frame->file, frame->line, row->source);
    } else if (index < listing->macros[frame->macro].count) {
        frame->line = listing->body_lines[listing->macros[frame->macro].first + index];
    } else {
        frame->is_lost = true;
    }
}

static void read_row(Listing *listing, Z80asmRow *row) {
    count_line(listing, row);
    // Bytes prove that the row was assembled, whatever we made of the rows before.
    if (row->has_output) {
        listing->skipping = 0;
        listing->defining = false;
    }
    if (listing->skipping)
        skip(listing, row);
    else if (listing->defining)
        add_to_macro(listing, row);
    else
        assemble(listing, row);
}

// What follows the marker, or NULL.
static const char *after(const char *text, const char *marker) {
    return strncmp(text, marker, strlen(marker)) == 0 ? text + strlen(marker) : NULL;
}

static void read_text(Listing *listing, char *text) {
    const char *name;
    Z80asmRow row;
    if ((name = after(text, file_end)) || (name = after(text, macro_end))) {
        pop(listing, name);
    } else if (listing->depth > 0 && top(listing)->has_ended) {
        return;
    } else if ((name = after(text, file_start))) {
        listing->depth = 0;
        push(listing, name, trimmed_length(name), NO_INDEX);
    } else if (z80asm_parse_row(text, &row)) {
        close_span(listing, row.address);
        if (listing->depth > 0) {
            // An editor that trims lines leaves only the address of an empty one.
            row.source = row.source ? row.source : "";
            read_row(listing, &row);
        }
    } else if (*text_skip_spaces(text)) {
        builder_warn(listing->builder, listing->row_number,
                     "\"%.60s\" is not a row of a listing, so the rest of its source file has "
                     "labels but no lines; build it again",
                     text);
        if (listing->depth > 0)
            top(listing)->is_lost = true;
    }
}

static void report(Listing *listing) {
    output_layout_resolve(listing->builder, listing->spans, listing->span_count);
    for (size_t i = 0; i < listing->span_count; i++) {
        const Span *span = &listing->spans[i];
        LineFact *line = &listing->lines[i];
        line->location = span->location;
        line->size = span->size;
        if (span->survival == SPAN_PATCHED)
            line->byte_count = 0;
        if (span->survival != SPAN_GONE && (span->size > 0 || span->is_code))
            builder_add_line(listing->builder, line);
    }
    for (size_t i = 0; i < listing->labels.count; i++) {
        if (!z80asm_labels_settle(&listing->labels, i))
            continue;
        const Z80asmLabel *label = &listing->labels.items[i];
        SymbolFact fact = {
            label->name, label->length, ROLE_CONSTANT, {(uint16_t)label->value, PAGE_NOT_GIVEN}, 0};
        if (label->span != NO_INDEX) {
            fact.role = label->name[0] == '.' ? ROLE_LOCAL_LABEL : ROLE_LABEL;
            fact.location = listing->spans[label->span].location;
        }
        builder_add_symbol(listing->builder, &fact);
    }
}

static void read_listing(Builder *builder, char *text) {
    Listing listing = {.builder = builder, .labels = {.builder = builder, .last_local = NO_INDEX}};
    for (char *row; (row = text_file_next_line(&text));) {
        listing.row_number++;
        read_text(&listing, row);
    }
    if (listing.depth > 0)
        builder_warn(builder, listing.row_number, "is cut short in %.*s; build it again",
                     (int)top(&listing)->name_length, top(&listing)->name);
    report(&listing);
    z80asm_labels_free(&listing.labels);
    name_table_free(&listing.macro_names);
    free(listing.macros);
    free(listing.body_lines);
    free(listing.spans);
    free(listing.lines);
}

static bool recognises(const char *text) {
    return after(text_skip_spaces(text), file_start) != NULL;
}

const Reader z80asm_listing_reader = {
    .title = "z80asm listing",
    .extensions = {".lst", ".list", ".lis"},
    .recognises = recognises,
    .read = read_listing,
};
