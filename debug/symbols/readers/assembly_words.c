#include "debug/symbols/readers/assembly_words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

static bool is_word_character(char c) {
    return isalnum((uint8_t)c) || c == '_' || c == '.' || c == '$' || c == '?' || c == '@' ||
           c == '\\' || c == '#' || (uint8_t)c > INT8_MAX;
}

Word word_take(const char **at) {
    const char *start = skip_blanks(*at);
    const char *end = start;
    while (is_word_character(*end))
        end++;
    *at = end;
    return (Word){start, (size_t)(end - start)};
}

static const char *skip_string(const char *text) {
    char quote = *text++;
    while (*text && *text != quote)
        text += quote == '"' && *text == '\\' && text[1] ? 2 : 1;
    return text + (*text == quote);
}

Word word_take_operand(const char **at) {
    for (;;) {
        Word word = word_take(at);
        if (word.length > 0 || **at == '\0' || **at == ';')
            return word;
        *at = **at == '"' || **at == '\'' ? skip_string(*at) : *at + 1;
    }
}

Word word_file_name(const char *text) {
    text = skip_blanks(text);
    if (*text == '"' || *text == '\'')
        return (Word){text + 1, strcspn(text + 1, *text == '"' ? "\"" : "'")};
    return (Word){text, strcspn(text, " \t")};
}

bool word_equals(Word a, Word b) {
    return a.length == b.length && (a.length == 0 || strncasecmp(a.text, b.text, a.length) == 0);
}

bool word_is_mnemonic(Word word) {
    return word_in(word, " ld call jp jr ret inc dec push pop add adc and bit ccf cp cpd cpdr cpi "
                         "cpir cpl daa di djnz ei ex exx halt im in ind indr ini inir ldd lddr ldi "
                         "ldir neg nop or otdr otir out outd outi res reti retn rl rla rlc rlca "
                         "rld rr rra rrc rrca rrd rst sbc scf set sla sll sra srl sub xor ");
}

bool word_is_register_or_condition(Word word) {
    return word_in(word, " a b c d e h l i r af bc de hl sp ix iy ixh ixl iyh iyl "
                         "z nz nc p m po pe ");
}
