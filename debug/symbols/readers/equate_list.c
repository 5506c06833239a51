// Lists of `name: equ value` or `name = value`, such as z80asm's --label file.
#include <ctype.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/text_file.h"

// A damaged first line must not hide the rest.
enum { LINES_SNIFFED = 4 };

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

static bool at_end(const char *text) {
    text = skip_blanks(text);
    return *text == '\0' || *text == '\n' || *text == ';';
}

static bool parse_equate(const char *line, SymbolFact *fact) {
    const char *name = skip_blanks(line);
    size_t length = strcspn(name, " \t\n:=;");
    const char *at = skip_blanks(name + length);
    at = skip_blanks(at + (*at == ':'));
    size_t word = *at == '=' ? 1 : strcspn(at, " \t\n");
    if (length == 0 || isdigit((uint8_t)*name) || (*at != '=' && !text_is_word(at, word, "equ")))
        return false;
    at = skip_blanks(at + word);
    uint32_t value;
    size_t digits = number_scan(at, &value);
    if (digits == 0 || !at_end(at + digits))
        return false;
    *fact = (SymbolFact){name,
                         length,
                         value < ADDRESS_SPACE ? ROLE_VALUE : ROLE_CONSTANT,
                         {(uint16_t)value, PAGE_NOT_GIVEN},
                         0};
    return true;
}

// A program with no labels has an empty list.
static bool recognises(const char *text) {
    unsigned others = 0;
    for (const char *line = text; line && others < LINES_SNIFFED; line = strchr(line, '\n')) {
        SymbolFact fact;
        line += *line == '\n';
        if (parse_equate(line, &fact))
            return true;
        others += !at_end(line);
    }
    return others == 0;
}

static void read_list(Builder *builder, char *text) {
    uint32_t number = 1;
    for (const char *line; (line = text_file_next_line(&text)); number++) {
        SymbolFact fact;
        if (parse_equate(line, &fact))
            builder_add_symbol(builder, &fact);
        else if (!at_end(line))
            builder_warn(builder, number, "skipped \"%.60s\", which is not \"name: equ number\"",
                         line);
    }
}

const Reader equate_list_reader = {
    .title = "list of equates",
    .extensions = {".lbl", ".lab", ".label", ".labels", ".sym"},
    .recognises = recognises,
    .read = read_list,
};
