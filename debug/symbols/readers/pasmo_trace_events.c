#include "debug/symbols/readers/pasmo_trace_events.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "debug/symbols/text_file.h"

enum { ADDRESS_DIGITS = 4, LINES_SNIFFED = 4 };

typedef struct Parser {
    Builder *builder;
    PasmoTrace *trace;
    uint32_t number;
    uint16_t address;
    unsigned open_blocks; // Inside a macro or a loop, pasmo echoes lines of any shape.
} Parser;

PasmoKind pasmo_directive(Word word) {
    static const struct {
        const char *words;
        PasmoKind kind;
    } directives[] = {
        {" equ ", PASMO_EQU},     {" incbin ", PASMO_INCBIN}, {" if ifdef ifndef ", PASMO_IF},
        {" else ", PASMO_ELSE},   {" endif ", PASMO_ENDIF},   {" macro ", PASMO_MACRO},
        {" rept ", PASMO_REPT},   {" irp irpc ", PASMO_IRP},  {" endm ", PASMO_ENDM},
        {" exitm ", PASMO_EXITM}, {" end ", PASMO_END},
    };
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (word_in(word, directives[i].words))
            return directives[i].kind;
    return PASMO_OTHER;
}

static bool parse_hex_word(const char *text, uint16_t *value) {
    uint32_t total;
    if (!scan_hex_digits(text, ADDRESS_DIGITS, &total))
        return false;
    *value = (uint16_t)total;
    return !isalnum((uint8_t)text[ADDRESS_DIGITS]);
}

static bool has_address(const char *line, uint16_t *address) {
    return parse_hex_word(line, address) && line[ADDRESS_DIGITS] == ':';
}

bool pasmo_trace_recognises(const char *text) {
    unsigned others = 0;
    for (const char *line = text; line && others < LINES_SNIFFED; line = strchr(line, '\n')) {
        line += *line == '\n';
        uint16_t value;
        const char *at = has_address(line, &value) ? line + ADDRESS_DIGITS + 1 : line;
        bool is_addressed = at != line;
        Word first = word_take(&at);
        const char *rest = skip_blanks(at);
        Word second = word_take(&at);
        if (starts_with(line, "Defining MACRO ") || starts_with(line, "\t\tINCLUDE ") ||
            (is_addressed && (word_in(first, " label ") || word_is_mnemonic(second) ||
                              word_in(second, " defb defw defs "))) ||
            (starts_with(first.text, "ORG ") && parse_hex_word(rest, &value)) ||
            (starts_with(first.text, "IF (true)") || starts_with(first.text, "IF (false)")))
            return true;
        others += *line != '\n' && !word_in(second, " equ defl ") && !word_in(first, " public ");
    }
    return false;
}

static void add_event(Parser *parser, PasmoKind kind, Word word, const char *operands,
                      uint32_t value) {
    PasmoTrace *trace = parser->trace;
    if (builder_reserve(parser->builder, &trace->events, &trace->capacity, trace->count + 1,
                        sizeof(PasmoEvent)))
        trace->events[trace->count++] =
            (PasmoEvent){kind, parser->number, value, parser->address, word, operands};
}

// A row with no text goes on from the row before.
static bool parse_bytes(Parser *parser, uint16_t address, const char *at) {
    PasmoTrace *trace = parser->trace;
    Word digits = word_take(&at);
    Word mnemonic = word_take(&at);
    if (digits.length % 2 || strspn(digits.text, "0123456789ABCDEFabcdef") != digits.length)
        return false;
    if (mnemonic.length > 0) {
        parser->address = address;
        add_event(parser, PASMO_BYTES, mnemonic, at, 0);
    }
    if (trace->count == 0 || trace->events[trace->count - 1].kind != PASMO_BYTES ||
        address != parser->address)
        return false;
    for (const char *pair = digits.text; pair < digits.text + digits.length; pair += 2) {
        trace->image[parser->address] =
            (uint8_t)(hex_digit_value(pair[0]) * 16 + hex_digit_value(pair[1]));
        trace->writer[parser->address++] = (uint32_t)trace->count - 1;
        trace->events[trace->count - 1].value++;
    }
    return true;
}

static bool parse_addressed(Parser *parser, uint16_t address, const char *at) {
    if (isxdigit((uint8_t)*at))
        return parse_bytes(parser, address, at);
    Word word = word_take(&at);
    PasmoKind kind = word_in(word, " end ") ? PASMO_END : PASMO_LABEL;
    if (word_in(word, " local ")) {
        kind = PASMO_LOCAL_LABEL;
        word = word_take(&at);
    }
    Word name = word_take(&at);
    if (kind != PASMO_END && (!word_in(word, " label ") || name.length == 0))
        return false;
    parser->address = address;
    add_event(parser, kind, name, at, 0);
    return true;
}

static void parse_incbin(Parser *parser, const char *name) {
    Word word = word_of(name);
    while (word.length > 0 && isblank((uint8_t)name[word.length - 1]))
        word.length--;
    uint64_t size = 0;
    if (!builder_file_size(parser->builder, word.text, word.length, &size))
        builder_warn(parser->builder, parser->number,
                     "cannot find %.200s; give its folder with --source-dir", name);
    size = MIN(size, ADDRESS_SPACE);
    add_event(parser, PASMO_INCBIN, word, "", (uint32_t)size);
    parser->address = (uint16_t)(parser->address + size);
}

static bool parse_directive(Parser *parser, const char *at) {
    Word word = word_take(&at);
    PasmoKind kind = pasmo_directive(word);
    at = skip_blanks(at);
    if (word_in(word, " org "))
        return parse_hex_word(at, &parser->address);
    if (word_in(word, " defb defw defs ")) // It is empty, so it has no address.
        kind = PASMO_BYTES;
    if (kind == PASMO_OTHER || kind == PASMO_END) // This one is "End of INCLUDE".
        return kind == PASMO_END || word_in(word, " include local proc endp public ");
    if (kind == PASMO_INCBIN) {
        parse_incbin(parser, at);
        return true;
    }
    uint32_t value = starts_with(at, "(true)");
    if (kind == PASMO_REPT && number_scan(at, &value) == 0)
        return false;
    if (kind == PASMO_IRP || (kind == PASMO_REPT && value > 0))
        parser->open_blocks++;
    else if ((kind == PASMO_ENDM || kind == PASMO_EXITM) && parser->open_blocks > 0)
        parser->open_blocks--;
    add_event(parser, kind, word, at, value);
    return true;
}

static bool parse_equate(Parser *parser, const char *at) {
    Word name = word_take(&at);
    Word directive = word_take(&at);
    uint16_t value;
    at = skip_blanks(at);
    // A DEFL or a local has no single value.
    if (word_in(directive, " defl ") || (word_in(directive, " equ ") && starts_with(at, "local ")))
        return true;
    if (!word_in(directive, " equ ") || !parse_hex_word(at, &value))
        return false;
    // An echo has a space after each token.
    if (parser->open_blocks == 0 || at[ADDRESS_DIGITS] == '\0')
        add_event(parser, PASMO_EQU, name, "", value);
    return true;
}

static bool is_chatter(const char *line) {
    static const char *const starts[] = {"-",       "Params:", "No params",     "End of MACRO ",
                                         "WARNING", "Emit",    "Enter autoloc", "Exit autoloc"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (starts_with(line, starts[i]))
            return true;
    return *skip_blanks(line) == '\0';
}

static bool parse_line(Parser *parser, const char *line) {
    uint16_t address;
    if (has_address(line, &address))
        return parse_addressed(parser, address, line + ADDRESS_DIGITS + 1);
    bool expands = starts_with(line, "Expanding MACRO ");
    if (expands || starts_with(line, "Defining MACRO ")) {
        const char *at = strstr(line, "MACRO ") + strlen("MACRO ");
        add_event(parser, expands ? PASMO_EXPAND : PASMO_MACRO, word_take(&at), "", 0);
        parser->open_blocks += expands;
        return true;
    }
    bool is_known =
        line == skip_blanks(line) ? parse_equate(parser, line) : parse_directive(parser, line);
    return is_known || is_chatter(line) || parser->open_blocks > 0;
}

void pasmo_trace_parse(Builder *builder, char *text, PasmoTrace *trace) {
    Parser parser = {builder, trace, 1, 0, 0};
    for (const char *line; (line = text_file_next_line(&text)); parser.number++)
        if (!parse_line(&parser, line))
            builder_warn(builder, parser.number,
                         "skipped \"%.60s\", which is not a row of a pasmo trace; build it again",
                         line);
}
