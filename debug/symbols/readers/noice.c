// The NoICE commands that SDCC's linker writes as a .noi file: `DEF _main 0xC374`.
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/sdld_link.h"
#include "debug/symbols/text_file.h"

enum { LINES_SNIFFED = 4, AREA_PREFIX = 2 };

typedef struct Definition {
    Word name;
    uint32_t value;
} Definition;

static bool parse_definition(const char *line, Definition *definition) {
    if (!word_is(word_next(&line), "DEF"))
        return false;
    definition->name = word_next(&line);
    Word value = word_next(&line);
    return value.length > 0 && number_scan(value.text, &definition->value) == value.length &&
           word_next(&line).length == 0;
}

// These repeat what the listings and the .cdb say more fully.
static bool is_passed_over(const char *line) {
    static const char *const commands[] = {"",        "LOAD",           "FILE",         "LINE",
                                           "ENDFILE", "FUNC",           "ENDF",         "SFUNC",
                                           "DEFS",    "LASTFILELOADED", "CLEARLINEINFO"};
    Word command = word_next(&line);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (word_is(command, commands[i]))
            return true;
    return command.text[0] == ';';
}

static bool recognises(const char *text) {
    unsigned others = 0;
    for (const char *line = text; line && others < LINES_SNIFFED; line = strchr(line, '\n')) {
        Definition definition;
        line += *line == '\n';
        if (parse_definition(line, &definition))
            return true;
        others += !is_passed_over(line);
    }
    return false;
}

static bool has_prefix(Word name, const char *prefix) {
    return name.length > AREA_PREFIX && memcmp(name.text, prefix, AREA_PREFIX) == 0;
}

static Word area_of(Word name) {
    return (Word){name.text + AREA_PREFIX, name.length - AREA_PREFIX};
}

// Only the pair of s_NAME and l_NAME marks an area: one alone is the program's own symbol.
static void add_definitions(Builder *builder, const Definition *definitions, size_t count) {
    NameTable starts = {0};
    NameTable sizes = {0};
    for (size_t i = 0; i < count; i++) {
        Word name = definitions[i].name;
        if (!has_prefix(name, "s_") && !has_prefix(name, "l_"))
            continue;
        Word area = area_of(name);
        uint32_t *slot =
            name_table_at(*name.text == 's' ? &starts : &sizes, area.text, area.length);
        if (slot)
            *slot = (uint32_t)i;
        else
            builder_out_of_memory(builder);
    }
    for (size_t i = 0; i < count; i++) {
        Word name = definitions[i].name;
        bool is_start = has_prefix(name, "s_");
        Word area = is_start || has_prefix(name, "l_") ? area_of(name) : (Word){"", 0};
        bool is_area =
            name_table_get(is_start ? &sizes : &starts, area.text, area.length) != NO_INDEX;
        LinkFact fact = is_start ? LINK_AREA_START : LINK_AREA_SIZE;
        if (!sdld_is_record(name))
            sdld_record(builder, is_area ? fact : LINK_GLOBAL, (Word){0}, is_area ? area : name,
                        definitions[i].value);
        sdld_add_symbol(builder, name, is_area ? ROLE_CONSTANT : ROLE_VALUE, definitions[i].value);
    }
    name_table_free(&starts);
    name_table_free(&sizes);
}

static void read_commands(Builder *builder, char *text) {
    Definition *definitions = NULL;
    size_t count = 0;
    size_t capacity = 0;
    uint32_t number = 1;
    for (const char *line; (line = text_file_next_line(&text)); number++) {
        if (!builder_reserve(builder, &definitions, &capacity, count + 1, sizeof *definitions))
            break;
        if (parse_definition(line, &definitions[count]))
            count++;
        else if (!is_passed_over(line))
            builder_warn(builder, number, "skipped \"%.60s\", which is not \"DEF name number\"",
                         line);
    }
    add_definitions(builder, definitions, count);
    free(definitions);
}

const Reader noice_reader = {
    .title = "NoICE symbols",
    .extensions = {".noi"},
    .recognises = recognises,
    .read = read_commands,
};
