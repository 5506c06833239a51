#include "debug/symbols/readers/sdld_link.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"

enum { BANK_SHIFT = 16, MAX_BANK = 0xFF, MAX_HEX_DIGITS = 8 };

Word word_next(const char **rest) {
    const char *start = *rest + strspn(*rest, " \t\f");
    Word word = {start, strcspn(start, " \t\f\n")};
    *rest = start + word.length;
    return word;
}

bool word_is(Word word, const char *text) {
    return text_is_word(word.text, word.length, text);
}

bool word_hex(Word word, uint32_t *value) {
    *value = 0;
    for (size_t i = 0; i < word.length; i++) {
        int digit = hex_digit_value(word.text[i]);
        if (digit < 0)
            return false;
        *value = *value << 4 | (uint32_t)digit;
    }
    return word.length > 0 && word.length <= MAX_HEX_DIGITS;
}

Word word_stem(const char *path) {
    for (const char *at = path; *at; at++)
        if (*at == '/' || *at == '\\')
            path = at + 1;
    const char *dot = strrchr(path, '.');
    return (Word){path, dot ? (size_t)(dot - path) : strlen(path)};
}

static Buffer make_key(Builder *builder, LinkFact fact, Word module, Word name) {
    Buffer key = {0};
    buffer_printf(&key, "sdld %d %.*s ", (int)fact, (int)name.length, name.text);
    for (size_t i = 0; i < module.length; i++)
        buffer_append_byte(&key, (uint8_t)tolower((uint8_t)module.text[i]));
    if (key.failed)
        builder_out_of_memory(builder);
    return key;
}

void sdld_record(Builder *builder, LinkFact fact, Word module, Word name, uint32_t value) {
    Buffer key = make_key(builder, fact, module, name);
    Location location = sdld_location(value);
    Location earlier;
    if (builder_find_anchor(builder, buffer_text(&key), key.size, &earlier) &&
        (earlier.address != location.address || earlier.page != location.page))
        location.page = PAGE_ELSEWHERE;
    builder_set_anchor(builder, buffer_text(&key), key.size, location);
    buffer_free(&key);
}

bool sdld_look_up(Builder *builder, LinkFact fact, Word module, Word name, uint32_t *value) {
    Buffer key = make_key(builder, fact, module, name);
    Location location;
    bool found = builder_find_anchor(builder, buffer_text(&key), key.size, &location) &&
                 location.page != PAGE_ELSEWHERE;
    if (found)
        *value = (uint32_t)MAX(location.page, 0) << BANK_SHIFT | location.address;
    buffer_free(&key);
    return found;
}

Location sdld_location(uint32_t value) {
    int bank = (int)(value >> BANK_SHIFT & MAX_BANK);
    return (Location){(uint16_t)value, bank ? bank : PAGE_NOT_GIVEN};
}

bool sdld_is_record(Word name) {
    size_t end = name.length;
    while (end > 0 && isdigit((uint8_t)name.text[end - 1]))
        end--;
    return end == 0 || (end < name.length && name.text[end - 1] == '.') ||
           (name.length > 3 && memcmp(name.text, ".__.", 4) == 0) ||
           (strchr("ACFGLX", name.text[0]) && memchr(name.text, '$', name.length - 1));
}

Role sdld_label_role(Word area) {
    static const char *const data_areas[] = {"_DATA", "_INITIALIZED", "_INITIALIZER",
                                             "_BSS",  "_HEAP",        "_DABS"};
    for (size_t i = 0; i < COUNT_OF(data_areas); i++)
        if (word_is(area, data_areas[i]))
            return ROLE_DATA;
    return ROLE_LABEL;
}

void sdld_add_symbol(Builder *builder, Word name, Role role, uint32_t value) {
    if (!sdld_is_record(name))
        builder_add_symbol(builder,
                           &(SymbolFact){name.text, name.length, role, sdld_location(value), 0});
}
