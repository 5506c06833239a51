#include "server/test/checks.h"

#include <inttypes.h>
#include <string.h>

#include "debug/expression.h"
#include "server/expectation.h"
#include "server/test/picture.h"

enum { BYTES_SHOWN = 48, BYTES_BEFORE_DIFFERENCE = 16 };

typedef void ByteWriter(Buffer *out, uint8_t byte);

static void write_hex(Buffer *out, uint8_t byte) {
    buffer_printf(out, " %02x", byte);
}

static void write_character(Buffer *out, uint8_t byte) {
    if (byte == '\n' || byte == '\r')
        buffer_append_text(out, byte == '\n' ? "\\n" : "\\r");
    else if (byte == '"' || byte == '\\')
        buffer_printf(out, "\\%c", byte);
    else
        buffer_printf(out, byte >= ' ' && byte <= '~' ? "%c" : "\\u%04x", byte);
}

static void show_bytes(Buffer *out, const char *label, const Buffer *bytes, size_t start,
                       bool is_text) {
    ByteWriter *write = is_text ? write_character : write_hex;
    size_t end = MIN(bytes->size, start + BYTES_SHOWN);
    buffer_printf(out, "  %-8s%s%s", label, start > 0 ? " ..." : "", is_text ? " \"" : "");
    for (size_t i = start; i < end; i++)
        write(out, bytes->bytes[i]);
    buffer_printf(out, "%s%s (%zu byte%s)\n", is_text ? "\"" : "", end < bytes->size ? " ..." : "",
                  bytes->size, bytes->size == 1 ? "" : "s");
}

static void compare_bytes(Trial *trial, const char *kind, const cJSON *json, const Buffer *expected,
                          const Buffer *found) {
    size_t same = 0;
    while (same < MIN(expected->size, found->size) && expected->bytes[same] == found->bytes[same])
        same++;
    if (same == expected->size && same == found->size)
        return;
    size_t start = same < BYTES_SHOWN ? 0 : same - BYTES_BEFORE_DIFFERENCE;
    buffer_printf(&trial->failures, "%s %s differs at offset %zu\n", kind, json->string, same);
    show_bytes(&trial->failures, "expected", expected, start, cJSON_IsString(json));
    show_bytes(&trial->failures, "found", found, start, cJSON_IsString(json));
}

static bool judge_output(Trial *trial, Channel channel, const cJSON *json, Error *error) {
    Buffer expected = {0};
    bool ok = trial->output[channel].failed ? FAIL_OUT_OF_MEMORY(error)
                                            : values_bytes(trial->target, json, &expected, error);
    if (ok)
        compare_bytes(trial, "the output to", json, &expected, &trial->output[channel]);
    buffer_free(&expected);
    return ok;
}

static bool judge_serial(Trial *trial, const cJSON *expected, Error *error) {
    return judge_output(trial, CHANNEL_SERIAL, expected, error);
}

static bool judge_printer(Trial *trial, const cJSON *expected, Error *error) {
    return judge_output(trial, CHANNEL_PRINTER, expected, error);
}

static bool judge_console(Trial *trial, const cJSON *expected, Error *error) {
    return judge_output(trial, CHANNEL_CONSOLE, expected, error);
}

static bool judge_screen(Trial *trial, const cJSON *expected, Error *error) {
    const Buffer *console = &trial->output[CHANNEL_CONSOLE];
    (void)error;
    for (const cJSON *item = items_first(expected); item; item = items_next(expected, item)) {
        Expectation expectation = {.text = item->valuestring};
        expectation_read_console(&expectation, console->bytes, console->size);
        expectation_read_screen(&expectation, target_machine(trial->target));
        if (!expectation.is_met)
            buffer_printf(&trial->failures, "the screen does not show \"%s\"\n", item->valuestring);
        expectation_free(&expectation);
    }
    return true;
}

static bool judge_register(Trial *trial, const cJSON *member, Error *error) {
    RegisterValue expected;
    if (!values_register(trial->target, member, &expected, error))
        return false;
    unsigned found = cpu_get(target_machine(trial->target)->cpu, expected.reg);
    int digits = (expected.reg->bits + 3) / 4;
    if (expected.flag_mask && ((found & expected.flag_mask) != 0) != expected.value)
        buffer_printf(&trial->failures, "flag %s: expected %d, found %d\n", member->string,
                      expected.value, !expected.value);
    else if (!expected.flag_mask && found != expected.value)
        buffer_printf(&trial->failures, "register %s: expected 0x%0*x (%u), found 0x%0*x (%u)\n",
                      member->string, digits, expected.value, expected.value, digits, found, found);
    return true;
}

static bool judge_memory(Trial *trial, const cJSON *member, Error *error) {
    Address address;
    Buffer expected = {0}, found = {0};
    bool ok = values_memory(trial->target, member, &address, &expected, error) &&
              (buffer_extend(&found, expected.size) || FAIL_OUT_OF_MEMORY(error));
    if (ok) {
        target_read_memory(trial->target, address, found.bytes, found.size);
        compare_bytes(trial, "the memory at", member, &expected, &found);
    }
    buffer_free(&expected);
    buffer_free(&found);
    return ok;
}

// For a plain comparison, says what its left side came to.
static void explain_comparison(Trial *trial, const char *text) {
    size_t length = strcspn(text, "=!<>");
    Buffer left = {0};
    int64_t value;
    Error ignored;
    bool is_comparison = text[length] && !strstr(text, "&&") && !strstr(text, "||") &&
                         !strpbrk(text + length + 1 + (text[length + 1] == '='), "=<>");
    while (length > 0 && text[length - 1] == ' ')
        length--;
    buffer_append(&left, text, length);
    if (is_comparison && expression_value(trial->target, buffer_text(&left), &value, &ignored))
        buffer_printf(&trial->failures, ": %s is %" PRId64, buffer_text(&left), value);
    buffer_free(&left);
}

static bool judge_expressions(Trial *trial, const cJSON *expected, Error *error) {
    for (const cJSON *item = items_first(expected); item; item = items_next(expected, item)) {
        int64_t value;
        if (!expression_value(trial->target, item->valuestring, &value, error)) {
            error_prefix(error, "\"%s\"", item->valuestring);
            return false;
        }
        if (value == 0) {
            buffer_printf(&trial->failures, "%s is false", item->valuestring);
            explain_comparison(trial, item->valuestring);
            buffer_append_byte(&trial->failures, '\n');
        }
    }
    return true;
}

static bool judge_t_states(Trial *trial, const cJSON *expected, Error *error) {
    uint64_t budget = (uint64_t)expected->valuedouble;
    (void)error;
    if (trial->t_states > budget)
        buffer_printf(&trial->failures,
                      "T-states: expected at most %" PRIu64 ", found %" PRIu64 "\n", budget,
                      trial->t_states);
    return true;
}

const Check checks[] = {
    {"screen", shape_texts, judge_screen},       {"picture", shape_text, judge_picture},
    {"serial", shape_bytes, judge_serial},       {"printer", shape_bytes, judge_printer},
    {"console", shape_bytes, judge_console},     {"registers", shape_registers, judge_register},
    {"memory", shape_memory, judge_memory},      {"expressions", shape_texts, judge_expressions},
    {"maxTStates", shape_count, judge_t_states},
};

static bool judge(Trial *trial, const Check *check, const cJSON *expected, Error *error) {
    if (!cJSON_IsObject(expected))
        return check->judge(trial, expected, error) || trial_blame(trial, expected, error);
    for (const cJSON *member = expected->child; member; member = member->next)
        if (!check->judge(trial, member, error))
            return trial_blame(trial, member, error);
    return true;
}

bool checks_judge(Trial *trial, Error *error) {
    const cJSON *expect = member_of(trial->test->json, "expect");
    for (size_t i = 0; i < CHECK_COUNT; i++) {
        const cJSON *expected = member_of(expect, checks[i].key);
        if (expected && !judge(trial, &checks[i], expected, error))
            return false;
    }
    return true;
}
