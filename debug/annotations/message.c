#include "debug/annotations/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "debug/annotations/comments.h"
#include "debug/expression.h"

typedef enum Style {
    STYLE_PLAIN,
    STYLE_UNSIGNED,
    STYLE_SIGNED,
    STYLE_HEX,
    STYLE_BITS,
    STYLE_FLAGS
} Style;

typedef struct Format {
    const char *name;
    Style style;
    unsigned bits; // 0 for as many as the value has.
} Format;

static const Format formats[] = {
    {"unsigned", STYLE_UNSIGNED, 0}, {"uint8", STYLE_UNSIGNED, 8}, {"uint16", STYLE_UNSIGNED, 16},
    {"signed", STYLE_SIGNED, 0},     {"int8", STYLE_SIGNED, 8},    {"int16", STYLE_SIGNED, 16},
    {"hex", STYLE_HEX, 0},           {"hex8", STYLE_HEX, 8},       {"hex16", STYLE_HEX, 16},
    {"bits", STYLE_BITS, 0},         {"flags", STYLE_FLAGS, 8},
};

enum { WORD_BITS = 16, MOST_BITS = 64 };

typedef struct Part {
    Buffer text;
    Buffer source;
    Expression *value; // Shown after the text. May be NULL in the last part.
    Format format;
} Part;

struct Message {
    Part *parts;
    size_t count, capacity;
};

// The end of the brackets that open at `at`, or of the text if they are not closed.
static const char *skip_brackets(const char *at) {
    int depth = 0;
    do {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    } while (*++at && depth > 0);
    return at;
}

// A word after the last colon is a format, unless the colon belongs to a ?: operator.
static bool take_format(Part *part, Error *error) {
    const char *source = buffer_text(&part->source);
    const char *colon = strrchr(source, ':');
    if (!colon)
        return true;
    const char *name = text_skip_spaces(colon + 1);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (text_is_word(name, strlen(name), formats[i].name)) {
            part->format = formats[i];
            buffer_truncate(&part->source, colon - source);
            return true;
        }
    }
    return strchr(source, '?') || !isalpha((uint8_t)*name) ||
           FAIL(error, "'%.20s' is not a format; try hex, hex8, hex16, signed, unsigned or bits",
                name);
}

static bool compile_value(Part *part, const Target *target, const char *start, const char *end,
                          Address scope, Error *error) {
    start = text_skip_spaces(start);
    while (end > start && isspace((uint8_t)end[-1]))
        end--;
    // As in assembly, brackets around the whole of it mean the byte at that address.
    const char *rest = *start == '(' ? text_skip_spaces(skip_brackets(start)) : NULL;
    if (rest && (*rest == '}' || *rest == ':'))
        buffer_append_text(&part->source, "b@");
    buffer_append(&part->source, start, end - start);
    if (part->source.failed)
        return FAIL_OUT_OF_MEMORY(error);
    if (take_format(part, error))
        part->value = expression_compile_at(target, buffer_text(&part->source), scope, error);
    if (!part->value)
        error_prefix(error, "in '%.80s'", buffer_text(&part->source));
    return part->value != NULL;
}

static bool compile_parts(Message *message, const Target *target, const char *at, Address scope,
                          Error *error) {
    while (*at) {
        if (!array_reserve(&message->parts, &message->capacity, message->count + 1, sizeof(Part)))
            return FAIL_OUT_OF_MEMORY(error);
        Part *part = &message->parts[message->count++];
        *part = (Part){0};
        const char *open = strstr(at, "${");
        buffer_append(&part->text, at, open ? (size_t)(open - at) : strlen(at));
        if (part->text.failed)
            return FAIL_OUT_OF_MEMORY(error);
        if (!open)
            break;
        const char *close = strchr(open, '}');
        if (!close)
            return FAIL(error, "'%.40s' has no '}'", open);
        if (!compile_value(part, target, open + 2, close, scope, error))
            return false;
        at = close + 1;
    }
    return true;
}

Message *message_compile(const Target *target, const char *text, Address scope, Error *error) {
    Message *message = calloc(1, sizeof *message);
    if (message ? compile_parts(message, target, text, scope, error) : FAIL_OUT_OF_MEMORY(error))
        return message;
    message_free(message);
    return NULL;
}

void message_free(Message *message) {
    if (!message)
        return;
    for (size_t i = 0; i < message->count; i++) {
        buffer_free(&message->parts[i].text);
        buffer_free(&message->parts[i].source);
        expression_free(message->parts[i].value);
    }
    free(message->parts);
    free(message);
}

// A computed value has no size of its own, and is taken as a word.
static unsigned bits_of(const Part *part, const Target *target) {
    Value value;
    Error error;
    bool has_place =
        expression_scalar_in_frame(target, NULL, buffer_text(&part->source), &value, &error) &&
        value.place != VALUE_COMPUTED;
    return has_place ? MAX(1, MIN(value_bit_count(&value), MOST_BITS)) : WORD_BITS;
}

static void append_flags(const Target *target, uint64_t bits, Buffer *out) {
    const CpuType *cpu = target_machine(target)->type->cpu;
    for (size_t i = 0; i < cpu->flag_count; i++)
        if (bits & cpu->flags[i].mask)
            buffer_append_text(out, cpu->flags[i].name);
}

static void append_value(Part *part, const Target *target, Buffer *out) {
    Format *format = &part->format;
    int64_t value;
    Error error;
    if (!expression_evaluate(part->value, target, &value, &error)) {
        buffer_printf(out, "<%s>", error.message);
        return;
    }
    // Only now is the machine in the scope of the value's names.
    if (format->bits == 0)
        format->bits = format->style == STYLE_PLAIN ? MOST_BITS : bits_of(part, target);
    uint64_t sign = UINT64_C(1) << (format->bits - 1);
    uint64_t bits = (uint64_t)value & (sign | (sign - 1));
    switch (format->style) {
    case STYLE_PLAIN:
    case STYLE_SIGNED:
        buffer_printf(out, "%" PRId64, (int64_t)((bits ^ sign) - sign));
        break;
    case STYLE_UNSIGNED:
        buffer_printf(out, "%" PRIu64, bits);
        break;
    case STYLE_HEX:
        buffer_printf(out, "0x%0*" PRIx64, (int)(format->bits + 3) / 4, bits);
        break;
    case STYLE_BITS:
        for (; sign; sign >>= 1)
            buffer_append_byte(out, bits & sign ? '1' : '0');
        break;
    case STYLE_FLAGS:
        append_flags(target, bits, out);
        break;
    }
}

void message_append(Message *message, const Target *target, Buffer *out) {
    for (Part *part = message->parts; part && part < message->parts + message->count; part++) {
        buffer_append_text(out, buffer_text(&part->text));
        if (part->value)
            append_value(part, target, out);
    }
}

// With its members, as in p->next.value, and the apostrophe of AF'.
static const char *skip_name(const char *at) {
    for (const char *start = at;; at++) {
        if (at > start && at[0] == '-' && at[1] == '>')
            at++;
        else if (!*at || !(isalnum((uint8_t)*at) || strchr(at > start ? "_.$@'" : "_.$", *at)))
            return at;
    }
}

static const char *skip_operand(const char *at) {
    for (at = skip_name(at); *at == '[' || *at == '(';) {
        at = skip_brackets(at);
        at = skip_name(at[0] == '-' && at[1] == '>' ? at + 2 : at);
    }
    return at;
}

static void append_operand(const Target *target, const char *start, const char *end, Buffer *out) {
    Buffer entry = {0};
    Value value;
    Error error;
    uint32_t number;
    char *operand = strndup(start, end - start);
    if (operand && number_scan(operand, &number) != strlen(operand) &&
        expression_in_frame(target, NULL, operand, &value, &error)) {
        buffer_printf(&entry, ", %s = ", operand);
        if (!strstr(buffer_text(out), buffer_text(&entry))) {
            buffer_append_text(out, buffer_text(&entry));
            value_format(target, &value, VALUE_NATURAL, out);
        }
    }
    buffer_free(&entry);
    free(operand);
}

void message_append_operands(const Target *target, const char *expression, Buffer *out) {
    Buffer list = {0};
    for (const char *at = expression; *at;) {
        const char *name_end = skip_name(at);
        // A name after a closing bracket is a member, and has been shown with its owner.
        bool is_member = at > expression &&
                         (at[-1] == ']' || (at[-1] == '>' && at - 1 > expression && at[-2] == '-'));
        if ((name_end > at || *at == '[') && !is_member)
            append_operand(target, at, skip_operand(at), &list);
        const char *next =
            name_end > at ? name_end + (*name_end == '[') : comments_skip_quote(at, true);
        at = next > at ? next : at + 1;
    }
    if (list.size > 0)
        buffer_printf(out, ", with%s", buffer_text(&list) + 1);
    buffer_free(&list);
}
