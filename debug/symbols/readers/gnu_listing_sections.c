#include "debug/symbols/readers/gnu_listing_sections.h"

#include <stdlib.h>
#include <string.h>

// A listing shows no more of a line's bytes than this, unless it is told to.
enum { USUAL_BYTE_LIMIT = 20 };

uint32_t gnu_sections_find(GnuSections *sections, Word name) {
    uint32_t *number = name_table_at(&sections->numbers, name.text, name.length);
    if (!number || !builder_reserve(sections->builder, &sections->items, &sections->capacity,
                                    sections->count + 1, sizeof(GnuSection))) {
        builder_out_of_memory(sections->builder);
        return NO_INDEX;
    }
    if (*number == NO_INDEX) {
        *number = (uint32_t)sections->count++;
        GnuSection *section = &sections->items[*number];
        *section = (GnuSection){.name = name};
        if (sections->is_in_map)
            section->placement = gnu_map_find_section(sections->builder, &sections->module, name);
    }
    return *number;
}

static uint32_t find_standard(GnuSections *sections, Word directive) {
    const char *name = ".text";
    if (word_in(directive, " data .data "))
        name = ".data";
    else if (word_in(directive, " bss .bss "))
        name = ".bss";
    return gnu_sections_find(sections, (Word){name, strlen(name)});
}

bool gnu_sections_open(GnuSections *sections, Builder *builder, Word source) {
    static const char *const standard[] = {".text", ".data", ".bss"};
    *sections = (GnuSections){.builder = builder};
    builder_entry(builder, &sections->page_size);
    sections->is_in_map = gnu_map_find_module(builder, source, &sections->module);
    if (!sections->is_in_map)
        builder_warn(builder, 0,
                     "no map says where its object went; link with -Map and the program's stem, "
                     "and give the listing its object's stem");
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        gnu_sections_find(sections, (Word){standard[i], strlen(standard[i])});
    return sections->count == COUNT_OF(standard);
}

void gnu_sections_switch(GnuSections *sections, const GnuRow *row) {
    uint32_t next;
    if (word_in(row->word, " previous .previous ")) {
        next = sections->previous;
    } else if (word_in(row->word, " popsection .popsection ")) {
        next = sections->stack_depth ? sections->stack[--sections->stack_depth] : sections->current;
    } else if (word_in(row->word, " section .section pushsection .pushsection ")) {
        if (word_in(row->word, " pushsection .pushsection ") &&
            sections->stack_depth < GNU_SECTION_STACK)
            sections->stack[sections->stack_depth++] = sections->current;
        Word name = word_file_name(row->operands);
        name.length = MIN(name.length, strcspn(name.text, ",;"));
        next = gnu_sections_find(sections, name);
    } else {
        next = find_standard(sections, row->word);
    }
    sections->previous = sections->current;
    if (next != NO_INDEX)
        sections->current = next;
}

bool gnu_sections_locate(const GnuSections *sections, uint32_t number, uint32_t offset,
                         Location *location) {
    if (number >= sections->count || sections->items[number].placement.fate != GNU_PLACED)
        return false;
    *location =
        gnu_location_add(sections->items[number].placement.start, offset, sections->page_size);
    return true;
}

static bool may_be_cut(const GnuRow *row) {
    return row->byte_count >= USUAL_BYTE_LIMIT;
}

// `end` is the offset of whatever comes next in the section.
static void release(GnuSections *sections, GnuSection *section, uint32_t end) {
    if (!section->has_held)
        return;
    section->has_held = false;
    const GnuRow *row = &section->held;
    LineFact *fact = &section->held_fact;
    fact->size = may_be_cut(row) && end > row->offset ? end - row->offset : row->byte_count;
    bool unrelocated[GNU_ROW_BYTES];
    size_t fixed = gnu_row_fixed_bytes(row);
    for (size_t i = 0; i < GNU_ROW_BYTES; i++)
        unrelocated[i] = i >= fixed;
    LineFact whole = *fact;
    whole.bytes = row->bytes;
    whole.byte_count = fact->kind == LINE_SPACE ? 0 : MIN(row->byte_count, GNU_ROW_BYTES);
    whole.unrelocated = unrelocated;
    builder_add_line(sections->builder, &whole);
}

// How well a row suits a section, going by its offset and by the program's bytes.
static int fitness(const GnuSections *sections, uint32_t number, const GnuRow *row) {
    const GnuSection *section = &sections->items[number];
    Location location;
    if (!gnu_sections_locate(sections, number, row->offset, &location))
        return number == sections->current && row->offset == section->next ? 2 : 0;
    if (row->offset < section->next || row->offset >= section->placement.size)
        return 0;
    uint8_t loaded[GNU_ROW_BYTES];
    size_t fixed = gnu_row_fixed_bytes(row);
    if (builder_peek(sections->builder, location, loaded, fixed) &&
        memcmp(loaded, row->bytes, fixed) != 0)
        return 1;
    return row->offset == section->next || section->may_be_more ? 4 : 3;
}

static void settle_doubt(GnuSections *sections, const GnuRow *row) {
    int best = fitness(sections, sections->current, row);
    for (uint32_t i = 0, first = sections->current; i < sections->count; i++) {
        int score = i == first ? 0 : fitness(sections, i, row);
        if (score > best) {
            best = score;
            sections->current = i;
        }
    }
    sections->is_in_doubt = false;
}

void gnu_sections_add_row(GnuSections *sections, const GnuRow *row, LineFact fact) {
    if (sections->is_in_doubt)
        settle_doubt(sections, row);
    GnuSection *section = &sections->items[sections->current];
    release(sections, section, row->offset);
    section->next = row->offset + row->byte_count;
    section->may_be_more = may_be_cut(row);
    bool is_placed = gnu_sections_locate(sections, sections->current, row->offset, &fact.location);
    if (is_placed && row->offset < section->placement.size) {
        section->has_held = true;
        section->held = *row;
        section->held_fact = fact;
    } else if (sections->is_in_map && section->placement.fate != GNU_DISCARDED &&
               !section->was_warned_of) {
        section->was_warned_of = true;
        builder_warn(sections->builder, row->listed_at,
                     is_placed ? "is stale: its section %.*s is longer than the map says; build "
                                 "both again"
                               : "the map gives no single place to its section %.*s; build both "
                                 "again, with section names that differ in the first 8 characters",
                     (int)section->name.length, section->name.text);
    }
}

void gnu_sections_close(GnuSections *sections) {
    for (size_t i = 0; i < sections->count; i++)
        release(sections, &sections->items[i], sections->items[i].placement.size);
    free(sections->items);
    name_table_free(&sections->numbers);
    buffer_free(&sections->module);
}
