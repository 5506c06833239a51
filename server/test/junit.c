#include "server/test/junit.h"

#include <string.h>

#include "base/text.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, LAST_OF_BASIC_PLANE = 0xFFFF };

static void append_escaped(Buffer *xml, const char *text, size_t size) {
    Buffer clean = {0};
    uint32_t character;
    size_t length;
    text_append_printable(&clean, text, size);
    for (const char *at = buffer_text(&clean); (length = text_decode(at, &character));
         at += length) {
        if (character == '<' || character == '>' || character == '&' || character == '"')
            buffer_printf(xml, "&#%u;", character);
        else if (character > REPLACEMENT_CHARACTER && character <= LAST_OF_BASIC_PLANE)
            buffer_append_utf8(xml, REPLACEMENT_CHARACTER); // XML forbids these two.
        else
            buffer_append(xml, at, length);
    }
    xml->failed |= clean.failed;
    buffer_free(&clean);
}

// Only the first line of the value is kept.
static void append_attribute(Buffer *xml, const char *name, const char *value) {
    buffer_printf(xml, " %s=\"", name);
    append_escaped(xml, value, strcspn(value, "\n"));
    buffer_append_byte(xml, '"');
}

static void append_element(Buffer *xml, const char *tag, const Buffer *text, bool has_message) {
    buffer_printf(xml, "      <%s", tag);
    if (has_message)
        append_attribute(xml, "message", buffer_text(text));
    buffer_append_byte(xml, '>');
    append_escaped(xml, buffer_text(text), text->size);
    buffer_printf(xml, "</%s>\n", tag);
}

static void append_case(Buffer *xml, const Suite *suite, const char *name, const Result *result) {
    buffer_append_text(xml, "    <testcase");
    append_attribute(xml, "classname", suite->file.path);
    append_attribute(xml, "name", name);
    buffer_printf(xml, " time=\"%.6f\">\n", result->seconds);
    if (result->outcome == OUTCOME_SKIPPED)
        buffer_append_text(xml, "      <skipped message=\"a signal ended the run\"/>\n");
    else if (result->outcome != OUTCOME_PASSED)
        append_element(xml, result->outcome == OUTCOME_FAILED ? "failure" : "error",
                       &result->report, true);
    if (result->log.size > 0)
        append_element(xml, "system-out", &result->log, false);
    if (result->warnings.size > 0)
        append_element(xml, "system-err", &result->warnings, false);
    buffer_append_text(xml, "    </testcase>\n");
}

void junit_write(const Suite *suite, const Result *results, const size_t totals[OUTCOME_COUNT],
                 Buffer *xml) {
    double seconds = 0;
    for (size_t i = 0; i < suite->count; i++)
        seconds += results[i].seconds;
    buffer_append_text(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                            "  <testsuite");
    append_attribute(xml, "name", suite->file.path);
    buffer_printf(xml,
                  " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.6f\">\n",
                  suite->count, totals[OUTCOME_FAILED], totals[OUTCOME_ERROR],
                  totals[OUTCOME_SKIPPED], seconds);
    for (size_t i = 0; i < suite->count; i++)
        append_case(xml, suite, suite->cases[i].name, &results[i]);
    buffer_append_text(xml, "  </testsuite>\n</testsuites>\n");
}
