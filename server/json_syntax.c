#include "server/json_syntax.h"

#include <string.h>

#include "base/text.h"

enum { MAX_SHOWN_WORD = 24, ESCAPE_DIGITS = 4 };

static const char digits[] = "0123456789";
static const char word_letters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-";

typedef struct Checker {
    const char *at;
    JsonOutline *outline;
    Error *error;
} Checker;

static void skip_spaces(Checker *checker) {
    checker->at += strspn(checker->at, " \t\r\n");
}

static bool take(Checker *checker, char wanted) {
    skip_spaces(checker);
    bool is_there = *checker->at == wanted;
    checker->at += is_there;
    return is_there;
}

static bool refuse_found(const Checker *checker, const char *expected) {
    const char *at = checker->at;
    uint32_t code = 0;
    size_t word = strspn(at, word_letters);
    size_t length = word ? MIN(word, MAX_SHOWN_WORD) : text_decode(at, &code);
    if (!*at)
        return FAIL(checker->error, "expected %s, but the file ends", expected);
    if (!word && (code < ' ' || code > '~'))
        return FAIL(checker->error, "expected %s, but found the character U+%04X", expected, code);
    return FAIL(checker->error, "expected %s, but found '%.*s'%s", expected, (int)length, at,
                *at == '/' || *at == '#' ? "; JSON has no comments"
                : *at == '\''            ? "; JSON strings take double quotes"
                                         : "");
}

static bool check_escape(Checker *checker) {
    const char *kind = checker->at + 1;
    if (strncmp(kind, "u0000", 1 + ESCAPE_DIGITS) == 0)
        return FAIL(checker->error, "a string cannot hold \\u0000");
    bool is_unicode = *kind == 'u' && strspn(kind + 1, "0123456789abcdefABCDEF") >= ESCAPE_DIGITS;
    if (!is_unicode && !(*kind && strchr("\"\\/bfnrt", *kind)))
        return FAIL(checker->error, "this is not an escape of JSON; write \\\\ for a backslash");
    checker->at++;
    return true;
}

static bool check_string(Checker *checker) {
    for (checker->at++; *checker->at != '"'; checker->at++) {
        if (!*checker->at || *checker->at == '\n')
            return FAIL(checker->error, "a string is not closed; end it with '\"' on this line");
        if ((uint8_t)*checker->at < ' ')
            return FAIL(checker->error, "a string holds a control character; write it as \\u%04X",
                        (unsigned)*checker->at);
        if (*checker->at == '\\' && !check_escape(checker))
            return false;
    }
    checker->at++;
    return true;
}

// Each of these gives the end of what it skips, or NULL if that is not there.
static const char *skip_digits(const char *at) {
    size_t count = strspn(at, digits);
    return count ? at + count : NULL;
}

static const char *skip_number(const char *at) {
    at += *at == '-';
    at = *at == '0' ? at + 1 : skip_digits(at);
    if (at && *at == '.')
        at = skip_digits(at + 1);
    if (at && (*at == 'e' || *at == 'E'))
        at = skip_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
    return at;
}

static bool check_word(Checker *checker) {
    static const char *const literals[] = {"true", "false", "null"};
    const char *word = checker->at;
    size_t length = strspn(word, word_letters);
    bool is_right = skip_number(word) == word + length;
    for (size_t i = 0; i < COUNT_OF(literals); i++)
        is_right |= strlen(literals[i]) == length && strncmp(word, literals[i], length) == 0;
    if (!is_right && skip_digits(word))
        return FAIL(checker->error, "'%.*s' is not a number in JSON; write it in double quotes",
                    (int)MIN(length, MAX_SHOWN_WORD), word);
    if (!is_right)
        return refuse_found(checker, "a value");
    checker->at += length;
    return true;
}

static bool check_key(Checker *checker) {
    if (*checker->at != '"')
        return refuse_found(checker, "a key in double quotes");
    return check_string(checker) && (take(checker, ':') || refuse_found(checker, "':'"));
}

static bool check_item(Checker *checker, bool has_key, int depth);

static bool check_container(Checker *checker, int depth) {
    if (depth > MAX_JSON_FILE_DEPTH)
        return FAIL(checker->error, "this is nested more than %d deep", MAX_JSON_FILE_DEPTH);
    bool is_object = *checker->at++ == '{';
    char closer = is_object ? '}' : ']';
    if (take(checker, closer))
        return true;
    for (size_t count = 1; check_item(checker, is_object, depth); count++) {
        if (take(checker, closer))
            return true;
        const char *comma = checker->at;
        if (!take(checker, ','))
            return refuse_found(checker, is_object ? "',' or '}'" : "',' or ']'");
        if (take(checker, closer)) {
            checker->at = comma;
            return FAIL(checker->error, "nothing follows this comma; remove it");
        }
        if (is_object && count == MAX_JSON_OBJECT_KEYS)
            return FAIL(checker->error, "an object has more than %d keys", MAX_JSON_OBJECT_KEYS);
    }
    return false;
}

static bool check_item(Checker *checker, bool has_key, int depth) {
    JsonOutline *outline = checker->outline;
    if (!array_reserve((void *)&outline->starts, &outline->capacity, outline->count + 1,
                       sizeof *outline->starts))
        return FAIL_OUT_OF_MEMORY(checker->error);
    skip_spaces(checker);
    outline->starts[outline->count++] = checker->at;
    if (has_key && !check_key(checker))
        return false;
    skip_spaces(checker);
    if (*checker->at == '{' || *checker->at == '[')
        return check_container(checker, depth + 1);
    return *checker->at == '"' ? check_string(checker) : check_word(checker);
}

bool json_check_syntax(const char *text, JsonOutline *outline, const char **mistake, Error *error) {
    Checker checker = {text, outline, error};
    bool ok = check_item(&checker, false, 0) &&
              (take(&checker, '\0') || refuse_found(&checker, "the end of the file"));
    *mistake = checker.at;
    return ok;
}
