#include "debug/symbols/c_source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_word_character(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

static size_t token_length(const char *text) {
    static const char *const operators[] = {"<<=", ">>=", "++", "--", "->", "&&", "..."};
    size_t length = 0;
    if (text[0] == '/' && text[1] == '/')
        return strcspn(text, "\n");
    if (text[0] == '/' && text[1] == '*') {
        const char *end = strstr(text + 2, "*/");
        return end ? (size_t)(end + 2 - text) : strlen(text);
    }
    if (text[0] == '"' || text[0] == '\'') {
        for (length = 1; text[length] && text[length] != text[0] && text[length] != '\n'; length++)
            length += text[length] == '\\' && text[length + 1];
        return length + (text[length] == text[0]);
    }
    while (is_word_character(text[length]))
        length++;
    for (size_t i = 0; !length && i < COUNT_OF(operators); i++)
        if (strncmp(text, operators[i], strlen(operators[i])) == 0)
            length = strlen(operators[i]);
    if (length)
        return length;
    return (text[1] == '=' && strchr("+-*/%&|^<>=!", text[0])) || !strncmp(text, "\\\n", 2) ? 2 : 1;
}

static void add_token(CSource *source, Builder *builder, CToken token) {
    if (builder_reserve(builder, &source->tokens, &source->capacity, source->count + 1,
                        sizeof token))
        source->tokens[source->count++] = token;
}

static bool is_among(const CSource *source, size_t token, const char *words) {
    const CToken *at = &source->tokens[token];
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (length == at->length && memcmp(words, at->text, length) == 0)
            return true;
    }
    return false;
}

static bool is_same(const CToken *a, const CToken *b) {
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

// Takes the directive that starts at `first` off the end of the tokens.
static void end_directive(CSource *source, Builder *builder, size_t first) {
    const CToken *tokens = source->tokens;
    size_t body = first + 3;
    bool is_macro = body < source->count && is_among(source, first + 1, "define");
    if (is_macro && tokens[body - 1].text[tokens[body - 1].length] == '(')
        while (body < source->count && !is_among(source, body, ")"))
            body++;
    for (size_t i = body; is_macro && i < source->count; i++) {
        size_t parameter = first + 3;
        while (parameter < body && !is_same(&tokens[parameter], &tokens[i]))
            parameter++;
        if (parameter < body)
            continue;
        uint32_t *entry = name_table_at(&source->macro_words, tokens[i].text, tokens[i].length);
        if (entry)
            *entry = 0;
        else
            builder_out_of_memory(builder);
    }
    source->count = first;
}

void c_source_read(CSource *source, Builder *builder, const char *name) {
    if (!builder_source_text(builder, name, strlen(name), &source->text))
        return;
    buffer_append_byte(&source->text, '\n');
    uint32_t line = 1;
    size_t directive = 0;
    add_token(source, builder, (CToken){"", 0, line});
    for (const char *text = buffer_text(&source->text); *text;) {
        size_t length = token_length(text);
        if (*text == '#' && !directive)
            directive = source->count;
        if (*text == '\n' && directive) {
            end_directive(source, builder, directive);
            directive = 0;
        }
        if (!isspace((unsigned char)*text) && *text != '\\' &&
            !(*text == '/' && (text[1] == '/' || text[1] == '*')))
            add_token(source, builder, (CToken){text, (uint32_t)length, line});
        for (; length > 0; length--)
            line += *text++ == '\n';
    }
    add_token(source, builder, (CToken){"", 0, line});
}

void c_source_free(CSource *source) {
    buffer_free(&source->text);
    free(source->tokens);
    name_table_free(&source->macro_words);
}

static int nesting(const CSource *source, size_t token) {
    char first = source->tokens[token].text[0];
    return (first == '(' || first == '{') - (first == ')' || first == '}');
}

// The last token but one if nothing closes it.
static size_t closing(const CSource *source, size_t token) {
    for (int depth = 0; token + 2 < source->count; token++)
        if ((depth += nesting(source, token)) <= 0)
            break;
    return token;
}

// The bracket that the token is inside, or `floor`.
static size_t opening(const CSource *source, size_t token, size_t floor) {
    for (int depth = 0; token > floor && depth <= 0;)
        depth += nesting(source, --token);
    return token;
}

size_t c_source_find(const CSource *source, CSpan span, const char *word) {
    for (size_t i = MAX(span.first, 1); i <= span.last; i++)
        if (is_among(source, i, word) && !is_among(source, i - 1, ". -> struct union enum"))
            return i;
    return 0;
}

bool c_source_definition(const CSource *source, const char *name, uint32_t line,
                         CDefinition *found) {
    for (size_t i = 1; i + 2 < source->count && source->tokens[i].line <= line; i++) {
        if (!is_among(source, i, name) || !is_among(source, i + 1, "("))
            continue;
        size_t end = closing(source, i + 1);
        size_t brace = end;
        while (brace + 2 < source->count && !is_among(source, brace, "{ ;"))
            brace++;
        *found = (CDefinition){{i + 1, end}, {brace, closing(source, brace)}};
        if (is_among(source, brace, "{") && source->tokens[found->body.last].line >= line)
            return true;
    }
    return false;
}

size_t c_source_parameter_number(const CSource *source, const CDefinition *in, size_t token) {
    size_t number = 0;
    int depth = 0;
    for (size_t i = in->parameters.first; i < token; i++) {
        depth += nesting(source, i);
        number += depth == 1 && is_among(source, i, ",");
    }
    return number;
}

// From a loop's opening parenthesis to the end of its body.
static CSpan loop_span(const CSource *source, const CDefinition *in, size_t header) {
    size_t end = closing(source, header) + 1;
    for (; end < in->body.last; end++) {
        end = closing(source, end);
        if (is_among(source, end, "; }") && !is_among(source, end + 1, "else"))
            break;
    }
    return (CSpan){header, MIN(end, in->body.last)};
}

static bool is_for_header(const CSource *source, size_t token) {
    return is_among(source, token, "(") && is_among(source, token - 1, "for");
}

CSpan c_source_scope(const CSource *source, const CDefinition *in, size_t token) {
    do
        token = opening(source, token, in->body.first);
    while (token > in->body.first && !is_among(source, token, "{") &&
           !is_for_header(source, token));
    return is_for_header(source, token) ? loop_span(source, in, token)
                                        : (CSpan){token, closing(source, token)};
}

static bool ends_statement(const CSource *source, const CDefinition *in, size_t token) {
    if (is_among(source, token, ")"))
        return is_among(source, opening(source, token, in->parameters.first) - 1,
                        "if for while switch");
    return is_among(source, token, "; { } else do");
}

CSpan c_source_statement(const CSource *source, const CDefinition *in, size_t token) {
    CSpan span = {token, token};
    while (span.first > in->parameters.first && !ends_statement(source, in, span.first - 1))
        span.first--;
    while (span.last < in->body.last && !ends_statement(source, in, span.last))
        span.last++;
    return span;
}

bool c_source_is_volatile(const CSource *source, const CDefinition *in, size_t token) {
    size_t floor = c_source_statement(source, in, token).first;
    while (token > floor && !is_among(source, token, "volatile * ("))
        token--;
    return is_among(source, token, "volatile");
}

// SDCC makes a counter run backwards when the loop's body does not look at it.
static CUse kind_of_change(const CSource *source, const CDefinition *in, size_t token) {
    size_t header = opening(source, token, in->body.first);
    if (!is_for_header(source, header))
        return USE_CHANGE;
    size_t last = loop_span(source, in, header).last;
    for (size_t i = closing(source, header); i <= last; i++)
        if (is_same(&source->tokens[i], &source->tokens[token]) && !is_among(source, i - 1, ". ->"))
            return USE_LOOP_CHANGE;
    return USE_HIDDEN_CHANGE;
}

static bool is_macro_argument(const CSource *source, const CDefinition *in, size_t token,
                              const NameTable *callable) {
    while ((token = opening(source, token, in->body.first)) > in->body.first) {
        const CToken *name = &source->tokens[token - 1];
        if (is_among(source, token, "(") && is_word_character(name->text[0]) &&
            !is_among(source, token - 1, "if for while switch return sizeof else") &&
            name_table_get(callable, name->text, name->length) == NO_INDEX)
            return true;
    }
    return false;
}

CUse c_source_use(const CSource *source, const CDefinition *in, size_t token,
                  const NameTable *callable) {
    size_t before = token - 1;
    size_t after = token + 1;
    while (is_among(source, before, "(") && is_among(source, after, ")") &&
           !is_word_character(source->tokens[before - 1].text[0])) {
        before--;
        after++;
    }
    bool is_followed = is_among(source, after, "-> [");
    if (is_among(source, before, "&") && !is_followed) {
        if (is_among(source, before - 1, ")") && !is_among(source, before - 2, "*"))
            return USE_PERHAPS_ADDRESS;
        if (!is_word_character(source->tokens[before - 1].text[0]) &&
            !is_among(source, before - 1, "] ++ --"))
            return USE_ADDRESS;
    }
    // In `*p = 1` the pointer stays as it is, unlike in `char *p = q`.
    bool stores_through = is_among(source, before, "*") && ends_statement(source, in, before - 1);
    if (is_among(source, after, "++ --") || (is_among(source, before, "++ --") && !is_followed) ||
        (is_among(source, after, "= += -= *= /= %= &= |= ^= <<= >>=") && !stores_through))
        return kind_of_change(source, in, token);
    return is_macro_argument(source, in, token, callable) ? USE_HIDDEN_CHANGE : USE_READ;
}
