#include "debug/symbols/readers/statement.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"

enum { LINES_SNIFFED = 8 };

// The Z80's, the commonest first, and then those that only the 8080 and 8085 spell their own way.
static const char instructions[] =
    "ld call jp jr ret push pop inc dec add and or xor cp djnz ex sub sbc adc bit set res out in "
    "nop rst exx di ei halt im rla rra rlca rrca rl rr rlc rrc sla sra srl sll sli rld rrd neg "
    "cpl scf ccf daa reti retn ldi ldir ldd lddr cpi cpir cpd cpdr ini inir ind indr outi otir "
    "outd otdr inf exa exd mov mvi lxi lda sta lhld shld ldax stax xchg xthl sphl pchl adi aci "
    "sui sbb sbi ana ani xra xri ora ori cmp inr dcr inx dcx dad ral rar cma cmc stc jmp jz jnz "
    "jc jnc jm jpe jpo cz cnz cc cnc cm cpe cpo rz rnz rc rnc rp rm rpe rpo hlt rim sim dsub "
    "arhl rdel ldhi ldsi lhlx shlx rstv jk jnk ";

static Word take_word(const char **text) {
    Word word = {*text + strspn(*text, " \t"), 0};
    word.length = strcspn(word.text, " \t:;=(\"");
    word.length += word.length == 0 && *word.text == '=';
    *text = word.text + word.length;
    return word;
}

Statement statement_parse(const char *text, bool has_label) {
    Statement statement = {.label = {"", 0}, .mnemonic = take_word(&text)};
    if (has_label || *text == ':') {
        statement.label = statement.mnemonic;
        text += *text == ':';
        statement.mnemonic = take_word(&text);
    }
    statement.operands = text + strspn(text, " \t");
    return statement;
}

bool word_in(Word word, const char *words) {
    while (*words && word.length > 0) {
        size_t same = 0;
        while (same < word.length && words[same] != ' ' &&
               words[same] == tolower((uint8_t)word.text[same]))
            same++;
        if (same == word.length && words[same] == ' ')
            return true;
        words = strchr(words + same, ' ') + 1;
    }
    return false;
}

bool word_is_one_of(Word word, const char *words) {
    if (word.length > 1 && *word.text == '.')
        word = (Word){word.text + 1, word.length - 1};
    return word_in(word, words);
}

LineKind statement_kind(const Statement *statement) {
    if (word_is_one_of(statement->mnemonic, instructions))
        return LINE_CODE;
    return word_is_one_of(statement->mnemonic, "ds defs block align ") ? LINE_SPACE : LINE_DATA;
}

bool scan_hex_digits(const char *text, size_t digits, uint32_t *value) {
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        int digit = hex_digit_value(text[i]);
        if (digit < 0)
            return false;
        *value = *value * 16 + (uint32_t)digit;
    }
    return true;
}

bool opens_with_line(const char *text, bool (*is_wanted)(const char *line)) {
    for (int i = 0; text && i < LINES_SNIFFED; i++, text = strchr(text, '\n')) {
        text += strspn(text, "\n");
        if (is_wanted(text))
            return true;
    }
    return false;
}

Word word_of(const char *text) {
    return (Word){text, strlen(text)};
}

bool words_equal(Word a, Word b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

void trim_end(char *line) {
    for (size_t end = strlen(line); end > 0 && isblank((uint8_t)line[end - 1]); end--)
        line[end - 1] = '\0';
}
