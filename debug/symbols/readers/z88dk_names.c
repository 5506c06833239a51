#include "debug/symbols/readers/z88dk_names.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

Word z88dk_source_name(Word name) {
    for (size_t i = 0; i + 1 < name.length; i++)
        if (name.text[i] == ':' && name.text[i + 1] == ':')
            name.length = i;
    return name;
}

bool z88dk_is_c_source(Word name) {
    return name.length > 2 && (text_is_word(name.text + name.length - 2, 2, ".c") ||
                               text_is_word(name.text + name.length - 2, 2, ".h"));
}

static bool has_prefix(Word word, const char *prefix) {
    return word.length >= strlen(prefix) && strncasecmp(word.text, prefix, strlen(prefix)) == 0;
}

bool z88dk_section_holds_data(Word section) {
    return has_prefix(section, "bss") || has_prefix(section, "data") ||
           has_prefix(section, "rodata");
}

bool z88dk_section_is_writable(Word section) {
    return has_prefix(section, "bss") || has_prefix(section, "data") || has_prefix(section, "smc");
}

static Buffer anchor_key(Builder *builder, Word module, Word name) {
    Buffer key = {0};
    buffer_append_text(&key, "z88dk ");
    buffer_append(&key, module.text, module.length);
    buffer_append_byte(&key, ' ');
    buffer_append(&key, name.text, name.length);
    if (key.failed)
        builder_out_of_memory(builder);
    return key;
}

void z88dk_set_anchor(Builder *builder, Word module, Word name, Location location) {
    Buffer key = anchor_key(builder, module, name);
    builder_set_anchor(builder, buffer_text(&key), key.size, location);
    buffer_free(&key);
}

bool z88dk_find_anchor(Builder *builder, Word module, Word name, Location *location) {
    Buffer key = anchor_key(builder, module, name);
    bool found = builder_find_anchor(builder, buffer_text(&key), key.size, location);
    buffer_free(&key);
    return found;
}
