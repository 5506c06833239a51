// The .lis file of one z88dk module. Its addresses count from the start of the module's part of
// each section, and the map tells where that went.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/z88dk_names.h"
#include "debug/symbols/readers/z88dk_row.h"
#include "debug/symbols/text_file.h"

enum { MAX_INCLUDE_DEPTH = 32, PREFIX_CB = 0xcb, PREFIX_ED = 0xed };

typedef struct Section {
    Word name;
    Word label; // One that waits for the offset of the next bytes.
    uint32_t size;
    bool is_placed, has_origin;
    Location start;
} Section;

typedef struct Line {
    LineFact fact; // Its address is an offset, unless its page is PAGE_ELSEWHERE.
    Word file;
    size_t section;
} Line;

typedef struct Source {
    Word name;
    int32_t line;
    int32_t line_count; // Of an included file, in the old layout.
} Source;

typedef struct Listing {
    Builder *builder;
    bool is_old, is_phased, is_stale;
    uint32_t number; // Of the row being read.
    Word module;
    Buffer default_source;
    Source sources[MAX_INCLUDE_DEPTH];
    size_t depth;
    Source c_source; // The C line that the code comes from, if its line is not 0.
    Section *sections;
    size_t section, section_count, section_capacity;
    Line *lines;
    size_t line_count, line_capacity;
    Buffer bytes, unrelocated;
    Z88dkRow waiting; // The first row of a line whose bytes wait for its text.
    size_t waiting_size;
} Listing;

static bool is_new_row(const char *text) {
    Z88dkRow row;
    return z88dk_parse_new_row(text, &row) && row.has_line;
}

static bool is_old_row(const char *text) {
    Z88dkRow row;
    return z88dk_parse_old_row(text, &row) && row.has_line;
}

static bool is_heading(const char *text) {
    size_t length = strcspn(text, "\n");
    while (length > 0 && isblank((uint8_t)text[length - 1]))
        length--;
    return length > 1 && text[length - 1] == ':' && !isblank((uint8_t)*text);
}

// The old layout has no heading, so it is known by an early line at offset 0. A short listing
// by sjasmplus has such rows too.
static bool is_first_old_row(const char *text) {
    return is_old_row(text) && starts_with(text + strspn(text, "12 "), "0000");
}

static bool recognises(const char *text) {
    return (opens_with_line(text, is_heading) && opens_with_line(text, is_new_row)) ||
           (opens_with_line(text, is_first_old_row) && !strstr(text, "# file opened: "));
}

static void select_section(Listing *listing, Word name) {
    size_t index = 0;
    while (index < listing->section_count && !words_equal(listing->sections[index].name, name))
        index++;
    if (index == listing->section_count) {
        if (!builder_reserve(listing->builder, &listing->sections, &listing->section_capacity,
                             index + 1, sizeof(Section)))
            return;
        listing->sections[listing->section_count++] = (Section){.name = name};
    }
    listing->section = index;
}

static void place_by_label(Listing *listing, Section *section, uint32_t offset) {
    Word label = section->label;
    Location start;
    section->label.length = 0;
    if (label.length == 0 || !z88dk_find_anchor(listing->builder, listing->module, label, &start))
        return;
    start.address -= offset;
    if (!section->is_placed) {
        section->start = start;
        section->is_placed = true;
    } else if (start.address != section->start.address && !listing->is_stale) {
        listing->is_stale = true;
        builder_warn(listing->builder, listing->number,
                     "is stale: the map has %.*s at %04X, not %04X; build both again",
                     (int)label.length, label.text, (uint16_t)(start.address + offset),
                     (uint16_t)(section->start.address + offset));
    }
}

static bool find_bound(Listing *listing, const Section *section, const char *end, Location *bound) {
    Buffer name = {0};
    buffer_printf(&name, "__%.*s%s%s", (int)section->name.length, section->name.text,
                  section->name.length ? "_" : "", end);
    bool found =
        z88dk_find_anchor(listing->builder, word_of(""), word_of(buffer_text(&name)), bound);
    buffer_free(&name);
    return found;
}

// With no label to go by, a part is placed by its ORG, or if it is the whole of its section.
static void place_without_label(Listing *listing, Section *section) {
    Location head;
    Location tail;
    section->is_placed = section->has_origin;
    if (!section->is_placed && find_bound(listing, section, "head", &head) &&
        find_bound(listing, section, "tail", &tail) &&
        (uint16_t)(tail.address - head.address) == section->size) {
        section->start = head;
        section->is_placed = true;
    }
    if (!section->is_placed && section->size > 0)
        builder_warn(listing->builder, 0,
                     "no map tells where its section \"%.*s\" went; link with -m, and give the "
                     "section a label",
                     (int)section->name.length, section->name.text);
}

static Word quoted(const char *text) {
    const char *quote = strchr(text, '"');
    return quote ? (Word){quote + 1, strcspn(quote + 1, "\"")} : word_of("");
}

// The old layout does not say when an included file starts or ends.
static void enter_include(Listing *listing, Word name) {
    Buffer text = {0};
    Source source = {name, 0, INT32_MAX};
    if (builder_source_text(listing->builder, name.text, name.length, &text)) {
        source.line_count = 0;
        for (size_t i = 0; i < text.size; i++)
            source.line_count += text.bytes[i] == '\n' || i + 1 == text.size;
    }
    buffer_free(&text);
    if (listing->depth + 1 < MAX_INCLUDE_DEPTH)
        listing->sources[++listing->depth] = source;
}

static void advance_line(Listing *listing, const Z88dkRow *row) {
    for (; listing->depth > 0; listing->depth--) {
        const Source *source = &listing->sources[listing->depth];
        bool has_more = *row->text || row->byte_count ? source->line < source->line_count
                                                      : source->line <= source->line_count;
        if (row->line == (int64_t)source->line + 1 && has_more)
            break;
    }
    listing->sources[listing->depth].line = row->line;
}

static void read_directive(Listing *listing, const Statement *statement) {
    Word word = statement->mnemonic;
    const char *operands = statement->operands;
    Word name = {operands, strcspn(operands, " \t;")};
    Word file = z88dk_source_name(quoted(operands));
    Section *section = &listing->sections[listing->section];
    uint32_t value;
    if (word_is_one_of(word, "section ")) {
        select_section(listing, name);
    } else if (word_is_one_of(word, "module ")) {
        listing->module = name;
    } else if (word_is_one_of(word, "phase dephase ")) {
        listing->is_phased = word_is_one_of(word, "phase ");
    } else if (word_is_one_of(word, "c_line ") && number_scan(operands, &value)) {
        listing->c_source.name = file.length ? file : listing->c_source.name;
        listing->c_source.line = (int32_t)value;
    } else if (word_is_one_of(word, "line ") && file.length > 0) {
        listing->sources[listing->depth].name = file;
        listing->c_source.line = 0;
    } else if (word_is_one_of(word, "include ") && listing->is_old) {
        enter_include(listing, file);
    } else if (word_is_one_of(word, "org ") && !section->is_placed &&
               number_scan(operands, &value) == name.length && name.length > 0) {
        section->has_origin = true;
        section->start = (Location){(uint16_t)value, PAGE_NOT_GIVEN};
    }
}

// zsdcc's ";main.c:6: total++;".
static void read_comment(Listing *listing, const char *text) {
    text += strspn(text, "; \t");
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        Word file = {text, (size_t)(colon - text)};
        size_t digits = strspn(colon + 1, "0123456789");
        if (digits > 0 && colon[1 + digits] == ':' && z88dk_is_c_source(file)) {
            listing->c_source = (Source){file, (int32_t)strtol(colon + 1, NULL, 10), 0};
            return;
        }
    }
}

// The assembler fills in operands by their offset alone, so they may land in a later section's row.
static bool may_be_overwritten(const Listing *listing, uint16_t offset) {
    for (size_t i = 0; i < listing->section_count && !listing->is_old; i++)
        if (i != listing->section && offset < listing->sections[i].size)
            return true;
    return false;
}

// Only the opcode is sure where the linker has an expression to work out.
static void flag_bytes(Listing *listing, const Statement *statement, const LineFact *fact) {
    bool is_unsure = z88dk_section_is_writable(listing->sections[listing->section].name) ||
                     may_be_overwritten(listing, fact->location.address);
    bool is_macro = statement_kind(statement) != fact->kind;
    bool is_open = is_macro || z88dk_uses_symbol(statement->operands);
    size_t first = listing->unrelocated.size;
    for (size_t i = first; i < listing->bytes.size; i++) {
        uint8_t opcode = listing->bytes.bytes[first];
        size_t opcode_size = opcode == PREFIX_CB || opcode == PREFIX_ED ? 2 : 1;
        bool is_opcode = fact->kind == LINE_CODE && i - first < opcode_size;
        // Instructions that the CPU lacks become calls, whose addresses are listed as zeroes.
        buffer_append_byte(&listing->unrelocated,
                           is_unsure || (!is_opcode && (is_open || listing->bytes.bytes[i] == 0)));
    }
}

static bool continues(const Line *last, const Line *line) {
    return last->section == line->section && last->fact.kind == line->fact.kind &&
           last->fact.line == line->fact.line && words_equal(last->file, line->file) &&
           last->fact.location.page == line->fact.location.page &&
           last->fact.location.address + last->fact.size == line->fact.location.address;
}

static void keep_line(Listing *listing, const Statement *statement) {
    const Z88dkRow *row = &listing->waiting;
    Section *section = &listing->sections[listing->section];
    Line line = {
        {.kind = z88dk_statement_kind(statement),
         .location = {(uint16_t)row->offset, listing->is_phased ? PAGE_ELSEWHERE : PAGE_NOT_GIVEN},
         .size = (uint32_t)listing->waiting_size,
         .listed_at = listing->number},
        word_of(""),
        listing->section};
    // In a C module, the rows' own numbers are those of the compiler's output.
    const Source *source = &listing->sources[listing->depth];
    bool is_c = listing->c_source.line > 0 || z88dk_is_c_source(source->name);
    source = is_c ? &listing->c_source : source;
    if (source->line > 0 && (!is_c || line.fact.kind == LINE_CODE)) {
        line.file = source->name;
        line.fact.line = (uint32_t)source->line;
    }
    flag_bytes(listing, statement, &line.fact);
    if (!listing->is_phased)
        place_by_label(listing, section, row->offset);
    section->label.length = 0;
    section->size += line.fact.size;
    if (listing->line_count > 0 && continues(&listing->lines[listing->line_count - 1], &line))
        listing->lines[listing->line_count - 1].fact.size += line.fact.size;
    else if (builder_reserve(listing->builder, &listing->lines, &listing->line_capacity,
                             listing->line_count + 1, sizeof line))
        listing->lines[listing->line_count++] = line;
}

// A line's bytes and its text may be on different rows, in either order.
static void finish_line(Listing *listing) {
    if (!listing->waiting.text)
        return;
    const char *text = listing->waiting.text + strspn(listing->waiting.text, " \t");
    Statement statement = z88dk_parse_statement(text);
    if (statement.label.length > 0 && !word_is_one_of(statement.mnemonic, "equ = macro defl "))
        listing->sections[listing->section].label = statement.label;
    if (listing->waiting_size > 0)
        keep_line(listing, &statement);
    else if (*text == ';')
        read_comment(listing, text);
    else
        read_directive(listing, &statement);
    listing->waiting.text = NULL;
    listing->waiting_size = 0;
}

static bool read_row(Listing *listing, char *text) {
    Z88dkRow row;
    if (!(listing->is_old ? z88dk_parse_old_row : z88dk_parse_new_row)(text, &row)) {
        finish_line(listing);
        if (listing->is_old || !is_heading(text))
            return false;
        listing->sources[0].name = z88dk_source_name((Word){text, strlen(text) - 1});
        return true;
    }
    bool is_sequel = !row.has_line && (listing->is_old || !(row.has_offset || *row.text));
    if (!is_sequel) {
        finish_line(listing);
        listing->waiting = row;
        if (row.has_line)
            advance_line(listing, &row);
    } else if (listing->waiting_size == 0) {
        return true;
    } else if (*row.text) {
        listing->waiting.text = row.text;
    }
    buffer_append(&listing->bytes, row.bytes, row.byte_count);
    listing->waiting_size += row.byte_count;
    return true;
}

static void report(Listing *listing) {
    for (size_t i = 0; i < listing->section_count; i++)
        if (!listing->sections[i].is_placed)
            place_without_label(listing, &listing->sections[i]);
    for (size_t i = 0, used = 0; i < listing->line_count; used += listing->lines[i++].fact.size) {
        const Line *line = &listing->lines[i];
        const Section *section = &listing->sections[line->section];
        LineFact fact = line->fact;
        if (!section->is_placed)
            continue;
        if (fact.location.page != PAGE_ELSEWHERE)
            fact.location = (Location){(uint16_t)(section->start.address + fact.location.address),
                                       section->start.page};
        fact.file = line->file.length == 0 ? NO_INDEX
                                           : builder_add_file(listing->builder, line->file.text,
                                                              line->file.length, NO_INDEX);
        if (fact.kind != LINE_SPACE && fact.size > 0) {
            fact.bytes = listing->bytes.bytes + used;
            fact.unrelocated = (const bool *)listing->unrelocated.bytes + used;
            fact.byte_count = fact.size;
        }
        builder_add_line(listing->builder, &fact);
    }
}

// Until the listing says otherwise, "crt.lis" is of module crt in crt.asm, and "a.c.lis" of a.c.
static void name_after_file(Listing *listing) {
    const char *name = path_base_name(builder_reading_path(listing->builder));
    listing->module = (Word){name, (size_t)(path_extension(name) - name)};
    buffer_append(&listing->default_source, name, listing->module.length);
    if (!*path_extension(buffer_text(&listing->default_source)))
        buffer_append_text(&listing->default_source, ".asm");
    listing->sources[0].name = word_of(buffer_text(&listing->default_source));
}

static void read_listing(Builder *builder, char *text) {
    Listing listing = {.builder = builder,
                       .is_old = !opens_with_line(text, is_new_row),
                       .c_source = {.name = word_of("")}};
    name_after_file(&listing);
    select_section(&listing, word_of(""));
    for (char *line; listing.sections && (line = text_file_next_line(&text));) {
        trim_end(line);
        if (!read_row(&listing, line))
            builder_warn(builder, listing.number + 1,
                         "\"%.60s\" is not a row of a listing, and is skipped; build it again",
                         line);
        listing.number++;
    }
    if (listing.sections)
        finish_line(&listing);
    if (!listing.sections || listing.bytes.failed || listing.unrelocated.failed ||
        listing.default_source.failed)
        builder_out_of_memory(builder);
    else
        report(&listing);
    free(listing.sections);
    free(listing.lines);
    buffer_free(&listing.bytes);
    buffer_free(&listing.unrelocated);
    buffer_free(&listing.default_source);
}

const Reader z88dk_listing_reader = {
    .title = "z88dk listing",
    .extensions = {".lis"},
    .recognises = recognises,
    .read = read_listing,
};
