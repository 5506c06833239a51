// sjasmplus's --lst file, with the table of labels that --lstlab adds.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/page_matching.h"
#include "debug/symbols/readers/sjasmplus_macros.h"
#include "debug/symbols/text_file.h"

// " 17+  C224 3E 07       >        ld a,7"
enum { ADDRESS_COLUMN = 6, BYTES_COLUMN = 10, MARK_COLUMN = 23, TEXT_COLUMN = 24 };
enum { ADDRESS_DIGITS = 4, BYTES_PER_ROW = 4, MAX_INCLUDE_DEPTH = 64 };

static const char file_opened[] = "# file opened: ";
static const char file_closed[] = "# file closed: ";

typedef struct Row {
    uint32_t line, address;
    uint8_t bytes[BYTES_PER_ROW];
    size_t byte_count;
    bool is_skipped, is_expanded;
    const char *text;
} Row;

typedef struct Label {
    size_t name, length; // In the listing's `names`.
    size_t line;         // The empty line that carries its location.
    Role role;
} Label;

typedef struct Listing {
    Builder *builder;
    uint32_t number; // Of the row being read.
    uint32_t files[MAX_INCLUDE_DEPTH];
    size_t depth;
    Macros macros;
    LineFact *lines;
    size_t line_count, line_capacity;
    bool last_line_is_open; // Its size is known only from the next row's address.
    Label *labels;
    size_t label_count, label_capacity;
    Buffer bytes, names;
    Buffer module, parent; // Prefixes of names, each with its final dot.
    bool is_displaced, in_table;
} Listing;

static bool is_file_line(const char *line) {
    return starts_with(line, file_opened) || starts_with(line, file_closed);
}

static bool recognises(const char *text) {
    return opens_with_line(text, is_file_line);
}

static bool parse_row(const char *text, Row *row) {
    size_t length = strlen(text);
    *row = (Row){.text = text + MIN(length, (size_t)TEXT_COLUMN)};
    if (length < BYTES_COLUMN ||
        !scan_hex_digits(text + ADDRESS_COLUMN, ADDRESS_DIGITS, &row->address))
        return false;
    // From line 100,000 on, the first digit counts on through ASCII.
    size_t at = strspn(text, " ");
    for (; at < ADDRESS_COLUMN && (isdigit((uint8_t)text[at]) || (at == 0 && *text > '9')); at++)
        row->line = row->line * 10 + (uint32_t)(text[at] - '0');
    if (at + strspn(text + at, "+ ") != ADDRESS_COLUMN)
        return false;
    at = BYTES_COLUMN;
    for (uint32_t byte; row->byte_count < BYTES_PER_ROW && text[at] == ' ' &&
                        scan_hex_digits(text + at + 1, 2, &byte);
         at += 3)
        row->bytes[row->byte_count++] = (uint8_t)byte;
    row->is_skipped = starts_with(text + at, " ~");
    row->is_expanded = length > MARK_COLUMN && text[MARK_COLUMN] == '>';
    return at + strspn(text + at, " .~") >= MIN(length, (size_t)MARK_COLUMN);
}

static uint32_t current_file(const Listing *listing) {
    return listing->depth > 0 && listing->depth <= MAX_INCLUDE_DEPTH
               ? listing->files[listing->depth - 1]
               : NO_INDEX;
}

static void open_file(Listing *listing, const char *name) {
    uint32_t file = builder_add_file(listing->builder, name, strlen(name), current_file(listing));
    if (listing->depth < MAX_INCLUDE_DEPTH)
        listing->files[listing->depth] = file;
    listing->depth++;
    listing->macros.depth = 0;
}

static void keep_line(Listing *listing, LineFact line) {
    if (builder_reserve(listing->builder, &listing->lines, &listing->line_capacity,
                        listing->line_count + 1, sizeof line))
        listing->lines[listing->line_count++] = line;
}

// Appends the full name. False for a label that has none: a number, or one local to a macro.
static bool qualify(Listing *listing, Word label, bool in_macro) {
    Buffer *names = &listing->names;
    bool keeps_parent = *label.text == '!';
    size_t marks = strspn(label.text, "!@.");
    if (marks >= label.length || (*label.text == '.' ? in_macro : isdigit((uint8_t)*label.text)))
        return false;
    bool is_local = label.text[0] == '.' || (marks > 1 && label.text[1] == '.');
    size_t start = names->size;
    const Buffer *prefix = is_local && listing->parent.size ? &listing->parent : &listing->module;
    if (is_local || !memchr(label.text, '@', marks))
        buffer_append(names, buffer_text(prefix), prefix->size);
    if (is_local && listing->parent.size == 0)
        buffer_append_text(names, "_.");
    buffer_append(names, label.text + marks, label.length - marks);
    if (!is_local && !keeps_parent) {
        buffer_clear(&listing->parent);
        buffer_printf(&listing->parent, "%s.", buffer_text(names) + start);
    }
    return true;
}

static bool ends_statement(const char *text) {
    text += strspn(text, " \t");
    return *text == '\0' || *text == ';' || starts_with(text, "//");
}

static void read_label(Listing *listing, const Statement *statement, LineFact line) {
    size_t start = listing->names.size;
    if (!qualify(listing, statement->label, listing->macros.depth > 0) ||
        word_is_one_of(statement->mnemonic, "= defl "))
        return;
    Label label = {start, listing->names.size - start, listing->line_count,
                   *statement->label.text == '.' ? ROLE_LOCAL_LABEL : ROLE_LABEL};
    const char *operands = statement->operands;
    if (word_is_one_of(statement->mnemonic, "equ ") &&
        !(*operands == '$' && ends_statement(operands + 1))) {
        // The value of anything but a number comes from the table of labels.
        uint32_t value;
        size_t digits = number_scan(operands, &value);
        if (digits > 0 && ends_statement(operands + digits))
            builder_add_symbol(listing->builder,
                               &(SymbolFact){.name = buffer_text(&listing->names) + start,
                                             .name_length = label.length,
                                             .role = ROLE_CONSTANT,
                                             .location = {(uint16_t)value, PAGE_NOT_GIVEN}});
        return;
    }
    line.file = NO_INDEX;
    keep_line(listing, line);
    if (label.line < listing->line_count &&
        builder_reserve(listing->builder, &listing->labels, &listing->label_capacity,
                        listing->label_count + 1, sizeof label))
        listing->labels[listing->label_count++] = label;
}

static void read_directive(Listing *listing, const Statement *statement) {
    Word word = statement->mnemonic;
    Buffer *module = &listing->module;
    if (word_is_one_of(word, "disp phase textarea ")) {
        listing->is_displaced = true;
    } else if (word_is_one_of(word, "ent dephase unphase endt ")) {
        listing->is_displaced = false;
    } else if (word_is_one_of(word, "module ")) {
        buffer_append(module, statement->operands, strcspn(statement->operands, " \t;"));
        buffer_append_byte(module, '.');
        buffer_clear(&listing->parent);
    } else if (word_is_one_of(word, "endmodule endmod ") && module->size > 0) {
        size_t outer = module->size - 1;
        while (outer > 0 && module->bytes[outer - 1] != '.')
            outer--;
        buffer_truncate(module, outer);
        buffer_clear(&listing->parent);
    }
}

static void read_statement(Listing *listing, const Row *row, const Statement *statement,
                           LineFact line) {
    Word word = statement->mnemonic;
    if (word_is_one_of(word, "macro ")) {
        Word name = {statement->operands, strcspn(statement->operands, " \t;")};
        macros_begin_definition(&listing->macros,
                                statement->label.length ? statement->label : name);
        return;
    }
    if (statement->label.length > 0)
        read_label(listing, statement, line);
    if (row->byte_count > 0 || word_is_one_of(word, "incbin insert binary inchob inctrd ")) {
        line.kind = statement_kind(statement);
        line.size = (uint32_t)row->byte_count;
        // Reserved space is often not in the saved image.
        line.byte_count = line.kind == LINE_SPACE ? 0 : row->byte_count;
        buffer_append(&listing->bytes, row->bytes, line.byte_count);
        keep_line(listing, line);
        listing->last_line_is_open = line.kind != LINE_CODE;
    } else if (macros_call(&listing->macros, word)) {
        keep_line(listing, line);
    } else {
        read_directive(listing, statement);
    }
}

// True if the row only holds more bytes of the line before it.
static bool extend_last_line(Listing *listing, const Row *row) {
    if (listing->line_count == 0)
        return false;
    LineFact *last = &listing->lines[listing->line_count - 1];
    uint16_t distance = (uint16_t)(row->address - last->location.address);
    if (listing->last_line_is_open)
        last->size = MAX(last->size, (uint32_t)distance);
    if (row->byte_count == 0 || *row->text || distance != last->size)
        return listing->last_line_is_open = false;
    if (last->byte_count == last->size) {
        buffer_append(&listing->bytes, row->bytes, row->byte_count);
        last->byte_count += row->byte_count;
    }
    last->size += (uint32_t)row->byte_count;
    return true;
}

static void read_row(Listing *listing, const Row *row) {
    if (extend_last_line(listing, row))
        return;
    Macros *macros = &listing->macros;
    const char *text = starts_with(row->text, "//") ? "" : row->text;
    Statement statement = statement_parse(text, *text != ' ' && *text != '\t');
    LineFact line = {.file = current_file(listing),
                     .line = row->line,
                     .location = {(uint16_t)row->address,
                                  listing->is_displaced ? PAGE_ELSEWHERE : PAGE_NOT_GIVEN},
                     .listed_at = listing->number};
    if (macros->is_defining && row->is_skipped) {
        macros_add_row(macros, &statement, line.file, line.line);
        return;
    }
    if (macros->is_defining)
        macros_end_definition(macros);
    if (!row->is_expanded)
        macros->depth = 0;
    const BodyRow *body = macros_follow(macros, statement.mnemonic);
    if (body) {
        line.file = body->file;
        line.line = body->line;
    }
    if (!row->is_skipped)
        read_statement(listing, row, &statement, line);
}

// "0xC232 X here". The rows have told the labels already, and the builder keeps their word.
static bool read_table_row(Listing *listing, const char *text) {
    uint32_t value;
    size_t digits = number_scan(text, &value);
    if (digits == 0 || strlen(text + digits) <= strlen(" X "))
        return starts_with(text, "------");
    const char *name = text + digits + strlen(" X ");
    if (!strchr(name, '>'))
        builder_add_symbol(listing->builder,
                           &(SymbolFact){.name = name,
                                         .name_length = strcspn(name, " \t"),
                                         .role = ROLE_CONSTANT,
                                         .location = {(uint16_t)value, PAGE_NOT_GIVEN}});
    return true;
}

static bool read_text(Listing *listing, char *text) {
    trim_end(text);
    Row row;
    if (starts_with(text, file_opened))
        open_file(listing, text + strlen(file_opened));
    else if (starts_with(text, file_closed))
        listing->depth -= listing->depth > 0;
    else if (starts_with(text, "Value ") && listing->depth == 0)
        listing->in_table = true;
    else if (listing->in_table)
        return !*text || read_table_row(listing, text);
    else if (parse_row(text, &row))
        read_row(listing, &row);
    else
        return !*text || strstr(text, "): warning") || starts_with(text, "warning");
    return true;
}

static void report(Listing *listing) {
    LineFact *lines = listing->lines;
    for (size_t i = 0, used = 0; i < listing->line_count; used += lines[i++].byte_count)
        lines[i].bytes = lines[i].byte_count ? listing->bytes.bytes + used : NULL;
    match_pages(listing->builder, lines, listing->line_count);
    // The call of a macro that makes only data is no place for a breakpoint.
    LineKind following = LINE_DATA;
    for (size_t i = listing->line_count; i-- > 0;)
        following = lines[i].kind = lines[i].size > 0 ? lines[i].kind : following;
    for (size_t i = 0; i < listing->line_count; i++)
        if (lines[i].size > 0 || (lines[i].file != NO_INDEX && lines[i].kind == LINE_CODE))
            builder_add_line(listing->builder, &lines[i]);
    for (size_t i = 0; i < listing->label_count; i++) {
        const Label *label = &listing->labels[i];
        builder_add_symbol(listing->builder,
                           &(SymbolFact){.name = buffer_text(&listing->names) + label->name,
                                         .name_length = label->length,
                                         .role = label->role,
                                         .location = lines[label->line].location});
    }
}

static void read_listing(Builder *builder, char *text) {
    Listing listing = {.builder = builder, .macros = {.builder = builder}};
    for (char *line; (line = text_file_next_line(&text));) {
        listing.number++;
        if (!read_text(&listing, line))
            builder_warn(builder, listing.number,
                         "\"%.60s\" is not a row of a listing, and is skipped; build it again",
                         line);
    }
    if (listing.depth > 0)
        builder_warn(builder, listing.number, "is cut short; build it again");
    if (listing.bytes.failed || listing.names.failed || listing.module.failed ||
        listing.parent.failed)
        builder_out_of_memory(builder);
    else
        report(&listing);
    macros_free(&listing.macros);
    free(listing.lines);
    free(listing.labels);
    buffer_free(&listing.bytes);
    buffer_free(&listing.names);
    buffer_free(&listing.module);
    buffer_free(&listing.parent);
}

const Reader sjasmplus_listing_reader = {
    .title = "sjasmplus listing",
    .extensions = {".lst"},
    .recognises = recognises,
    .read = read_listing,
};
