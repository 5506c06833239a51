#include "debug/symbols/readers/z80asm_row.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "debug/symbols/readers/z80asm_expression.h"

enum { ADDRESS_DIGITS = 4, BYTE_DIGITS = 2, FIELD_WIDTH = 1 + BYTE_DIGITS };

static const char string_field[] = " ..";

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

// -1 unless the field is a byte.
static int listed_byte(const char *field) {
    int byte = *field == ' ' ? read_hex(field + 1, BYTE_DIGITS) : -1;
    return byte >= 0 && isblank((uint8_t)field[FIELD_WIDTH]) ? byte : -1;
}

// strspn() would build its table anew for every row.
static const char *skip_output(const char *at) {
    while (*at == ' ' || isxdigit((uint8_t)*at) || *at == '.' || *at == 'x' || *at == 'X')
        at++;
    return at;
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
    const char *tab = skip_output(output);
    *row = (Z80asmRow){.address = (uint16_t)address, .bytes = (uint8_t *)text};
    if (*tab != '\t')
        return *text_skip_spaces(output) == '\0';
    if (*output != ' ' && *output != '\t')
        return false;
    row->has_output = output + strspn(output, " ") < tab;
    for (int byte; (byte = listed_byte(output)) >= 0; output += FIELD_WIDTH)
        text[row->byte_count++] = (char)byte;
    row->other_output = output;
    parse_source(tab, row);
    return true;
}

// Copies a string and returns what follows it, or NULL where it has to give up. Anything but plain
// ASCII may have been changed since, with the listing's encoding or its tabs.
static const char *decode_string(const char *at, uint8_t *bytes, size_t *count) {
    static const char escapes[] = "nrta\\\"", meanings[] = "\n\r\t\a\\\"";
    char quote = *at++;
    if (quote != '"' && quote != '\'')
        return NULL;
    for (; *at != quote; at++) {
        char character = *at;
        if (character < ' ' || character > '~')
            return NULL;
        if (character == '\\') {
            const char *escape = *++at ? strchr(escapes, *at) : NULL;
            if (!escape)
                return NULL;
            character = meanings[escape - escapes];
        }
        bytes[(*count)++] = (uint8_t)character;
    }
    return text_skip_spaces(at + 1);
}

void z80asm_decode_strings(Z80asmRow *row) {
    const char *field = row->other_output;
    if (strncmp(field, string_field, FIELD_WIDTH) != 0)
        return;
    // Each field stands for one operand, which is no shorter than its bytes.
    uint8_t *bytes = (uint8_t *)row->operands;
    size_t count = 0;
    for (const char *at = row->operands; at;) {
        const char *end = at + strcspn(at, ",;\"'");
        int byte = count < row->byte_count ? row->bytes[count] : listed_byte(field);
        field += count < row->byte_count || byte < 0 ? 0 : FIELD_WIDTH;
        if (byte >= 0 && end > at) {
            bytes[count++] = (uint8_t)byte;
        } else if (byte < 0 && strncmp(field, string_field, FIELD_WIDTH) == 0) {
            field += FIELD_WIDTH;
            end = decode_string(at, bytes, &count);
        } else {
            break;
        }
        at = end && *end == ',' ? text_skip_spaces(end + 1) : NULL;
    }
    // The bytes before the first string are known even if their operands were hard to follow.
    if (count > row->byte_count) {
        row->bytes = bytes;
        row->byte_count = count;
    }
}

const char *z80asm_quoted_name(const Z80asmRow *row, size_t *length) {
    const char *quote = row->operands;
    const char *end = *quote ? strchr(quote + 1, *quote) : NULL;
    *length = end ? (size_t)(end - quote - 1) : 0;
    return end ? quote + 1 : quote;
}
