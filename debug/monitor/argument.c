#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "debug/expression.h"
#include "debug/monitor/command.h"

static bool is_operator(char character) {
    return character && strchr("+-*/%&|^<>=!~?:", character);
}

// A sign or a number's prefix starts a new value when it touches that value, as in `out &10 -1`.
static bool starts_value(const char *text) {
    if (!is_operator(*text) || *text == '~')
        return true;
    return strchr("-&%", *text) && isalnum((uint8_t)text[1]);
}

// The last character of the quoted text that starts at `at`, or `at` itself if none does.
static char *skip_quoted(const char *start, char *at) {
    bool is_shadow_mark = *at == '\'' && at > start && isalnum((uint8_t)at[-1]);
    if ((*at != '\'' && *at != '"') || is_shadow_mark || !at[1])
        return at;
    char *close = strchr(at + 2 + (at[1] == '\\' && at[2]), *at);
    return close ? close : at;
}

char *argument_split(char *text) {
    int depth = 0;
    char *at = text;
    for (; *at; at = skip_quoted(text, at) + 1) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (depth > 0 || (*at != ',' && !isspace((uint8_t)*at)))
            continue;
        char *next = (char *)text_skip_spaces(at);
        if (*next == ',' || (at > text && !is_operator(at[-1]) && starts_value(next))) {
            next = (char *)text_skip_spaces(next + (*next == ','));
            *at = '\0';
            return next;
        }
        at = next - 1;
    }
    return at;
}

static bool fail_quoting(const Invocation *call, const char *text) {
    error_prefix(call->error, "in '%.80s'", text);
    return false;
}

bool argument_number(const Invocation *call, const char *text, const char *what, int64_t least,
                     int64_t most, int64_t *value) {
    if (!expression_value(call->target, text, value, call->error))
        return fail_quoting(call, text);
    if (*value < least || *value > most)
        return FAIL(call->error, "%s is from %" PRId64 " to %" PRId64 ", not %" PRId64, what, least,
                    most, *value);
    return true;
}

bool argument_address(const Invocation *call, const char *text, Address *address) {
    return expression_address(call->target, text, address, call->error) || fail_quoting(call, text);
}

bool argument_value(const Invocation *call, const char *text, Value *value) {
    return expression_in_frame(call->target, NULL, text, value, call->error) ||
           fail_quoting(call, text);
}
