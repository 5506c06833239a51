#include "debug/keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { TICKS_PER_SECOND = 100, MAX_WAIT_SECONDS = 3600, MAX_QUOTED = 40 };

typedef struct KeyParser {
    const MachineType *type;
    const char *at; // After a failure, where the mistake is.
    KeyStrokes *strokes;
    Error *error;
} KeyParser;

void keys_free(KeyStrokes *strokes) {
    free(strokes->items);
    *strokes = (KeyStrokes){0};
}

static void append_names(const MachineType *type, bool only_modifiers, Buffer *out) {
    size_t count = 0;
    for (size_t i = 0; i < type->key_count; i++)
        if (!only_modifiers || type->keys[i].is_modifier)
            buffer_printf(out, "%s%s", count++ ? ", " : "", type->keys[i].name);
    if (count == 0)
        buffer_append_text(out, "none");
}

void keys_append_names(const MachineType *type, Buffer *out) {
    append_names(type, false, out);
}

static bool add_stroke(KeyParser *parser, KeyStroke stroke) {
    KeyStrokes *strokes = parser->strokes;
    if (!array_reserve(&strokes->items, &strokes->capacity, strokes->count + 1, sizeof stroke))
        return FAIL_OUT_OF_MEMORY(parser->error);
    strokes->items[strokes->count++] = stroke;
    return true;
}

// Reads one character, escaped or not, that the machine can type.
static bool read_character(KeyParser *parser, uint16_t *key) {
    static const char escapes[] = "nrt\\{}", meanings[] = "\n\n\t\\{}";
    const char *at = parser->at;
    uint32_t code = 0;
    size_t length = text_decode(at, &code);
    if (length == 0)
        return FAIL(parser->error, "the byte 0x%02x is not UTF-8 text", (uint8_t)*at);
    if (code == '\\') {
        const char *escape = at[1] ? strchr(escapes, at[1]) : NULL;
        if (!escape)
            return FAIL(parser->error, "unknown escape; use \\n, \\t, \\\\, \\{ or \\}");
        code = (uint8_t)meanings[escape - escapes];
        length = 2;
    } else if (code == '\r') {
        code = '\n';
        length += at[1] == '\n';
    }
    if (code >= KEY_NAMED || !parser->type->can_type || !parser->type->can_type(code)) {
        Buffer shown = {0};
        text_append_printable(&shown, at, length);
        error_format(parser->error, "the %s has no key for '%s' (U+%04X)", parser->type->name,
                     buffer_text(&shown), code);
        buffer_free(&shown);
        return false;
    }
    *key = code;
    parser->at += length;
    return true;
}

static size_t name_length(const char *text) {
    return strcspn(text, "+} \t");
}

// Reads a name from the key table and gives its index.
static bool read_name(KeyParser *parser, bool is_modifier, size_t *index) {
    const MachineType *type = parser->type;
    size_t length = name_length(parser->at);
    for (*index = 0; *index < type->key_count; ++*index) {
        const KeyName *key = &type->keys[*index];
        if (text_is_word(parser->at, length, key->name) && (key->is_modifier || !is_modifier)) {
            parser->at = text_skip_spaces(parser->at + length);
            return true;
        }
    }
    const char *kind = is_modifier ? "modifier" : "key";
    Buffer message = {0};
    buffer_printf(&message, "the %s has no %s named '", type->name, kind);
    text_append_printable(&message, parser->at, MIN(length, MAX_QUOTED));
    buffer_printf(&message, "'; its %s names are: ", kind);
    append_names(type, is_modifier, &message);
    error_format(parser->error, "%s", buffer_text(&message));
    buffer_free(&message);
    return false;
}

static bool at_character(const char *text) {
    uint32_t code = 0;
    size_t length = text_decode(text, &code);
    return code == '\\' || (code != '}' && *text_skip_spaces(text + length) == '}');
}

// Reads modifiers and a key, joined by '+'.
static bool read_chord(KeyParser *parser, KeyAction action) {
    KeyStroke stroke = {.action = action};
    size_t index = 0;
    while (!at_character(parser->at) &&
           *text_skip_spaces(parser->at + name_length(parser->at)) == '+') {
        if (!read_name(parser, true, &index))
            return false;
        stroke.modifiers |= 1U << index;
        parser->at = text_skip_spaces(parser->at + 1);
    }
    if (at_character(parser->at)) {
        if (!read_character(parser, &stroke.key))
            return false;
        // People write {Ctrl+C} for the key marked C, without meaning Shift.
        if (stroke.modifiers && stroke.key >= 'A' && stroke.key <= 'Z')
            stroke.key = tolower(stroke.key);
    } else {
        if (!read_name(parser, false, &index))
            return false;
        stroke.key = KEY_NAMED + index;
    }
    return add_stroke(parser, stroke);
}

static bool read_wait(KeyParser *parser) {
    size_t length = strspn(parser->at, "0123456789.");
    char *end = NULL;
    double seconds = strtod(parser->at, &end);
    if (length == 0 || end != parser->at + length || seconds > MAX_WAIT_SECONDS)
        return FAIL(parser->error, "wait takes from 0 to %d seconds, as in {wait 0.5}",
                    MAX_WAIT_SECONDS);
    parser->at = end;
    // A stroke holds only so long a pause, so a longer one takes several.
    for (uint32_t ticks = (uint32_t)(seconds * 2 * TICKS_PER_SECOND + 1) / 2; ticks > 0;) {
        uint16_t part = MIN(ticks, UINT16_MAX);
        if (!add_stroke(parser, (KeyStroke){.key = part, .action = KEY_PAUSE}))
            return false;
        ticks -= part;
    }
    return true;
}

static bool take_word(KeyParser *parser, const char *word) {
    size_t length = name_length(parser->at);
    if (!text_is_word(parser->at, length, word))
        return false;
    parser->at = text_skip_spaces(parser->at + length);
    return true;
}

static bool read_braces(KeyParser *parser) {
    if (!strchr(parser->at, '}'))
        return FAIL(parser->error, "'{' has no '}'; write \\{ to type a brace");
    parser->at = text_skip_spaces(parser->at + 1);
    bool ok = take_word(parser, "wait")      ? read_wait(parser)
              : take_word(parser, "hold")    ? read_chord(parser, KEY_DOWN)
              : take_word(parser, "release") ? read_chord(parser, KEY_UP)
                                             : read_chord(parser, KEY_TAP);
    if (!ok)
        return false;
    parser->at = text_skip_spaces(parser->at);
    if (*parser->at != '}')
        return FAIL(parser->error, "expected '}'; each pair of braces holds one key or one wait");
    parser->at++;
    return true;
}

static bool read_item(KeyParser *parser) {
    if (*parser->at == '{')
        return read_braces(parser);
    KeyStroke stroke = {.action = KEY_TAP};
    return read_character(parser, &stroke.key) && add_stroke(parser, stroke);
}

bool keys_parse(const MachineType *type, const char *text, KeyStrokes *strokes, Error *error) {
    KeyParser parser = {type, text, strokes, error};
    size_t count_before = strokes->count;
    while (*parser.at) {
        if (!read_item(&parser)) {
            strokes->count = count_before;
            error_prefix(error, "keys, column %zu", text_column(text, parser.at));
            return false;
        }
    }
    return true;
}

bool keys_type(Target *target, const char *text, Error *error) {
    KeyStrokes strokes = {0};
    bool ok = keys_parse(target_machine(target)->type, text, &strokes, error) &&
              (strokes.count == 0 || target_send_keys(target, strokes.items, strokes.count, error));
    keys_free(&strokes);
    return ok;
}
