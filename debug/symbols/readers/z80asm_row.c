#include "debug/symbols/readers/z80asm_row.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "debug/symbols/readers/z80asm_expression.h"

enum { ADDRESS_DIGITS = 4, BYTE_DIGITS = 2 };

static const struct {
    const char *word;
    Z80asmCommand command;
} commands[] = {
    {"db", COMMAND_DATA},         {"defb", COMMAND_DATA},   {"dm", COMMAND_DATA},
    {"defm", COMMAND_DATA},       {"dw", COMMAND_DATA},     {"defw", COMMAND_DATA},
    {"ds", COMMAND_SPACE},        {"defs", COMMAND_SPACE},  {"else", COMMAND_ELSE},
    {"end", COMMAND_END},         {"endif", COMMAND_ENDIF}, {"endm", COMMAND_ENDM},
    {"equ", COMMAND_EQU},         {"if", COMMAND_IF},       {"incbin", COMMAND_INCBIN},
    {"include", COMMAND_INCLUDE}, {"macro", COMMAND_MACRO}, {"org", COMMAND_ORG},
    {"seek", COMMAND_SEEK},
};

// -1 unless there are `count` digits.
static int read_hex(const char *text, size_t count) {
    int value = 0;
    for (size_t i = 0; i < count; i++) {
        int digit = hex_digit_value(text[i]);
        if (digit < 0)
            return -1;
        value = value * 16 + digit;
    }
    return value;
}

static void parse_source(const char *source, Z80asmRow *row) {
    row->source = source;
    const char *at = text_skip_spaces(source);
    size_t length = z80asm_name_length(at);
    if (length > 0 && at[length] == ':') {
        row->label = at;
        row->label_length = length;
        at = text_skip_spaces(at + length + 1);
        length = z80asm_name_length(at);
    }
    row->word = at;
    row->word_length = length;
    row->operands = text_skip_spaces(at + length);
    row->command = *at && *at != ';' ? COMMAND_OTHER : COMMAND_NONE;
    int initial = tolower((uint8_t)*at);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i].word[0] == initial && text_is_word(at, length, commands[i].word))
            row->command = commands[i].command;
}

bool z80asm_parse_row(char *text, Z80asmRow *row) {
    int address = read_hex(text, ADDRESS_DIGITS);
    if (address < 0)
        return false;
    const char *output = text + ADDRESS_DIGITS;
    const char *tab = output + strspn(output, " .xX0123456789abcdefABCDEF");
    *row = (Z80asmRow){.address = (uint16_t)address, .bytes = (uint8_t *)text};
    if (*tab != '\t')
        return *text_skip_spaces(output) == '\0';
    if (*output != ' ' && *output != '\t')
        return false;
    row->has_output = output + strspn(output, " ") < tab;
    for (const char *at = output; *at == ' '; at += 1 + BYTE_DIGITS) {
        int byte = read_hex(at + 1, BYTE_DIGITS);
        if (byte < 0 || !isblank((uint8_t)at[1 + BYTE_DIGITS]))
            break;
        text[row->byte_count++] = (char)byte;
    }
    parse_source(tab, row);
    return true;
}

const char *z80asm_quoted_name(const Z80asmRow *row, size_t *length) {
    const char *quote = row->operands;
    const char *end = *quote ? strchr(quote + 1, *quote) : NULL;
    *length = end ? (size_t)(end - quote - 1) : 0;
    return end ? quote + 1 : quote;
}
