#include "debug/trigger.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "debug/expression.h"

// How a hit's number may stand to the hit condition's.
enum { BELOW = 1 << 0, EQUAL = 1 << 1, ABOVE = 1 << 2, MULTIPLE = 1 << 3 };

typedef struct MessagePart {
    Buffer text;
    Expression *value; // Shown after the text. May be NULL in the last part.
    bool is_hexadecimal;
} MessagePart;

typedef struct CompiledTrigger {
    Expression *condition;
    char *condition_text;
    unsigned relations;
    uint32_t hit_number;
    uint64_t *hits;
    uint64_t own_hits;
    MessagePart *parts;
    size_t part_count, part_capacity;
} CompiledTrigger;

static bool hit_is_wanted(const CompiledTrigger *trigger, uint64_t hit) {
    if (trigger->relations == MULTIPLE)
        return hit % trigger->hit_number == 0;
    if (hit == trigger->hit_number)
        return trigger->relations & EQUAL;
    return trigger->relations & (hit < trigger->hit_number ? BELOW : ABOVE);
}

static void append_value(const MessagePart *part, const Target *target, Buffer *log) {
    int64_t value = 0;
    Error error;
    if (!expression_evaluate(part->value, target, &value, &error)) {
        buffer_printf(log, "<%s>", error.message);
    } else if (part->is_hexadecimal) {
        uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
        buffer_printf(log, "%s0x%0*" PRIx64, value < 0 ? "-" : "", size > UINT8_MAX ? 4 : 2, size);
    } else {
        buffer_printf(log, "%" PRId64, value);
    }
}

static bool holds(void *context, const Target *target, Buffer *log) {
    CompiledTrigger *trigger = context;
    int64_t value = 1;
    Error error;
    bool is_valid =
        !trigger->condition || expression_evaluate(trigger->condition, target, &value, &error);
    // A search backwards meets hits out of order, and some of them twice.
    if (target_is_reversing(target))
        return trigger->part_count == 0 && (!is_valid || value != 0);
    if (!is_valid) {
        buffer_printf(log, "The condition '%s' failed: %s.\n", trigger->condition_text,
                      error.message);
        return trigger->part_count == 0;
    }
    if (value == 0 || !hit_is_wanted(trigger, ++*trigger->hits))
        return false;
    if (trigger->part_count == 0)
        return true;
    for (size_t i = 0; i < trigger->part_count; i++) {
        buffer_append_text(log, buffer_text(&trigger->parts[i].text));
        if (trigger->parts[i].value)
            append_value(&trigger->parts[i], target, log);
    }
    buffer_append_byte(log, '\n');
    return false;
}

static void release(void *context) {
    CompiledTrigger *trigger = context;
    for (size_t i = 0; i < trigger->part_count; i++) {
        buffer_free(&trigger->parts[i].text);
        expression_free(trigger->parts[i].value);
    }
    free(trigger->parts);
    expression_free(trigger->condition);
    free(trigger->condition_text);
    free(trigger);
}

static bool is_blank(const char *text) {
    return !text || *text_skip_spaces(text) == '\0';
}

static bool compile_condition(CompiledTrigger *trigger, const Target *target, const char *text,
                              Address scope, Error *error) {
    if (is_blank(text))
        return true;
    trigger->condition_text = strdup(text);
    if (!trigger->condition_text)
        return FAIL_OUT_OF_MEMORY(error);
    trigger->condition = expression_compile_at(target, text, scope, error);
    if (!trigger->condition)
        error_prefix(error, "in the condition '%.80s'", text);
    return trigger->condition != NULL;
}

static bool compile_hit_condition(CompiledTrigger *trigger, const char *text, Error *error) {
    // The last sign matches any text.
    static const struct {
        const char *sign;
        unsigned relations;
    } signs[] = {{"==", EQUAL},         {"!=", BELOW | ABOVE}, {"<=", BELOW | EQUAL},
                 {">=", EQUAL | ABOVE}, {"=", EQUAL},          {"<", BELOW},
                 {">", ABOVE},          {"%", MULTIPLE},       {"", EQUAL}};
    trigger->relations = ABOVE;
    if (is_blank(text))
        return true;
    const char *at = text_skip_spaces(text);
    size_t index = 0;
    while (strncmp(at, signs[index].sign, strlen(signs[index].sign)) != 0)
        index++;
    trigger->relations = signs[index].relations;
    at = text_skip_spaces(at + strlen(signs[index].sign));
    size_t length = number_scan(at, &trigger->hit_number);
    if (length == 0 || !is_blank(at + length))
        return FAIL(error,
                    "in the hit count '%.80s': column %zu: write a count such as '5', '>= 5' or "
                    "'%% 3'",
                    text, text_column(text, text_skip_spaces(at + length)));
    bool can_hold =
        trigger->relations & ABOVE || trigger->hit_number > (trigger->relations == BELOW ? 1U : 0U);
    return can_hold ||
           FAIL(error, "the hit count '%.80s' is never met, because hits count from 1", text);
}

// The brace that ends the expression at `text`, or NULL. One in quotes is a character.
static const char *find_closing_brace(const char *text) {
    const char *brace = strchr(text, '}');
    while (brace && brace[-1] == '\'' && brace[1] == '\'')
        brace = strchr(brace + 1, '}');
    return brace;
}

// Compiles the braces at `*at` and moves past them.
static bool compile_value(MessagePart *part, const Target *target, const char **at, Address scope,
                          Error *error) {
    const char *start = *at + 1;
    const char *end = find_closing_brace(start);
    if (!end)
        return FAIL(error, "this '{' has no '}'; write '{{' for a brace");
    size_t length = end - start;
    part->is_hexadecimal = length >= 2 && text_is_word(end - 2, 2, ":x");
    char *text = strndup(start, part->is_hexadecimal ? length - 2 : length);
    if (!text)
        return FAIL_OUT_OF_MEMORY(error);
    part->value = expression_compile_at(target, text, scope, error);
    if (part->value)
        *at = end + 1;
    else
        error_prefix(error, "in '%.80s'", text);
    free(text);
    return part->value != NULL;
}

// Copies up to the next expression or the end, and returns where that is.
static const char *take_literal(const char *at, Buffer *text) {
    for (; *at && (*at != '{' || at[1] == '{'); at++) {
        buffer_append_byte(text, *at);
        if ((*at == '{' || *at == '}') && at[1] == *at)
            at++;
    }
    return at;
}

static bool compile_message(CompiledTrigger *trigger, const Target *target, const char *text,
                            Address scope, Error *error) {
    for (const char *at = text; at && *at;) {
        if (!array_reserve(&trigger->parts, &trigger->part_capacity, trigger->part_count + 1,
                           sizeof *trigger->parts))
            return FAIL_OUT_OF_MEMORY(error);
        MessagePart *part = &trigger->parts[trigger->part_count++];
        *part = (MessagePart){0};
        at = take_literal(at, &part->text);
        if (part->text.failed)
            return FAIL_OUT_OF_MEMORY(error);
        if (*at && !compile_value(part, target, &at, scope, error)) {
            error_prefix(error, "at column %zu of the log message", text_column(text, at));
            return false;
        }
    }
    return true;
}

bool trigger_compile(const Target *target, const Trigger *trigger, Address scope, uint64_t *hits,
                     Condition *condition, Error *error) {
    CompiledTrigger *compiled = calloc(1, sizeof *compiled);
    if (!compiled)
        return FAIL_OUT_OF_MEMORY(error);
    compiled->hits = hits ? hits : &compiled->own_hits;
    if (!compile_condition(compiled, target, trigger->condition, scope, error) ||
        !compile_hit_condition(compiled, trigger->hit_condition, error) ||
        !compile_message(compiled, target, trigger->log_message, scope, error)) {
        release(compiled);
        return false;
    }
    *condition = (Condition){holds, release, compiled};
    return true;
}
