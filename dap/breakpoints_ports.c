// Names of ports, for function and data breakpoints: "in 0xB9", "out 0x10-0x13", "io 1 to 3".
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "dap/breakpoints_entry.h"
#include "debug/expression.h"

// The accesses that the first word names, or 0. `*rest` is what follows the word.
static unsigned read_direction(const char *text, const char **rest) {
    static const struct {
        const char *word;
        unsigned accesses;
    } directions[] = {{"in", ACCESS_PORT_IN},
                      {"out", ACCESS_PORT_OUT},
                      {"io", ACCESS_PORT_IN | ACCESS_PORT_OUT},
                      {"port", ACCESS_PORT_IN | ACCESS_PORT_OUT}};
    text = text_skip_spaces(text);
    size_t length = strcspn(text, " \t(");
    *rest = text_skip_spaces(text + length);
    for (size_t i = 0; i < COUNT_OF(directions); i++)
        if (text_is_word(text, length, directions[i].word))
            return directions[i].accesses;
    return 0;
}

// Alone, or before an operator, the word is a label.
bool dap_names_ports(const char *text) {
    const char *rest = NULL;
    return read_direction(text, &rest) != 0 && *rest != '\0' && *rest != '+' && *rest != '-';
}

// The length of the first port. `*last` is the text of the last one, or NULL if there is no range.
static size_t split_range(const char *text, const char **last) {
    static const char word[] = " to ";
    int depth = 0;
    size_t length = 0;
    for (*last = NULL; text[length]; length++) {
        depth += (text[length] == '(') - (text[length] == ')');
        if (depth == 0 && text[length] == '-')
            *last = text + length + 1;
        else if (depth == 0 && strncmp(text + length, word, strlen(word)) == 0)
            *last = text + length + strlen(word);
        if (*last)
            break;
    }
    return length;
}

static bool read_port(const Target *target, const char *start, size_t length, int64_t least,
                      int64_t *port, Error *error) {
    char *text = strndup(start, length);
    if (!text)
        return FAIL_OUT_OF_MEMORY(error);
    bool ok = expression_value(target, text, port, error);
    if (!ok)
        error_prefix(error, "in the port '%.80s'", text);
    else if (*port < least || *port > UINT8_MAX)
        ok = FAIL(error, "the port must be from 0x%02" PRIx64 " to 0xff, not '%.80s'", least, text);
    free(text);
    return ok;
}

bool dap_resolve_ports(const Target *target, const char *text, Breakpoint *breakpoint,
                       Error *error) {
    const char *first_text = NULL, *last_text = NULL;
    breakpoint->accesses = read_direction(text, &first_text);
    int64_t first = 0;
    if (!read_port(target, first_text, split_range(first_text, &last_text), 0, &first, error))
        return false;
    int64_t last = first;
    if (last_text && !read_port(target, last_text, strlen(last_text), first, &last, error))
        return false;
    breakpoint->address = first;
    breakpoint->length = last - first + 1;
    return true;
}
