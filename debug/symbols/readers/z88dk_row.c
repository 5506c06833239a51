#include "debug/symbols/readers/z88dk_row.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { OFFSET_DIGITS = 4, NEW_ROW_BYTES = 8 };
enum { NEW_OFFSET_COLUMN = 8, NEW_BYTES_COLUMN = 14, WIDE_BYTES_COLUMN = 16, NEW_TEXT_COLUMN = 32 };
enum { OLD_OFFSET_COLUMN = 6, OLD_BYTES_COLUMN = 12, OLD_TEXT_COLUMN = 24 };

// True if there are only spaces from `at` to `column`, or to the end of the line.
static bool skip_to(const char *text, size_t *at, size_t column) {
    while (*at < column && text[*at] == ' ')
        ++*at;
    return *at >= column || text[*at] == '\0' || text[*at] == '\n';
}

static void take_line_number(const char *text, size_t *at, Z88dkRow *row) {
    const char *start = text + *at;
    row->has_line = isdigit((uint8_t)start[*start == '-']);
    if (!row->has_line)
        return;
    char *end;
    row->line = (int32_t)strtol(start, &end, 10);
    *at = (size_t)(end - text);
}

// The offset in a banked section has more digits, and pushes the rest of the row along.
static size_t take_offset(const char *text, size_t *at, Z88dkRow *row) {
    size_t digits = strspn(text + *at, "0123456789abcdefABCDEF");
    row->has_offset = digits >= OFFSET_DIGITS && digits <= 2 * sizeof row->offset &&
                      scan_hex_digits(text + *at, digits, &row->offset);
    *at += row->has_offset ? digits : 0;
    return row->has_offset ? digits - OFFSET_DIGITS : 0;
}

bool z88dk_parse_new_row(const char *text, Z88dkRow *row) {
    *row = (Z88dkRow){0};
    size_t at = 0;
    if (!skip_to(text, &at, NEW_OFFSET_COLUMN))
        take_line_number(text, &at, row);
    if ((row->has_line && at != NEW_OFFSET_COLUMN - 2) || !skip_to(text, &at, NEW_OFFSET_COLUMN))
        return false;
    // Version 2.2 has a wider offset, which moves the bytes along but not the text.
    bool is_wide = at == NEW_OFFSET_COLUMN && text[at] == ' ' && isxdigit((uint8_t)text[at + 1]);
    at += is_wide;
    size_t shift = take_offset(text, &at, row);
    if (!skip_to(text, &at, NEW_BYTES_COLUMN + shift))
        return false;
    shift = is_wide ? 0 : shift;
    if (!row->has_offset)
        (void)skip_to(text, &at, WIDE_BYTES_COLUMN);
    for (uint32_t byte; row->byte_count < NEW_ROW_BYTES && scan_hex_digits(text + at, 2, &byte);
         at += 2)
        row->bytes[row->byte_count++] = (uint8_t)byte;
    bool fits = skip_to(text, &at, NEW_TEXT_COLUMN + shift);
    row->text = text + at;
    return fits && row->has_offset == (row->byte_count > 0 && (row->has_line || row->has_offset));
}

bool z88dk_parse_old_row(const char *text, Z88dkRow *row) {
    *row = (Z88dkRow){0};
    size_t at = 0;
    take_line_number(text, &at, row);
    if (!skip_to(text, &at, OLD_OFFSET_COLUMN))
        return false;
    size_t shift = take_offset(text, &at, row);
    if (!skip_to(text, &at, OLD_BYTES_COLUMN + shift) || (row->has_line && !row->has_offset))
        return false;
    // After more than four bytes, the text has a row of its own.
    for (uint32_t byte; row->byte_count < MAX_ROW_BYTES && scan_hex_digits(text + at, 2, &byte) &&
                        strchr(" \n", text[at + 2]);) {
        if (at == OLD_TEXT_COLUMN + shift &&
            text[at + strspn(text + at, "0123456789ABCDEF ")] > '\n')
            break;
        row->bytes[row->byte_count++] = (uint8_t)byte;
        at += 2 + (text[at + 2] == ' ');
    }
    bool fits = skip_to(text, &at, OLD_TEXT_COLUMN + shift);
    row->text = text + at;
    return fits;
}

Statement z88dk_parse_statement(const char *text) {
    text += strspn(text, " \t");
    return statement_parse(text + (*text == '.'), *text == '.');
}

LineKind z88dk_statement_kind(const Statement *statement) {
    static const char data[] = "defb db byte defm dm text defw dw word defdb ddb defp dp ptr defq "
                               "dq dword float binary incbin ";
    if (word_is_one_of(statement->mnemonic, data))
        return LINE_DATA;
    return statement_kind(statement) == LINE_SPACE ? LINE_SPACE : LINE_CODE;
}

bool z88dk_uses_symbol(const char *operands) {
    static const char fixed[] = "a b c d e h l i r f m p z af bc de hl sp ix iy ixh ixl iyh iyl "
                                "nz nc po pe psw ";
    for (const char *at = operands; *at && *at != ';';) {
        Word word = {at, *at == '$'};
        while (isalnum((uint8_t)at[word.length]) || at[word.length] == '_')
            word.length++;
        if (*at == '"')
            word.length = 1 + strcspn(at + 1, "\"") + (strchr(at + 1, '"') != NULL);
        else if (*at == '$'
                     ? word.length == 1
                     : word.length > 0 && !isdigit((uint8_t)*at) && !word_is_one_of(word, fixed))
            return true;
        at += MAX(word.length, (size_t)1);
    }
    return false;
}
