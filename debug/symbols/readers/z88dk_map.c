// z88dk's map: "_main = $8286 ; addr, public, , main_c, code_compiler, main.c:2".
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "debug/symbols/model.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/z88dk_names.h"
#include "debug/symbols/text_file.h"

enum { TYPE, SCOPE, DEFINITION, MODULE, SECTION, FIELD_COUNT };

typedef struct Entry {
    Word name, module, section, file;
    uint32_t value; // An address has its bank above its 16 bits.
    uint32_t line;
    bool is_address, is_public;
    bool is_marker; // One of the symbols that -debug adds for source lines.
    bool is_c;
} Entry;

typedef struct Map {
    Builder *builder;
    Entry *entries;
    size_t count, capacity;
    NameTable listed; // For each source, whether a listing was found.
    NameTable listed_modules;
    NameTable constants; // Indexes into `entries`.
    bool has_c;
} Map;

// The name of a marker repeats its line and, with "_2e" for "." and so on, its file.
static void decode_marker(Entry *entry, char *name) {
    char *in = strstr(name, "LINE_") + strlen("LINE_");
    entry->line = (uint32_t)strtoul(in, &in, 10);
    in += *in == '_';
    char *out = in;
    entry->file.text = out;
    while (in < name + entry->name.length) {
        uint32_t code;
        bool is_escape = *in == '_' && scan_hex_digits(in + 1, 2, &code) && code != 0;
        *out++ = (char)(is_escape ? (int)code : *in);
        in += is_escape ? 3 : 1;
    }
    entry->file.length = (size_t)(out - entry->file.text);
}

// Returns the place of the source position, which ends the line, or NULL.
static const char *parse_fields(const char *line, Entry *entry) {
    const char *at = line + strspn(line, " \t");
    *entry = (Entry){.name = {at, strcspn(at, " \t\n=")}, .file = {"", 0}};
    at += entry->name.length;
    at += strspn(at, " \t");
    if (entry->name.length == 0 || *at++ != '=')
        return NULL;
    at += strspn(at, " \t");
    if (*at != '$' || hex_digit_value(at[1]) < 0)
        return NULL;
    // A negative constant may have 16 digits.
    for (at++; hex_digit_value(*at) >= 0; at++)
        entry->value = entry->value << 4 | (uint32_t)hex_digit_value(*at);
    at += strspn(at, " \t");
    Word fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (*at != (i == 0 ? ';' : ','))
            return NULL;
        at += 1 + strspn(at + 1, " \t");
        fields[i] = (Word){at, strcspn(at, ",\n")};
        at += fields[i].length;
    }
    entry->is_address = word_is_one_of(fields[TYPE], "addr ");
    entry->is_public = !word_is_one_of(fields[SCOPE], "local ");
    entry->module = fields[MODULE];
    entry->section = fields[SECTION];
    if (!entry->is_address && !word_is_one_of(fields[TYPE], "const comput computed "))
        return NULL;
    return at + strspn(at, ", \t");
}

static bool parse_entry(char *line, Entry *entry) {
    const char *position = parse_fields(line, entry);
    if (!position)
        return false;
    const char *name = entry->name.text;
    const char *colon = strrchr(position, ':');
    entry->is_marker = starts_with(name, "__C_LINE_") || starts_with(name, "__ASM_LINE_");
    if (colon) {
        entry->file = (Word){position, (size_t)(colon - position)};
        entry->line = (uint32_t)strtoul(colon + 1, NULL, 10);
    } else if (entry->is_marker) {
        decode_marker(entry, line + (name - line));
    }
    Word source = z88dk_source_name(entry->file);
    entry->is_c = z88dk_is_c_source(source);
    // The lines of declarations come before the first section, and have no code.
    if (entry->is_marker && entry->is_c && entry->section.length == 0 &&
        source.length == entry->file.length)
        entry->line = 0;
    entry->file = source;
    return true;
}

static bool is_entry(const char *line) {
    Entry entry;
    return parse_fields(line, &entry) != NULL;
}

static bool recognises(const char *text) {
    return opens_with_line(text, is_entry);
}

static Location locate(const Map *map, const Entry *entry) {
    uint32_t page_size;
    int bank = (int)(entry->value / ADDRESS_SPACE);
    bool is_banked = bank > 0 && bank <= UINT8_MAX && entry->is_address;
    return (Location){(uint16_t)entry->value,
                      is_banked ? builder_entry(map->builder, &page_size).page + bank
                                : PAGE_NOT_GIVEN};
}

// zcc calls the listing of main.c "main.c.lis", and z80asm calls that of crt.asm "crt.lis".
static bool request_listing(Map *map, Word source) {
    uint32_t *found = name_table_at(&map->listed, source.text, source.length);
    if (!found) {
        builder_out_of_memory(map->builder);
        return false;
    }
    if (*found != NO_INDEX)
        return *found;
    Buffer name = {0};
    buffer_append(&name, source.text, source.length);
    size_t stems[] = {name.size, name.size - strlen(path_extension(buffer_text(&name)))};
    *found = false;
    for (size_t i = 0; i < COUNT_OF(stems) && !*found; i++) {
        buffer_truncate(&name, stems[i]);
        buffer_append_text(&name, ".lis");
        *found = builder_request_file(map->builder, buffer_text(&name), name.size);
    }
    buffer_free(&name);
    return *found;
}

// The targets of jumps within a C function: sccz80's i_4 and zsdcc's l_main_00102.
static bool is_compiler_label(const Entry *entry) {
    const Word *name = &entry->name;
    return entry->is_c && (starts_with(name->text, "i_") || starts_with(name->text, "l_")) &&
           isdigit((uint8_t)name->text[name->length - 1]);
}

static void report_symbol(Map *map, const Entry *entry) {
    Word name = entry->name;
    if (entry->is_marker || starts_with(name.text, "__CDBINFO__"))
        return;
    Location location = locate(map, entry);
    z88dk_set_anchor(map->builder, entry->module, name, location);
    if (is_compiler_label(entry))
        return;
    // Assembly that C calls, or that calls C, spells the shared names as the compiler does.
    bool is_c_name = (entry->is_c || (map->has_c && entry->is_public)) && name.length > 1 &&
                     name.text[0] == '_' && name.text[1] != '_';
    Role role = !entry->is_address                         ? ROLE_CONSTANT
                : z88dk_section_holds_data(entry->section) ? ROLE_DATA
                : is_c_name && entry->is_c && starts_with(entry->section.text, "code")
                    ? ROLE_ROUTINE
                    : ROLE_LABEL;
    builder_add_symbol(map->builder, &(SymbolFact){.name = name.text + is_c_name,
                                                   .name_length = name.length - is_c_name,
                                                   .role = role,
                                                   .location = location});
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    if (a->value != b->value)
        return compare_numbers(a->value, b->value);
    return a->line != b->line ? compare_numbers(a->line, b->line)
                              : compare_numbers(a->name.text - b->name.text, 0);
}

// A line with no code shares its address with the next that has some, which may be in the next
// module. So the code is that of the last line, in the module that has a label there.
static const Entry *find_owner(const Entry *group, size_t count) {
    const Entry *label = NULL;
    const Entry *owner = NULL;
    for (const Entry *entry = group; entry < group + count; entry++)
        if (entry->is_address && !entry->is_marker && !is_compiler_label(entry))
            label = entry;
    for (const Entry *entry = group; entry < group + count; entry++)
        if (entry->is_marker && entry->is_address && entry->line > 0 && entry->file.length > 0 &&
            (!label || words_equal(label->module, entry->module)))
            owner = entry;
    return owner;
}

// A line ends at the next line or label, or with its section.
static uint32_t line_size(const Map *map, const Entry *owner, const Entry *next) {
    Buffer tail = {0};
    buffer_printf(&tail, "__%.*s%stail", (int)owner->section.length, owner->section.text,
                  owner->section.length ? "_" : "");
    uint32_t index = name_table_get(&map->constants, buffer_text(&tail), tail.size);
    buffer_free(&tail);
    const Entry *end = map->entries + map->count;
    while (next < end && (!next->is_address || is_compiler_label(next)))
        next++;
    uint32_t limit = next < end ? next->value : UINT32_MAX;
    if (index != NO_INDEX && map->entries[index].value >= owner->value)
        limit = MIN(limit, map->entries[index].value);
    return limit - owner->value < ADDRESS_SPACE ? limit - owner->value : 1;
}

static void report_lines(Map *map) {
    for (size_t first = 0, end = 0; first < map->count; first = end) {
        while (end < map->count && map->entries[end].value == map->entries[first].value)
            end++;
        const Entry *owner = find_owner(map->entries + first, end - first);
        // A listing has the same lines and more, with exact sizes.
        if (!owner || name_table_get(&map->listed_modules, owner->module.text,
                                     owner->module.length) != NO_INDEX)
            continue;
        LineFact fact = {.line = owner->line,
                         .kind = z88dk_section_holds_data(owner->section) ? LINE_DATA : LINE_CODE,
                         .location = locate(map, owner),
                         .size = line_size(map, owner, map->entries + end)};
        if (fact.size == 0)
            continue;
        fact.file = builder_add_file(map->builder, owner->file.text, owner->file.length, NO_INDEX);
        builder_add_line(map->builder, &fact);
    }
}

static void remember(Map *map, NameTable *table, Word name, size_t index) {
    uint32_t *place = name_table_at(table, name.text, name.length);
    if (place)
        *place = (uint32_t)index;
    else
        builder_out_of_memory(map->builder);
}

static void read_map(Builder *builder, char *text) {
    Map map = {.builder = builder};
    uint32_t number = 1;
    for (char *line; (line = text_file_next_line(&text)); number++) {
        Entry entry;
        trim_end(line);
        if (!*line)
            continue;
        if (!parse_entry(line, &entry)) {
            builder_warn(builder, number,
                         "skipped \"%.60s\", which is not \"name = $value ; type, scope, ...\"",
                         line);
        } else if (builder_reserve(builder, &map.entries, &map.capacity, map.count + 1,
                                   sizeof entry)) {
            map.entries[map.count++] = entry;
            map.has_c |= entry.is_c;
        }
    }
    sort_array(map.entries, map.count, sizeof(Entry), compare_entries);
    for (size_t i = 0; i < map.count; i++) {
        const Entry *entry = &map.entries[i];
        report_symbol(&map, entry);
        if (entry->is_address && entry->file.length > 0 && request_listing(&map, entry->file))
            remember(&map, &map.listed_modules, entry->module, i);
        if (entry->module.length == 0)
            remember(&map, &map.constants, entry->name, i);
    }
    report_lines(&map);
    free(map.entries);
    name_table_free(&map.listed);
    name_table_free(&map.listed_modules);
    name_table_free(&map.constants);
}

const Reader z88dk_map_reader = {
    .title = "z88dk map",
    .extensions = {".map"},
    .recognises = recognises,
    .read = read_map,
};
