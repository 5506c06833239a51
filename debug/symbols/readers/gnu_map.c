// The map that GNU ld writes for -Map: global symbols, and where each module's sections went.
#include "debug/symbols/readers/gnu_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/text_file.h"

enum {
    COFF_NAME_LENGTH = 8,
    // An anchor has one of these for its page when it stands for no place.
    PAGE_DISCARDED = PAGE_ELSEWHERE - 1,
    PAGE_AMBIGUOUS = PAGE_ELSEWHERE - 2,
};

typedef enum EntryKind { ENTRY_OUTPUT, ENTRY_INPUT, ENTRY_DISCARDED, ENTRY_SYMBOL } EntryKind;

typedef struct Entry {
    EntryKind kind;
    Word name;
    uint32_t address, size, load_address;
    const char *object;
} Entry;

typedef struct Map {
    Builder *builder;
    Entry *entries;
    size_t count, capacity;
    bool is_discarding;
    Word wrapped; // A section's name that was too long to share a line with its address.
    bool wrapped_is_input;
} Map;

Location gnu_location_add(Location start, uint32_t offset, uint32_t page_size) {
    if (start.page >= 0)
        start.page += (int)(((uint64_t)start.address % page_size + offset) / page_size);
    start.address = (uint16_t)(start.address + offset);
    return start;
}

static Word without_extension(Word path) {
    for (size_t i = path.length; i-- > 0 && path.text[i] != '/' && path.text[i] != '\\';)
        if (path.text[i] == '.')
            return (Word){path.text, i};
    return path;
}

// Drops a path's first folder. With none left, the result is empty.
static Word shorter_tail(Word path) {
    while (path.length > 0 && *path.text != '/' && *path.text != '\\')
        path = (Word){path.text + 1, path.length - 1};
    return path.length > 0 ? (Word){path.text + 1, path.length - 1} : path;
}

static Buffer anchor_key(const char *what, Word module, Word section) {
    Buffer key = {0};
    buffer_printf(&key, "ld %s\n%.*s\n%.*s", what, (int)module.length, module.text,
                  (int)section.length, section.text);
    for (size_t i = 0; i < key.size; i++)
        if (key.bytes[i] == '\\')
            key.bytes[i] = '/';
    return key;
}

static bool find_anchor(Builder *builder, const char *what, Word module, Word section,
                        Location *location) {
    Buffer key = anchor_key(what, module, section);
    bool found = builder_find_anchor(builder, buffer_text(&key), key.size, location);
    buffer_free(&key);
    return found && location->page != PAGE_AMBIGUOUS;
}

// A key that is given two places stands for neither.
static void set_anchor(Builder *builder, const char *what, Word module, Word section,
                       Location location) {
    Buffer key = anchor_key(what, module, section);
    Location old;
    if (builder_find_anchor(builder, buffer_text(&key), key.size, &old) &&
        (old.address != location.address || old.page != location.page))
        location.page = PAGE_AMBIGUOUS;
    if (key.failed)
        builder_out_of_memory(builder);
    else
        builder_set_anchor(builder, buffer_text(&key), key.size, location);
    buffer_free(&key);
}

static const Word no_word = {"", 0};

static bool find_module_by_path(Builder *builder, Word path, Buffer *module) {
    Location identity;
    for (Word tail = without_extension(path); tail.length > 0; tail = shorter_tail(tail)) {
        if (find_anchor(builder, "module", tail, no_word, &identity)) {
            buffer_append(module, tail.text, tail.length);
            return true;
        }
    }
    return false;
}

// The empty name stands for every object, and so is of use when there is only one.
bool gnu_map_find_module(Builder *builder, Word source, Buffer *module) {
    const char *listing = builder_reading_path(builder);
    Location identity;
    return find_module_by_path(builder, (Word){listing, strlen(listing)}, module) ||
           find_module_by_path(builder, source, module) ||
           find_anchor(builder, "module", no_word, no_word, &identity);
}

GnuPlacement gnu_map_find_section(Builder *builder, const Buffer *module, Word section) {
    Word name = {buffer_text(module), module->size};
    GnuPlacement placement = {GNU_NOT_IN_MAP, {0, PAGE_ELSEWHERE}, 0};
    Location start;
    if (!find_anchor(builder, "start", name, section, &start)) {
        section.length = MIN(section.length, COFF_NAME_LENGTH);
        if (!find_anchor(builder, "start", name, section, &start))
            return placement;
    }
    Location last;
    if (start.page == PAGE_DISCARDED)
        placement.fate = GNU_DISCARDED;
    else if (find_anchor(builder, "last", name, section, &last))
        placement = (GnuPlacement){GNU_PLACED, start, last.address + 1U};
    return placement;
}

static bool take_hex(const char **at, uint32_t *value) {
    const char *start = skip_blanks(*at);
    size_t length = strncmp(start, "0x", 2) == 0 ? number_scan(start, value) : 0;
    if (length > 0)
        *at = skip_blanks(start + length);
    return length > 0;
}

static void add_entry(Map *map, Entry entry) {
    if (builder_reserve(map->builder, &map->entries, &map->capacity, map->count + 1, sizeof entry))
        map->entries[map->count++] = entry;
}

static bool parse_section(Map *map, Word name, bool is_input, const char *at) {
    Entry entry = {.kind = is_input ? ENTRY_INPUT : ENTRY_OUTPUT, .name = name};
    if (!take_hex(&at, &entry.address) || !take_hex(&at, &entry.size))
        return false;
    entry.load_address = entry.address;
    entry.object = at;
    if (map->is_discarding)
        entry.kind = ENTRY_DISCARDED;
    if (!is_input && *at) {
        at = strstr(at, "0x");
        if (!at || !take_hex(&at, &entry.load_address))
            return false;
    }
    if (!is_input || *at)
        add_entry(map, entry);
    return !is_input || *at;
}

// A name that the script assigns marks a boundary or is a number, and must not rename the code.
static bool parse_symbol(Map *map, const char *at) {
    Entry entry = {.kind = ENTRY_SYMBOL};
    uint32_t size;
    if (!take_hex(&at, &entry.address))
        return false;
    if (take_hex(&at, &size) || *at == '(') // Data from the script, or a size before relaxing.
        return true;
    const char *inner = strchr(at, '(');
    if (inner && (starts_with(at, "PROVIDE") || starts_with(at, "HIDDEN (")))
        at = inner + 1;
    entry.name = word_take(&at);
    at = skip_blanks(at);
    if (*at == '\0' && entry.name.length > 0) {
        add_entry(map, entry);
    } else if (*at == '=' && !word_in(entry.name, " . ") && entry.address < ADDRESS_SPACE) {
        SymbolFact fact = {entry.name.text,
                           entry.name.length,
                           ROLE_CONSTANT,
                           {(uint16_t)entry.address, PAGE_NOT_GIVEN},
                           0};
        builder_add_symbol(map->builder, &fact);
    }
    return entry.name.length > 0;
}

static bool parse_line(Map *map, const char *line) {
    const char *at = skip_blanks(line);
    Word wrapped = map->wrapped;
    map->wrapped = no_word;
    if (strncmp(at, "0x", 2) == 0)
        return (wrapped.length > 0 && parse_section(map, wrapped, map->wrapped_is_input, at)) ||
               parse_symbol(map, at);
    Word name = {at, strcspn(at, " \t")};
    const char *rest = skip_blanks(at + name.length);
    // These repeat the script.
    if (name.length == 0 || *at == '*' || *at == '[' || memchr(at, '(', name.length) ||
        word_in(name, " load start end fill create_object_symbols constructors ") ||
        starts_with(line, "Address of section "))
        return true;
    if (*rest != '\0')
        return parse_section(map, name, at != line, rest);
    map->wrapped = name;
    map->wrapped_is_input = at != line;
    return true;
}

static void parse(Map *map, char *text) {
    bool is_listing = false;
    uint32_t number = 1;
    for (const char *line; (line = text_file_next_line(&text)); number++) {
        bool discards = starts_with(line, "Discarded input");
        if (discards || starts_with(line, "Linker script and")) {
            is_listing = true;
            map->is_discarding = discards;
        } else if (starts_with(line, "Memory Config") || starts_with(line, "Cross Reference")) {
            is_listing = false;
        } else if (is_listing && !parse_line(map, line)) {
            builder_warn(map->builder, number,
                         "skipped \"%.60s\", which is not a row of a map; link it again", line);
        }
    }
}

static bool holds(const Entry *section, uint32_t address) {
    return address >= section->address && address - section->address <= section->size;
}

// The section that holds the entry point, or else the first, ties load addresses to pages.
static const Entry *find_home(const Map *map, uint16_t entry) {
    const Entry *home = NULL;
    for (size_t i = 0; i < map->count; i++) {
        const Entry *section = &map->entries[i];
        if (section->kind != ENTRY_OUTPUT || section->size == 0)
            continue;
        bool has_entry = (uint16_t)(entry - section->address) < section->size;
        bool had_entry = home && (uint16_t)(entry - home->address) < home->size;
        if (!home || (has_entry && (!had_entry || section->load_address < home->load_address)))
            home = section;
    }
    return home;
}

static Location place_section(const Map *map, const Entry *section, const Entry *home) {
    uint32_t page_size;
    Location entry = builder_entry(map->builder, &page_size);
    Location start = {(uint16_t)section->address, PAGE_ELSEWHERE};
    if (!home || starts_with(section->name.text, ".bss"))
        return start;
    // With no load address of its own, a section outside the banked window is in RAM.
    if (section->load_address == section->address && home->load_address != home->address &&
        start.address / page_size != (uint16_t)home->address / page_size)
        return start;
    int64_t position = (int64_t)section->load_address - home->load_address +
                       (int64_t)entry.page * page_size + home->address % page_size;
    if (position >= 0 && position % page_size == start.address % page_size)
        start.page = (int)(position / page_size);
    else if (section->load_address == section->address)
        start.page = PAGE_NOT_GIVEN;
    return start;
}

// "lib.a(put.o)" gives "put", and "../obj/main.o" gives "../obj/main".
static Word module_of(const char *object) {
    Word name = {object, strlen(object)};
    while (name.length > 0 && name.text[name.length - 1] == ' ')
        name.length--;
    const char *member = strrchr(object, '(');
    if (member && name.text[name.length - 1] == ')')
        name = (Word){member + 1, (size_t)(name.text + name.length - member) - 2};
    return without_extension(name);
}

static void request_listing(Builder *builder, Word module) {
    static const char *const extensions[] = {".lst", ".lis", ".list", ".o.lst", ".s.lst"};
    Buffer name = {0};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        buffer_clear(&name);
        buffer_printf(&name, "%.*s%s", (int)module.length, module.text, extensions[i]);
        if (builder_request_file(builder, buffer_text(&name), name.size))
            break;
    }
    buffer_free(&name);
}

// A listing may know its module by any tail of the object's path.
static void add_input(Builder *builder, NameTable *modules, const Entry *input, Location start) {
    Word module = module_of(input->object);
    uint32_t *number = name_table_at(modules, module.text, module.length);
    if (!number) {
        builder_out_of_memory(builder);
        return;
    }
    if (*number == NO_INDEX) {
        *number = (uint32_t)modules->count;
        request_listing(builder, module);
    }
    Location last = {(uint16_t)(MIN(input->size, ADDRESS_SPACE) - 1), 0};
    for (Word tail = module;; tail = shorter_tail(tail)) {
        set_anchor(builder, "module", tail, no_word, (Location){0, (int)*number});
        if (input->size > 0) {
            set_anchor(builder, "start", tail, input->name, start);
            set_anchor(builder, "last", tail, input->name, last);
        }
        if (tail.length == 0)
            return;
    }
}

static void read_map(Builder *builder, char *text) {
    Map map = {.builder = builder};
    parse(&map, text);
    uint32_t page_size;
    const Entry *home = find_home(&map, builder_entry(builder, &page_size).address);
    const Entry *output = NULL;
    Location start = {0};
    NameTable modules = {0};
    for (size_t i = 0; i < map.count; i++) {
        const Entry *entry = &map.entries[i];
        if (entry->kind == ENTRY_OUTPUT) {
            output = entry;
            start = place_section(&map, entry, home);
            continue;
        }
        bool is_inside = output && holds(output, entry->address);
        Location location =
            is_inside ? gnu_location_add(start, entry->address - output->address, page_size)
                      : (Location){(uint16_t)entry->address, PAGE_NOT_GIVEN};
        if (entry->kind == ENTRY_DISCARDED)
            location = (Location){0, PAGE_DISCARDED};
        if (entry->kind == ENTRY_SYMBOL)
            builder_add_symbol(builder,
                               &(SymbolFact){entry->name.text, entry->name.length,
                                             is_inside ? ROLE_LABEL : ROLE_VALUE, location, 0});
        else
            add_input(builder, &modules, entry, location);
    }
    name_table_free(&modules);
    free(map.entries);
}

static bool recognises(const char *text) {
    static const char *const headings[] = {
        "Memory Configuration",      "Linker script and memory map", "Archive member included",
        "Allocating common symbols", "Discarded input sections",     "There are no discarded input",
        "Merging program properties"};
    enum { LINES_SNIFFED = 8 };
    const char *line = text;
    for (unsigned seen = 0; line && seen < LINES_SNIFFED; seen++, line = strchr(line, '\n')) {
        line += strspn(line, "\n ");
        for (size_t i = 0; i < COUNT_OF(headings); i++)
            if (starts_with(line, headings[i]))
                return true;
    }
    return false;
}

const Reader gnu_map_reader = {
    .title = "GNU ld map",
    .extensions = {".map"},
    .recognises = recognises,
    .read = read_map,
};
