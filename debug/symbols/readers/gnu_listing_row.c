#include "debug/symbols/readers/gnu_listing_row.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

// From the line number to the tab, for a listing whose tabs have become spaces.
enum { USUAL_FIELD_WIDTH = 18, MIN_OFFSET_DIGITS = 4, MAX_OFFSET_DIGITS = 8 };
enum { LONGEST_WHOLE_TEXT = 98 };

static bool parse_field(const char *at, const char *end, GnuRow *row) {
    if (end - at > 1 && at[1] != ' ') {
        const char *digits = ++at;
        for (; at < end && isxdigit((uint8_t)*at); at++)
            row->offset = row->offset * 16 + (uint32_t)hex_digit_value(*at);
        row->has_offset = true;
        if (at - digits < MIN_OFFSET_DIGITS || at - digits > MAX_OFFSET_DIGITS)
            return false;
    }
    while (at < end) {
        if (*at == ' ') {
            at++;
            continue;
        }
        if (end - at < 2 || !isxdigit((uint8_t)at[0]) || !isxdigit((uint8_t)at[1]))
            return false;
        if (row->byte_count < GNU_ROW_BYTES)
            row->bytes[row->byte_count] =
                (uint8_t)(hex_digit_value(at[0]) * 16 + hex_digit_value(at[1]));
        row->byte_count++;
        at += 2;
    }
    return true;
}

bool gnu_row_parse(const char *line, GnuRow *row) {
    *row = (GnuRow){0};
    const char *at = line + strspn(line, " ");
    size_t digits = isdigit((uint8_t)*at) ? number_scan(at, &row->line) : 0;
    at += digits;
    if (digits == 0 || (*at != ' ' && *at != '\0' && *at != '\n'))
        return false;
    size_t width = strspn(at, " 0123456789abcdefABCDEF");
    bool has_tab = at[width] == '\t';
    if (!has_tab && at[width] != '\0' && at[width] != '\n') {
        if (width < USUAL_FIELD_WIDTH)
            return false;
        width = USUAL_FIELD_WIDTH;
    } else if (!has_tab && width > USUAL_FIELD_WIDTH && at[USUAL_FIELD_WIDTH] == ' ') {
        width = USUAL_FIELD_WIDTH;
    }
    row->text = at + width + has_tab;
    const char *marks = has_tab ? row->text : skip_blanks(row->text);
    row->is_cut = strcspn(row->text, "\n") >= LONGEST_WHOLE_TEXT;
    row->depth = (uint32_t)strspn(marks, ">");
    if (row->depth > 0)
        row->text = marks + row->depth;
    return parse_field(at, at + width, row);
}

static GnuOperation operation_of(Word word) {
    static const struct {
        const char *words;
        GnuOperation operation;
    } directives[] = {
        {" byte db defb defm dw defw word short hword int long quad octa 2byte 4byte 8byte d24 d32 "
         "def24 def32 ascii asciz string incbin float single double dc dc.b dc.w dc.l ",
         GNU_DATA},
        {" ds defs space skip zero fill block org align balign p2align ", GNU_SPACE},
        {" text data bss section pushsection popsection previous ", GNU_SECTION},
        {" include ", GNU_INCLUDE},
        {" if ifdef ifndef ifnotdef ifb ifnb ifc ifnc ifeq ifne ifeqs ifnes ifge ifgt ifle iflt "
         "cond ",
         GNU_IF},
        {" else elseif elsec ", GNU_ELSE},
        {" endif endc ", GNU_ENDIF},
        {" macro ", GNU_MACRO},
        {" rept rep irp irpc irep irepc ", GNU_LOOP},
        {" endm endr ", GNU_END_BLOCK},
    };
    if (word.length == 0)
        return GNU_NOTHING;
    if (word_is_mnemonic(word))
        return GNU_INSTRUCTION;
    if (*word.text == '.') // For the Z80, the dot is optional.
        word = (Word){word.text + 1, word.length - 1};
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (word_in(word, directives[i].words))
            return directives[i].operation;
    return GNU_UNKNOWN;
}

static const char *skip_comments(const char *at, bool *in_comment) {
    for (;;) {
        at = skip_blanks(at);
        if (!*in_comment && strncmp(at, "/*", 2) != 0)
            return at;
        const char *end = strstr(at, "*/");
        *in_comment = !end;
        if (!end)
            return "";
        at = end + 2;
    }
}

// In a macro's body, \() joins a parameter to what follows it.
static Word take_name(const char **at) {
    Word word = word_take(at);
    while (word.length > 0 && (*at)[-1] == '\\' && strncmp(*at, "()", 2) == 0) {
        *at += 2;
        if (skip_blanks(*at) == *at)
            word_take(at);
        word.length = (size_t)(*at - word.text);
    }
    return word;
}

void gnu_row_split(GnuRow *row, bool *in_comment) {
    const char *at = skip_comments(row->text, in_comment);
    if (*at == '#')
        at = "";
    row->word = take_name(&at);
    while (row->word.length > 0 && *at == ':') {
        row->label = row->word;
        at += strspn(at, ":");
        row->word = take_name(&at);
    }
    row->operation = operation_of(row->word);
    if (row->operation == GNU_UNKNOWN && row->word.text == row->text) { // As -colonless allows.
        const char *after = at;
        Word second = word_take(&after);
        GnuOperation operation = operation_of(second);
        if (operation == GNU_INSTRUCTION || operation == GNU_DATA || operation == GNU_SPACE ||
            operation == GNU_MACRO) {
            row->label = row->word;
            row->word = second;
            row->operation = operation;
            at = after;
        }
    }
    row->operands = at;
    const char *comment = at + strcspn(at, ";\"'/");
    if (strncmp(comment, "/*", 2) == 0)
        skip_comments(comment, in_comment);
}

static bool names_a_symbol(const char *operands) {
    for (Word word; (word = word_take_operand(&operands)).length > 0;) {
        uint32_t value;
        // A reference such as 1b or 1f is no number.
        if (number_scan(word.text, &value) != word.length && !word_is_register_or_condition(word))
            return true;
    }
    return false;
}

size_t gnu_row_fixed_bytes(const GnuRow *row) {
    size_t all = MIN(row->byte_count, GNU_ROW_BYTES);
    if (row->operation == GNU_DATA) {
        const char *operands = row->operands;
        bool is_literal = true;
        // Here a register's name can only be a symbol's.
        for (Word word; is_literal && (word = word_take_operand(&operands)).length > 0;)
            is_literal = !word_is_register_or_condition(word);
        return is_literal && !row->is_cut && !names_a_symbol(row->operands) ? all : 0;
    }
    if (row->operation != GNU_INSTRUCTION)
        return 0;
    if (!row->is_cut && !names_a_symbol(row->operands) && !word_in(row->word, " jr djnz "))
        return all;
    return word_in(row->word, " rst ") ? 0 : MIN(all, 1);
}
