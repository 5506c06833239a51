#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    CONTINUATION_BITS = 6,
    FIRST_HIGH_CONTROL = 0x7F,
    LAST_HIGH_CONTROL = 0x9F,
    REPLACEMENT_CHARACTER = 0xFFFD,
    MAX_COMPARED = 64,
};

static bool is_continuation(char byte) {
    return (uint8_t)byte >> CONTINUATION_BITS == 2;
}

static size_t decode(const char *text, size_t size, uint32_t *code_point) {
    static const struct {
        uint8_t first_lead, last_lead;
        uint32_t least; // Anything lower has a shorter form.
    } forms[] = {{0x00, 0x7F, 0}, {0xC0, 0xDF, 0x80}, {0xE0, 0xEF, 0x800}, {0xF0, 0xF7, 0x10000}};
    for (size_t form = 0; form < MIN(size, COUNT_OF(forms)); form++) {
        uint8_t lead = (uint8_t)text[0];
        if (lead < forms[form].first_lead || lead > forms[form].last_lead)
            continue;
        uint32_t value = lead - forms[form].first_lead;
        for (size_t i = 1; i <= form; i++) {
            if (!is_continuation(text[i]))
                return 0;
            value = value << CONTINUATION_BITS | (uint8_t)text[i] % (1U << CONTINUATION_BITS);
        }
        if (value < forms[form].least || !utf8_can_hold(value))
            return 0;
        *code_point = value;
        return form + 1;
    }
    return 0;
}

size_t text_decode(const char *text, uint32_t *code_point) {
    return decode(text, strnlen(text, sizeof *code_point), code_point);
}

size_t text_column(const char *text, const char *at) {
    size_t column = 1;
    for (; text < at; text++)
        column += !is_continuation(*text);
    return column;
}

const char *text_skip_spaces(const char *text) {
    while (isspace((uint8_t)*text))
        text++;
    return text;
}

bool text_is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(text, word, length) == 0;
}

static bool same_letter(char first, char second) {
    return tolower((uint8_t)first) == tolower((uint8_t)second);
}

size_t text_distance(const char *first, const char *second) {
    size_t rows = strnlen(first, MAX_COMPARED), columns = strnlen(second, MAX_COMPARED);
    uint8_t cost[MAX_COMPARED + 1][MAX_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = cost[i - 1][j - 1] + !same_letter(first[i - 1], second[j - 1]);
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(first[i - 1], second[j - 2]) &&
                same_letter(first[i - 2], second[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void text_append_printable(Buffer *out, const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        size_t length = decode(text + at, size - at, &code);
        bool is_control = (code < ' ' && code != '\n' && code != '\t') ||
                          (code >= FIRST_HIGH_CONTROL && code <= LAST_HIGH_CONTROL);
        buffer_append_utf8(out, is_control ? REPLACEMENT_CHARACTER : code);
        at += MAX(length, 1);
    }
}
