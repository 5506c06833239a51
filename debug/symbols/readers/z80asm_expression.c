#include "debug/symbols/readers/z80asm_expression.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum { MAX_DEPTH = 200, NOT_A_DIGIT = 99, VALUE_BITS = 32, MAX_OCTAL_DIGITS = 3 };

typedef struct Parser {
    const char *at;
    const Z80asmScope *scope;
    unsigned depth;
    bool failed;
} Parser;

typedef struct Operator {
    const char *text;
    int level;
    char code;
    bool groups_right;
} Operator;

// Longer spellings come before their prefixes.
static const Operator operators[] = {
    {"<<", 6, 'L', false}, {">>", 6, 'R', false}, {"<=", 5, 'l', true}, {">=", 5, 'g', true},
    {"==", 4, '=', true},  {"!=", 4, '!', true},  {"|", 1, '|', true},  {"^", 2, '^', true},
    {"&", 3, '&', true},   {"=", 4, '=', true},   {"<", 5, '<', true},  {">", 5, '>', true},
    {"+", 7, '+', false},  {"-", 7, '-', false},  {"*", 8, '*', false}, {"/", 8, '/', false},
    {"%", 8, '%', false},
};

static int32_t parse_choice(Parser *parser);

size_t z80asm_name_length(const char *text) {
    size_t length = 0;
    while (isalnum((uint8_t)text[length]) || text[length] == '_' || text[length] == '.')
        length++;
    return length;
}

static int32_t fail(Parser *parser) {
    parser->failed = true;
    return 0;
}

static bool take(Parser *parser, char character) {
    parser->at = text_skip_spaces(parser->at);
    if (*parser->at != character)
        return false;
    parser->at++;
    return true;
}

static unsigned digit_value(char character) {
    if (isdigit((uint8_t)character))
        return (unsigned)(character - '0');
    return isalpha((uint8_t)character) ? tolower((uint8_t)character) - 'a' + 10U : NOT_A_DIGIT;
}

static int32_t parse_digits(Parser *parser, unsigned base) {
    uint32_t value = 0;
    for (; digit_value(*parser->at) < base; parser->at++)
        value = value * base + digit_value(*parser->at);
    return (int32_t)value;
}

// The base that a letter stands for, after a number or after `&`. 0 if it is none.
static unsigned letter_base(char letter) {
    static const char letters[] = "hboqd";
    static const unsigned bases[] = {16, 2, 8, 8, 10};
    const char *found = letter ? strchr(letters, tolower((uint8_t)letter)) : NULL;
    return found ? bases[found - letters] : 0;
}

static int32_t parse_number(Parser *parser) {
    const char *text = parser->at;
    if (text[0] == '0' && tolower((uint8_t)text[1]) == 'x') {
        parser->at += 2;
        return parse_digits(parser, 16);
    }
    size_t length = z80asm_name_length(text);
    unsigned base = letter_base(text[length - 1]);
    int32_t value = parse_digits(parser, base ? base : text[0] == '0' ? 8 : 10);
    parser->at += base && *parser->at;
    return value;
}

static int32_t parse_character(Parser *parser, char quote) {
    static const char escapes[] = "nrat";
    static const char meanings[] = "\n\r\a\t";
    bool escaped = *parser->at == '\\';
    parser->at += escaped;
    int32_t value = (uint8_t)*parser->at;
    if (value == 0)
        return fail(parser);
    if (escaped && digit_value(*parser->at) < 8) {
        value = 0;
        for (int i = 0; i < MAX_OCTAL_DIGITS && digit_value(*parser->at) < 8; i++)
            value = value * 8 + (*parser->at++ - '0');
    } else {
        const char *escape = escaped ? strchr(escapes, value) : NULL;
        value = escape ? meanings[escape - escapes] : value;
        parser->at++;
    }
    return take(parser, quote) ? value : fail(parser);
}

static bool parse_label(Parser *parser, int32_t *value) {
    const char *name = text_skip_spaces(parser->at);
    size_t length = z80asm_name_length(name);
    parser->at = name + length;
    return length > 0 && parser->scope->look_up(parser->scope->context, name, length, value);
}

static int32_t parse_operand(Parser *parser);

static int32_t parse_prefixed(Parser *parser, char prefix) {
    int32_t value;
    switch (prefix) {
    case '(':
        value = parse_choice(parser);
        return take(parser, ')') ? value : fail(parser);
    case '+':
        return parse_operand(parser);
    case '-':
        return (int32_t)(0U - (uint32_t)parse_operand(parser));
    case '~':
        return ~parse_operand(parser);
    case '?':
        return parse_label(parser, &value);
    case '$':
        return isxdigit((uint8_t)*parser->at) ? parse_digits(parser, 16) : parser->scope->here;
    case '%':
        return parse_digits(parser, 2);
    case '&':
        return letter_base(*parser->at) ? parse_digits(parser, letter_base(*parser->at++))
                                        : fail(parser);
    case '@':
        return isalnum((uint8_t)*parser->at) ? parse_digits(parser, digit_value(*parser->at++) + 1)
                                             : fail(parser);
    case '\'':
    case '"':
        return parse_character(parser, prefix);
    default:
        return fail(parser);
    }
}

static int32_t parse_operand(Parser *parser) {
    parser->at = text_skip_spaces(parser->at);
    int32_t value = 0;
    if (!*parser->at || parser->depth >= MAX_DEPTH)
        return fail(parser);
    if (isdigit((uint8_t)*parser->at))
        return parse_number(parser);
    if (z80asm_name_length(parser->at) > 0)
        return parse_label(parser, &value) ? value : fail(parser);
    parser->depth++;
    value = parse_prefixed(parser, *parser->at++);
    parser->depth--;
    return value;
}

// It works in 64 bits so that nothing overflows.
static int64_t apply(Parser *parser, char code, int64_t a, int64_t b) {
    switch (code) {
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case '&':
        return a & b;
    case '=':
        return a == b;
    case '!':
        return a != b;
    case '<':
        return a < b;
    case '>':
        return a > b;
    case 'l':
        return a <= b;
    case 'g':
        return a >= b;
    case 'L':
        return (uint32_t)a << (uint64_t)b % VALUE_BITS;
    case 'R':
        return a >> (uint64_t)b % VALUE_BITS;
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return b ? a / b : fail(parser);
    default:
        return b ? a % b : fail(parser);
    }
}

static const Operator *peek_operator(Parser *parser) {
    parser->at = text_skip_spaces(parser->at);
    for (size_t i = 0; *parser->at && i < COUNT_OF(operators); i++)
        if (strncmp(parser->at, operators[i].text, strlen(operators[i].text)) == 0)
            return &operators[i];
    return NULL;
}

static int32_t parse_binary(Parser *parser, int level) {
    int32_t value = parse_operand(parser);
    for (const Operator *op;
         !parser->failed && (op = peek_operator(parser)) && op->level >= level;) {
        parser->at += strlen(op->text);
        parser->depth++;
        int32_t right = parse_binary(parser, op->level + !op->groups_right);
        parser->depth--;
        value = (int32_t)(uint32_t)apply(parser, op->code, value, right);
    }
    return value;
}

static int32_t parse_choice(Parser *parser) {
    int32_t condition = parse_binary(parser, 0);
    if (parser->failed || !take(parser, '?'))
        return condition;
    parser->depth++;
    int32_t if_true = parse_choice(parser);
    int32_t if_false = take(parser, ':') ? parse_choice(parser) : fail(parser);
    parser->depth--;
    return condition ? if_true : if_false;
}

bool z80asm_evaluate(const char *text, const Z80asmScope *scope, int32_t *value) {
    Parser parser = {.at = text, .scope = scope};
    *value = parse_choice(&parser);
    char next = *text_skip_spaces(parser.at);
    return !parser.failed && (next == '\0' || next == ',' || next == ';');
}
