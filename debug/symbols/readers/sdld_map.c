// The .map file of SDCC's linker, wide or narrow.
//
// It gives areas and globals, but not where each module's part of an area starts. That follows from
// the sizes in the object files, taken in the order in which they were linked.
#include <stdlib.h>
#include <string.h>

#include "debug/symbols/reader.h"
#include "debug/symbols/readers/sdld_link.h"
#include "debug/symbols/text_file.h"

enum { LINES_SNIFFED = 8, AREA_OVERLAID = 0x04, AREA_ABSOLUTE = 0x08 };

typedef struct Area {
    Word name;
    uint32_t start;
    uint32_t next; // Where the next module's part goes.
} Area;

typedef struct Global {
    Word name;
    uint32_t value;
    Role role;
    bool may_be_cut;
    bool is_replaced; // An object file has given the whole name.
} Global;

typedef enum Part { PART_AREAS, PART_FILES, PART_REST } Part;

typedef struct Map {
    Builder *builder;
    Part part;
    Role role; // Of the symbols under the last area's heading.
    bool is_narrow;
    bool lost_an_object; // Later modules cannot then be placed by adding up sizes.
    Area *areas;
    size_t area_count, area_capacity;
    Global *globals;
    size_t global_count, global_capacity;
} Map;

static bool starts_with(const char *line, const char *text) {
    return strncmp(line + strspn(line, " \t\f"), text, strlen(text)) == 0;
}

static bool recognises(const char *text) {
    const char *line = text;
    for (unsigned i = 0; line && i < LINES_SNIFFED; i++, line = strchr(line, '\n')) {
        line += *line == '\n';
        const char *rest = line;
        if (starts_with(line, "ASxxxx Linker") ||
            (word_is(word_next(&rest), "Area") && word_is(word_next(&rest), "Addr") &&
             word_is(word_next(&rest), "Size")))
            return true;
    }
    return false;
}

static Area *find_area(const Map *map, Word name) {
    for (size_t i = 0; i < map->area_count; i++)
        if (map->areas[i].name.length == name.length &&
            memcmp(map->areas[i].name.text, name.text, name.length) == 0)
            return &map->areas[i];
    return NULL;
}

// `_CODE   0000C220   0000048E =   1166. bytes (REL,CON)`, which every page repeats.
static bool read_area(Map *map, const char *line) {
    Word name = word_next(&line);
    map->role = word_is(name, ".") ? ROLE_VALUE : sdld_label_role(name);
    if (map->role == ROLE_VALUE)
        return true;
    uint32_t start, size;
    if (!word_hex(word_next(&line), &start) || !word_hex(word_next(&line), &size))
        return false;
    if (find_area(map, name) || !builder_reserve(map->builder, &map->areas, &map->area_capacity,
                                                 map->area_count + 1, sizeof(Area)))
        return true;
    map->areas[map->area_count++] = (Area){name, start, start};
    sdld_record(map->builder, LINK_AREA_START, (Word){0}, name, start);
    sdld_record(map->builder, LINK_AREA_SIZE, (Word){0}, name, size);
    return true;
}

static size_t name_width(const Map *map) {
    return map->is_narrow ? SDLD_NARROW_NAME : SDLD_WIDE_NAME;
}

// A wide line has a value, a name and a module. A narrow one has up to three pairs, between bars.
static bool read_globals(Map *map, const char *line) {
    do {
        Global global = {.role = map->role};
        Word value = word_next(&line);
        global.name = word_next(&line);
        if (value.length < 4 || value.length % 2 || !word_hex(value, &global.value) ||
            global.name.length == 0)
            return false;
        global.may_be_cut = global.name.length == name_width(map);
        if (global.role == ROLE_VALUE &&
            (starts_with(global.name.text, "s_") || starts_with(global.name.text, "l_")))
            global.role = ROLE_CONSTANT;
        if (!sdld_is_record(global.name) &&
            builder_reserve(map->builder, &map->globals, &map->global_capacity,
                            map->global_count + 1, sizeof global))
            map->globals[map->global_count++] = global;
    } while (word_is(word_next(&line), "|"));
    return true;
}

// `S name Def000014`: gives a global whose name the map has cut short.
static void restore_name(Map *map, const char *line, uint32_t base) {
    Word name = word_next(&line);
    Word value = word_next(&line);
    uint32_t offset;
    size_t tag = strlen("Def");
    if (name.length <= name_width(map) || sdld_is_record(name) || !starts_with(value.text, "Def") ||
        !word_hex((Word){value.text + tag, value.length - tag}, &offset))
        return;
    for (size_t i = 0; i < map->global_count; i++) {
        Global *global = &map->globals[i];
        if (global->value == base + offset && global->may_be_cut &&
            memcmp(global->name.text, name.text, global->name.length) == 0) {
            global->is_replaced = true;
            sdld_record(map->builder, LINK_GLOBAL, (Word){0}, name, global->value);
            sdld_add_symbol(map->builder, name, global->role, global->value);
        }
    }
}

// `A _CODE size 181 flags 0 addr 0`. Returns what the linker adds to the symbols that follow.
static uint32_t place_part(Map *map, const char *line, Word module) {
    Word name = word_next(&line);
    uint32_t size, flags;
    if (!word_is(word_next(&line), "size") || !word_hex(word_next(&line), &size) ||
        !word_is(word_next(&line), "flags") || !word_hex(word_next(&line), &flags)) {
        map->lost_an_object = true;
        return 0;
    }
    Area *area = find_area(map, name);
    if (!area || (flags & AREA_ABSOLUTE) || map->lost_an_object)
        return 0;
    uint32_t start = flags & AREA_OVERLAID ? area->start : area->next;
    area->next += size;
    sdld_record(map->builder, LINK_MODULE_START, module, name, start);
    return start;
}

static void read_object(Map *map, const char *path) {
    Buffer text = {0};
    map->lost_an_object |= !builder_source_text(map->builder, path, strlen(path), &text);
    char *rest = (char *)text.bytes;
    uint32_t base = 0;
    for (const char *line; text.size > 0 && (line = text_file_next_line(&rest));) {
        Word record = word_next(&line);
        if (word_is(record, "A"))
            base = place_part(map, line, word_stem(path));
        else if (word_is(record, "S"))
            restore_name(map, line, base);
    }
    buffer_free(&text);
}

// The plain listing is the better one: the linker's .rst loses its place after unlisted code.
static void request_listing(Builder *builder, const char *object) {
    static const char *const extensions[] = {".lst", ".rst"};
    Word stem = word_stem(object);
    Buffer name = {0};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        buffer_clear(&name);
        buffer_append(&name, object, (size_t)(stem.text + stem.length - object));
        buffer_append_text(&name, extensions[i]);
        if (builder_request_file(builder, buffer_text(&name), name.size))
            break;
    }
    buffer_free(&name);
}

// `crt0.rel   [ crt0 ]`. A long path has its line to itself.
static void read_file_row(Map *map, char *line) {
    const char *modules = strstr(line, "[ ");
    size_t length = modules ? (size_t)(modules - line) : strlen(line);
    while (length > 0 && strchr(" \t", line[length - 1]))
        length--;
    line[length] = '\0';
    line += strspn(line, " \t");
    if (*line) {
        read_object(map, line);
        request_listing(map->builder, line);
    }
}

static bool is_heading(const char *line) {
    static const char *const headings[] = {"ASxxxx Linker", "Hexadecimal ", "Area ", "----"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        if (starts_with(line, headings[i]))
            return true;
    return word_next(&line).length == 0;
}

static bool read_line(Map *map, char *line) {
    if (starts_with(line, "Files Linked"))
        map->part = PART_FILES;
    else if (starts_with(line, "Libraries Linked") || starts_with(line, "User "))
        map->part = PART_REST;
    else if (map->part == PART_REST || is_heading(line))
        return true;
    else if (map->part == PART_FILES)
        read_file_row(map, line);
    else if (starts_with(line, "Value "))
        map->is_narrow = !strstr(line, "Module");
    else
        return strstr(line, " bytes (") ? read_area(map, line) : read_globals(map, line);
    return true;
}

static void add_globals(const Map *map) {
    for (size_t i = 0; i < map->global_count; i++) {
        const Global *global = &map->globals[i];
        // Cut short, the names of areas run together: s__INITIALIZER and s__INITIALIZED.
        if (global->is_replaced || (global->may_be_cut && global->role == ROLE_CONSTANT))
            continue;
        sdld_record(map->builder, global->may_be_cut ? LINK_CUT_GLOBAL : LINK_GLOBAL, (Word){0},
                    global->name, global->value);
        sdld_add_symbol(map->builder, global->name, global->role, global->value);
    }
}

static void read_map(Builder *builder, char *text) {
    Map map = {.builder = builder, .role = ROLE_VALUE};
    uint32_t number = 1;
    for (char *line; (line = text_file_next_line(&text)); number++) {
        if (starts_with(line, "Decimal  [") || starts_with(line, "Octal  [")) {
            builder_warn(builder, number, "is not in hexadecimal; link with -x");
            break;
        }
        if (!read_line(&map, line))
            builder_warn(builder, number, "skipped \"%.60s\", which is not an area or a symbol",
                         line);
    }
    if (map.part == PART_AREAS)
        builder_warn(builder, number - 1, "ends before its list of linked files; link again");
    add_globals(&map);
    free(map.areas);
    free(map.globals);
}

const Reader sdld_map_reader = {
    .title = "SDCC map",
    .extensions = {".map"},
    .recognises = recognises,
    .read = read_map,
};
