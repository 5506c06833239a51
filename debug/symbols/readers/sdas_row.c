#include "debug/symbols/readers/sdas_row.h"

#include <ctype.h>
#include <string.h>

enum { BYTE_WIDTH = 3, CYCLES_WIDTH = 4, NUMBER_WIDTH = 5, MAX_NUMBER_WIDTH = 8, MIN_DIGITS = 4 };

// The columns at which fields start.
typedef struct Layout {
    size_t bytes, number;
} Layout;

// For addresses of 24 or 32 bits, and for the 16 bits of older versions.
static const Layout layouts[] = {{12, 34}, {7, 26}};

Word sdas_next_name(const char **rest) {
    const char *start = *rest + strspn(*rest, " \t");
    const char *end = start;
    while (isalnum((uint8_t)*end) || *end == '_' || *end == '.' || *end == '$')
        end++;
    *rest = end;
    return (Word){start, (size_t)(end - start)};
}

bool sdas_next_label(const char **rest, Word *name, bool *is_global) {
    const char *at = *rest;
    *name = sdas_next_name(&at);
    at += strspn(at, " \t");
    if (name->length == 0 || *at != ':')
        return false;
    *is_global = at[1] == ':';
    *rest = at + 1 + *is_global;
    return true;
}

static size_t skip_blanks(const char *line, size_t at, size_t end) {
    while (at < end && line[at] == ' ')
        at++;
    return at;
}

// Reads a field that is blank, or holds a number at its right.
static bool parse_field(const char *line, size_t at, size_t end, bool *is_given, uint32_t *value) {
    at = skip_blanks(line, at, end);
    *is_given = at < end;
    return at >= end || (end - at >= MIN_DIGITS && word_hex((Word){line + at, end - at}, value));
}

static bool parse_bytes(const char *line, size_t at, size_t end, SdasRow *row) {
    for (uint32_t byte; at + BYTE_WIDTH <= end && row->byte_count < SDAS_ROW_BYTES &&
                        word_hex((Word){line + at + 1, 2}, &byte) && !isxdigit((uint8_t)line[at]);
         at += BYTE_WIDTH) {
        row->marked[row->byte_count] = line[at] != ' ';
        row->has_marks |= line[at] != ' ';
        row->bytes[row->byte_count++] = (uint8_t)byte;
    }
    at = skip_blanks(line, at, end);
    return at == end || (end - at == CYCLES_WIDTH && line[at] == '[' && line[end - 1] == ']');
}

static bool parse_source(const char *line, size_t length, size_t column, SdasRow *row) {
    size_t at = skip_blanks(line, column, length);
    for (; at < MIN(length, column + MAX_NUMBER_WIDTH) && isdigit((uint8_t)line[at]); at++)
        row->number = row->number * 10 + (uint32_t)(line[at] - '0');
    if (skip_blanks(line, 0, length) > column + NUMBER_WIDTH) {
        // Under .nlist, some directives are still listed, with nothing before them.
        row->number = 0;
        at = column + NUMBER_WIDTH;
    } else if (row->number == 0 || at < column + NUMBER_WIDTH || (at < length && line[at] != ' ')) {
        return false;
    }
    row->text = row->operands = line + MIN(at + 1, length);
    Word label;
    for (bool is_global; sdas_next_label(&row->operands, &label, &is_global);)
        continue;
    row->operation = sdas_next_name(&row->operands);
    row->operands += strspn(row->operands, " \t");
    return true;
}

static bool parse_layout(const char *line, size_t length, Layout layout, SdasRow *row) {
    *row = (SdasRow){.text = "", .operation = {"", 0}, .operands = "", .file = NO_INDEX};
    if (length <= layout.bytes ||
        !parse_field(line, 0, layout.bytes, &row->has_address, &row->address))
        return false;
    if (length <= layout.number)
        return !row->has_address && parse_bytes(line, layout.bytes, length, row) &&
               row->byte_count > 0;
    if (!parse_source(line, length, layout.number, row))
        return false;
    if (row->has_address)
        return parse_bytes(line, layout.bytes, layout.number, row);
    return line[layout.number - 1] == ' ' &&
           parse_field(line, layout.bytes, layout.number - 1, &row->has_value, &row->value);
}

bool sdas_parse_row(const char *line, SdasRow *row) {
    size_t length = strcspn(line, "\n");
    while (length > 0 && isspace((uint8_t)line[length - 1]))
        length--;
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        if (parse_layout(line, length, layouts[i], row))
            return true;
    return false;
}
