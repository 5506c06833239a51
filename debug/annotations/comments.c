#include "debug/annotations/comments.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char *const keywords[] = {
    [ANNOTATION_ASSERTION] = "ASSERTION", [ANNOTATION_LOGPOINT] = "LOGPOINT"};

typedef struct Scanner {
    Comments *comments;
    bool is_c, is_in_block, failed;
    uint32_t line;
    Buffer code; // Of this line, with a space for each comment.
} Scanner;

static bool is_word_character(char character) {
    return isalnum((uint8_t)character) || character == '_';
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

const char *comments_skip_quote(const char *at, bool has_escapes) {
    if (*at != '"' && *at != '\'')
        return at;
    for (const char *end = at + 1; *end && *end != '\n'; end++) {
        if (*end == *at)
            return end + 1;
        end += has_escapes && *end == '\\' && end[1] && end[1] != '\n';
    }
    return at;
}

// Passes one character or one quotation. The apostrophe of AF' opens none. Assemblers disagree
// about backslashes, so a quotation is tried with escapes and then without.
static const char *advance(const char *start, const char *at) {
    if (*at == '\'' && at > start && is_word_character(at[-1]))
        return at + 1;
    const char *end = starts_with(at, "'\\'") && at[3] != '\'' ? at : comments_skip_quote(at, true);
    if (end == at)
        end = comments_skip_quote(at, false);
    return end > at ? end : at + 1;
}

static void add(Scanner *scanner, AnnotationKind kind, const char *text, const char *end) {
    Comments *comments = scanner->comments;
    while (text < end && (isspace((uint8_t)*text) || *text == ':'))
        text++;
    for (const char *at = text; kind == ANNOTATION_ASSERTION && at < end; at = advance(text, at))
        if (*at == ';' || starts_with(at, "//"))
            end = at;
    while (end > text && isspace((uint8_t)end[-1]))
        end--;
    if (array_reserve(&comments->items, &comments->capacity, comments->count + 1, sizeof(Comment)))
        comments->items[comments->count++] = (Comment){kind, scanner->line, text, end - text};
    else
        scanner->failed = true;
}

static void read_comment(Scanner *scanner, const char *start, const char *end) {
    for (const char *at = start; at < end; at++) {
        for (size_t kind = 0; kind < COUNT_OF(keywords); kind++) {
            if (starts_with(at, keywords[kind]) && !is_word_character(at[-1]) &&
                !is_word_character(at[strlen(keywords[kind])])) {
                add(scanner, kind, at + strlen(keywords[kind]), end);
                return;
            }
        }
    }
}

// SDCC quotes each line of C in its assembly, as ";shop.c:12: text".
static bool quotes_c(const char *comment) {
    const char *colon = comment + strcspn(comment, ":\n");
    return *colon == ':' && colon - comment > 2 && colon[-2] == '.' && strchr("ch", colon[-1]) &&
           isdigit((uint8_t)colon[1]);
}

static const char *read_block(Scanner *scanner, const char *start, const char *line_end) {
    const char *end = start;
    while (end < line_end && !starts_with(end, "*/"))
        end++;
    read_comment(scanner, start, end);
    scanner->is_in_block = end == line_end;
    buffer_append_byte(&scanner->code, ' ');
    return scanner->is_in_block ? end : end + 2;
}

// Some assemblers take a word in the first column as a label without a colon.
static bool is_label(const char *code) {
    static const char *const directives[] = {"endm", "endif", "else", "endr", "edup", "endp"};
    const char *word = text_skip_spaces(code);
    size_t length = strcspn(word, " \t:");
    size_t colons = strspn(word + length, ":");
    if (*text_skip_spaces(word + length + colons))
        return false;
    size_t dot = *word == '.';
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (text_is_word(word + dot, length - dot, directives[i]))
            return false;
    return colons > 0 || word == code;
}

static LineContent classify(const char *code, bool is_c) {
    char first = *text_skip_spaces(code);
    if (!first || (!is_c && is_label(code)))
        return CONTENT_NOTHING;
    return is_c && first == '}' ? CONTENT_BLOCK_END : CONTENT_STATEMENT;
}

static void read_line(Scanner *scanner, const char *start, const char *end) {
    buffer_clear(&scanner->code);
    const char *at = scanner->is_in_block ? read_block(scanner, start, end) : start;
    while (at < end) {
        if (starts_with(at, "//") || (*at == ';' && !scanner->is_c)) {
            if (*at != ';' || !quotes_c(at))
                read_comment(scanner, at + 1, end);
            break;
        }
        if (starts_with(at, "/*")) {
            at = read_block(scanner, at + 2, end);
        } else {
            const char *next = advance(start, at);
            buffer_append(&scanner->code, at, next - at);
            at = next;
        }
    }
    scanner->failed |= scanner->code.failed;
    buffer_append_byte(&scanner->comments->contents,
                       classify(buffer_text(&scanner->code), scanner->is_c));
}

bool comments_find(const char *source, bool is_c, Comments *comments) {
    Scanner scanner = {.comments = comments, .is_c = is_c};
    if (!strstr(source, keywords[ANNOTATION_ASSERTION]) &&
        !strstr(source, keywords[ANNOTATION_LOGPOINT]))
        return true;
    for (const char *start = source; *start;) {
        const char *end = start + strcspn(start, "\n");
        scanner.line++;
        read_line(&scanner, start, end);
        start = *end ? end + 1 : end;
    }
    buffer_free(&scanner.code);
    return !scanner.failed && !comments->contents.failed;
}

void comments_free(Comments *comments) {
    free(comments->items);
    buffer_free(&comments->contents);
    *comments = (Comments){0};
}

LineContent comments_content(const Comments *comments, uint32_t line) {
    return line >= 1 && line <= comments->contents.size ? comments->contents.bytes[line - 1]
                                                        : CONTENT_NOTHING;
}
