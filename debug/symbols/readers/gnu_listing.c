// The listing that GNU as writes for -al. Its addresses are offsets, which ld's map places.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/equate_list.h"
#include "debug/symbols/readers/gnu_listing_origin.h"
#include "debug/symbols/readers/gnu_listing_sections.h"
#include "debug/symbols/text_file.h"

enum { LINES_SNIFFED = 4, TITLE_LINES = 2, MAX_CALLS = 32 };

typedef struct Listing {
    Builder *builder;
    GnuOrigins *origins;
    GnuSections sections;
    bool has_symbol_table;
    bool in_comment;
    unsigned open_conditions;
    Word *labels; // They wait for the next row with an offset.
    size_t label_count, label_capacity;
    GnuLine calls[MAX_CALLS]; // The calls of macros that have made no bytes yet, outermost first.
    uint32_t call_depths[MAX_CALLS];
    size_t call_count;
    SymbolFact *constants;
    size_t constant_count, constant_capacity;
    NameTable constant_numbers;
} Listing;

// The file that a page's heading names, as in "GAS LISTING main.s  page 1". Otherwise it is empty.
static Word heading_source(const char *line) {
    static const char *const starts[] = {"GAS LISTING ", "Z80 GAS "};
    line += *line == '\f';
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (!starts_with(line, starts[i]))
            continue;
        const char *name = skip_blanks(line + strlen(starts[i]));
        size_t length = strcspn(name, "\n");
        while (length > 0 && !starts_with(name + length, "page "))
            length--;
        while (length > 0 && isblank((uint8_t)name[length - 1]))
            length--;
        return (Word){name, length};
    }
    return (Word){"", 0};
}

static bool recognises(const char *text) {
    static const char bare_first_row[] = "   1                 \t";
    static const char first_row_with_bytes[] = "   1 0000 ";
    if (starts_with(text, bare_first_row) || (starts_with(text, first_row_with_bytes) &&
                                              strcspn(text, "\t\n") == strlen(bare_first_row)))
        return true;
    const char *line = text;
    for (unsigned seen = 0; line && seen < LINES_SNIFFED; seen++, line = strchr(line, '\n')) {
        line += strspn(line, "\n ");
        if (heading_source(line).length > 0 || starts_with(line, "GNU assembler version"))
            return true;
    }
    return false;
}

static void add_label(Listing *listing, Word name, uint32_t section, uint32_t offset) {
    SymbolFact fact = {name.text, name.length, ROLE_LABEL, {0}, 0};
    if (strncmp(name.text, ".L", 2) == 0)
        fact.role = ROLE_LOCAL_LABEL;
    if (gnu_sections_locate(&listing->sections, section, offset, &fact.location))
        builder_add_symbol(listing->builder, &fact);
}

static void place_labels(Listing *listing, uint32_t offset) {
    for (size_t i = 0; i < listing->label_count; i++)
        add_label(listing, listing->labels[i], listing->sections.current, offset);
    listing->label_count = 0;
}

static void place_labels_at_end(Listing *listing) {
    const GnuSection *section = &listing->sections.items[listing->sections.current];
    if (!section->may_be_more && !listing->sections.is_in_doubt)
        place_labels(listing, section->next);
    listing->label_count = 0;
}

static void note_label(Listing *listing, const GnuRow *row) {
    // In a condition, an instruction with no bytes shows that the branch is not assembled.
    bool is_skipped = row->operation == GNU_INSTRUCTION && row->byte_count == 0;
    if (is_skipped || row->operation == GNU_ELSE || row->operation == GNU_ENDIF)
        listing->label_count = 0;
    if (!listing->has_symbol_table && !is_skipped && row->label.length > 0 &&
        !isdigit((uint8_t)*row->label.text) &&
        !word_in(row->word, " equ .equ defl .defl macro .macro ") &&
        *skip_blanks(row->operands) != '=' &&
        builder_reserve(listing->builder, &listing->labels, &listing->label_capacity,
                        listing->label_count + 1, sizeof(Word)))
        listing->labels[listing->label_count++] = row->label;
}

// A name may be given several values. The last stands.
static void set_constant(Listing *listing, SymbolFact fact) {
    uint32_t *number = name_table_at(&listing->constant_numbers, fact.name, fact.name_length);
    if (!number ||
        !builder_reserve(listing->builder, &listing->constants, &listing->constant_capacity,
                         listing->constant_count + 1, sizeof fact)) {
        builder_out_of_memory(listing->builder);
        return;
    }
    if (*number == NO_INDEX)
        *number = (uint32_t)listing->constant_count++;
    fact.role = ROLE_CONSTANT;
    listing->constants[*number] = fact;
}

// The symbol table leaves out most constants, so those that are plain numbers come from the text.
static void note_constant(Listing *listing, const GnuRow *row) {
    SymbolFact fact;
    if (listing->open_conditions > 0 || !equate_parse(row->text, &fact))
        return;
    const char *operands = row->text;
    Word value = {"", 0};
    for (Word word; (word = word_take_operand(&operands)).length > 0;)
        value = word;
    // To GNU as, 010 is octal and 1b is a label.
    bool is_ambiguous = value.length > 1 &&
                        (value.text[value.length - 1] == 'b' ||
                         (*value.text == '0' && strspn(value.text, "0123456789") == value.length));
    if (!is_ambiguous || strncmp(value.text, "0x", 2) == 0)
        set_constant(listing, fact);
}

static void add_bytes(Listing *listing, const GnuRow *row, GnuLine at) {
    LineFact fact = {.file = at.file, .line = at.line, .listed_at = row->listed_at};
    if (row->operation == GNU_DATA)
        fact.kind = LINE_DATA;
    else if (row->operation != GNU_INSTRUCTION && row->operation != GNU_UNKNOWN &&
             row->operation != GNU_END_BLOCK)
        fact.kind = LINE_SPACE;
    gnu_sections_add_row(&listing->sections, row, fact);
    place_labels(listing, row->offset);
    LineFact call = {0};
    if (fact.kind == LINE_CODE && gnu_sections_locate(&listing->sections, listing->sections.current,
                                                      row->offset, &call.location)) {
        for (size_t i = 0; i < listing->call_count; i++) {
            call.file = listing->calls[i].file;
            call.line = listing->calls[i].line;
            builder_add_line(listing->builder, &call);
        }
    }
    listing->call_count = 0;
}

// `is_expanded` says that the rows which follow show what this one makes.
static void read_row(Listing *listing, GnuRow *row, bool is_expanded) {
    gnu_row_split(row, &listing->in_comment);
    GnuLine at = gnu_origins_follow(listing->origins, row);
    GnuSections *sections = &listing->sections;
    sections->is_in_doubt |= gnu_origins_skipped(listing->origins);
    while (listing->call_count > 0 && listing->call_depths[listing->call_count - 1] >= row->depth)
        listing->call_count--;
    if (is_expanded && row->operation == GNU_UNKNOWN && listing->call_count < MAX_CALLS) {
        listing->calls[listing->call_count] = at;
        listing->call_depths[listing->call_count++] = row->depth;
    }
    bool is_live = !gnu_origins_in_body(listing->origins);
    if (is_live)
        note_label(listing, row);
    if (row->has_offset && row->byte_count > 0 && !is_expanded)
        add_bytes(listing, row, at);
    if (!is_live)
        return;
    if (row->operation == GNU_SECTION) {
        place_labels_at_end(listing);
        gnu_sections_switch(sections, row);
        sections->is_in_doubt = listing->open_conditions > 0;
    } else if (row->operation == GNU_IF) {
        listing->open_conditions++;
    } else if (row->operation == GNU_ENDIF && listing->open_conditions > 0) {
        listing->open_conditions--;
    } else if (row->operation == GNU_UNKNOWN && !is_expanded) {
        // It may be a macro that switches sections.
        sections->is_in_doubt |= row->byte_count > 0 || *row->word.text != '.';
        note_constant(listing, row);
    } else if (row->operation == GNU_NOTHING && row->label.length > 0) {
        note_constant(listing, row);
    }
}

// A row is "main.s:11  .text:00000000 start", and may have no place in the source.
static bool read_symbol(Listing *listing, const char *line) {
    const char *end = line + strlen(line);
    while (end > line && isblank((uint8_t)end[-1]))
        end--;
    const char *colon = strrchr(line, ':');
    if (!colon || !isxdigit((uint8_t)colon[1]))
        return false;
    const char *start = colon;
    while (start > line && !isblank((uint8_t)start[-1]))
        start--;
    char *after;
    uint32_t value = (uint32_t)strtoull(colon + 1, &after, 16);
    const char *text = skip_blanks(after);
    if (text == after || text >= end)
        return false;
    Word name = {text, (size_t)(end - text)};
    Word section = {start, (size_t)(colon - start)};
    // The first absolute symbol only records the file's name.
    if (word_in(section, " *abs* ") && !word_in(name, " fake ") && !strpbrk(text + 1, "./"))
        set_constant(
            listing,
            (SymbolFact){
                name.text, name.length, ROLE_CONSTANT, {(uint16_t)value, PAGE_NOT_GIVEN}, 0});
    else if (*start != '*' && !word_equals(name, section))
        add_label(listing, name, gnu_sections_find(&listing->sections, section), value);
    return true;
}

typedef enum Part { PART_PREAMBLE, PART_ROWS, PART_SYMBOLS, PART_UNDEFINED } Part;

typedef struct Cursor {
    Part part;
    unsigned title_lines;
    bool has_row;
    GnuRow row; // It waits for the rows that go on from it.
} Cursor;

static bool take_row(Listing *listing, Cursor *cursor, const char *line, uint32_t number) {
    GnuRow row;
    if (!gnu_row_parse(line, &row))
        return cursor->part == PART_PREAMBLE;
    cursor->part = PART_ROWS;
    row.listed_at = number;
    GnuRow *last = &cursor->row;
    if (!row.has_offset && row.byte_count > 0) {
        if (!cursor->has_row || last->line != row.line)
            return false;
        for (uint32_t i = 0; i < row.byte_count; i++, last->byte_count++)
            if (last->byte_count < GNU_ROW_BYTES)
                last->bytes[last->byte_count] = row.bytes[i];
        return true;
    }
    if (cursor->has_row)
        read_row(listing, last, row.depth > last->depth);
    *last = row;
    cursor->has_row = true;
    return true;
}

static bool read_line(Listing *listing, Cursor *cursor, const char *line, uint32_t number) {
    line += *line == '\f';
    if (heading_source(line).length > 0) {
        cursor->title_lines = TITLE_LINES;
        return true;
    }
    if (cursor->title_lines > 0) {
        cursor->title_lines--;
        GnuRow row;
        if (*line != ' ' || (cursor->part != PART_SYMBOLS && !gnu_row_parse(line, &row)))
            if (!strstr(line, "DEFINED SYMBOLS"))
                return true;
    }
    if (*skip_blanks(line) == '\0' || starts_with(line, "****"))
        return true;
    if (isupper((uint8_t)*line) && strstr(line, "DEFINED SYMBOLS")) {
        cursor->part = *line == 'D' ? PART_SYMBOLS : PART_UNDEFINED;
        if (cursor->has_row)
            read_row(listing, &cursor->row, false);
        cursor->has_row = false;
        return true;
    }
    if (cursor->part == PART_SYMBOLS)
        return read_symbol(listing, line);
    return cursor->part == PART_UNDEFINED || take_row(listing, cursor, line, number);
}

static void read_lines(Listing *listing, char *text) {
    Cursor cursor = {0};
    cursor.part = strstr(text, "GNU assembler version") ? PART_PREAMBLE : PART_ROWS;
    uint32_t number = 1;
    for (const char *line; (line = text_file_next_line(&text)); number++)
        if (!read_line(listing, &cursor, line, number))
            builder_warn(listing->builder, number,
                         "skipped \"%.60s\", which is not a row of a listing; build it again",
                         line);
    if (cursor.has_row)
        read_row(listing, &cursor.row, false);
    place_labels_at_end(listing);
    for (size_t i = 0; i < listing->constant_count; i++)
        builder_add_symbol(listing->builder, &listing->constants[i]);
}

// With -an there are no headings, and the source is taken to have the listing's stem.
static void name_source(Builder *builder, const char *text, Buffer *name) {
    static const char *const extensions[] = {".asm", ".z80", ".s"};
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        Word source = heading_source(line);
        buffer_append(name, source.text, source.length);
        if (source.length > 0)
            return;
    }
    const char *stem = path_base_name(builder_reading_path(builder));
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        uint64_t size;
        buffer_clear(name);
        buffer_printf(name, "%.*s%s", (int)(path_extension(stem) - stem), stem, extensions[i]);
        if (builder_file_size(builder, buffer_text(name), name->size, &size))
            return;
    }
}

static void read_listing(Builder *builder, char *text) {
    Buffer name = {0};
    name_source(builder, text, &name);
    Word source = {buffer_text(&name), name.size};
    Listing listing = {.builder = builder,
                       .origins = gnu_origins_create(builder, source),
                       .has_symbol_table = strstr(text, "\nDEFINED SYMBOLS") != NULL};
    if (gnu_sections_open(&listing.sections, builder, source) && listing.origins)
        read_lines(&listing, text);
    else
        builder_out_of_memory(builder);
    gnu_sections_close(&listing.sections);
    if (listing.origins)
        gnu_origins_free(listing.origins);
    free(listing.labels);
    free(listing.constants);
    name_table_free(&listing.constant_numbers);
    buffer_free(&name);
}

const Reader gnu_listing_reader = {
    .title = "GNU as listing",
    .extensions = {".lst", ".lis", ".list"},
    .recognises = recognises,
    .read = read_listing,
};
