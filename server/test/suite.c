#include "server/test/suite.h"

#include <stdlib.h>
#include <string.h>

#include "server/test/checks.h"

// Launch keys that would tie a case to the host, or to other cases.
static const struct {
    const char *name, *advice;
} refused_keys[] = {
    {"serial", "give input as 'send', and check output with 'serial' in 'expect'"},
    {"printer", "check output with 'printer' in 'expect'"},
    {"sound", "use 'z80dbg run --sound'"},
    {"writeBack", "a test never changes your files"},
    {"replay", "use 'z80dbg run --replay'"},
    {"speed", "a test runs as fast as it can"},
    {"history", "a failure's recording has the whole past"},
    {"cwd", "paths start from the test file's folder"},
};

const cJSON *member_of(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool check_shape(const JsonFile *file, const cJSON *object, const char *key, Shape *shape,
                        Error *error) {
    const cJSON *member = member_of(object, key);
    if (!member || shape(member, error))
        return true;
    json_locate(file, member, error);
    return false;
}

static bool check_keys(const JsonFile *file, const cJSON *object, const char *const *keys,
                       Error *error) {
    const cJSON *member;
    for (size_t i = 0; i < COUNT_OF(refused_keys); i++)
        if ((member = member_of(object, refused_keys[i].name)))
            return JSON_FAIL(file, member, error, "is not for tests; %s", refused_keys[i].advice);
    const LaunchOption *option;
    for (size_t i = 0; (option = launch_option_at(i)); i++)
        if (option->kind == OPTION_LINK && (member = member_of(object, option->key)))
            return JSON_FAIL(file, member, error, "is not for tests, which have no links");
    member = member_of(object, "clock");
    if (cJSON_IsString(member) && strcmp(member->valuestring, "now") == 0)
        return JSON_FAIL(file, member, error, "'now' would not repeat; give a date");
    return json_check_keys(file, object, keys, true, error) &&
           check_shape(file, object, "seconds", shape_seconds, error);
}

static bool check_expect(const JsonFile *file, const cJSON *expect, Error *error) {
    const char *keys[CHECK_COUNT + 1] = {0};
    bool has_check = false;
    for (size_t i = 0; i < CHECK_COUNT; i++) {
        keys[i] = checks[i].key;
        has_check |= member_of(expect, keys[i]) != NULL;
        if (!check_shape(file, expect, keys[i], checks[i].shape, error))
            return false;
    }
    return json_check_keys(file, expect, keys, false, error) &&
           (has_check ||
            JSON_FAIL(file, expect, error, "checks nothing; add a key such as \"screen\""));
}

static bool check_case(const JsonFile *file, const cJSON *json, Error *error) {
    static const char *const keys[] = {"name",      "send",   "until",  "call", "seconds",
                                       "registers", "memory", "expect", NULL};
    if (!check_keys(file, json, keys, error) || !json_require(file, json, "name", error) ||
        !check_shape(file, json, "name", shape_text, error) ||
        !check_shape(file, json, "send", shape_bytes, error) ||
        !check_shape(file, json, "until", shape_text, error) ||
        !check_shape(file, json, "call", shape_text, error) ||
        !check_shape(file, json, "registers", shape_registers, error) ||
        !check_shape(file, json, "memory", shape_memory, error))
        return false;
    if (member_of(json, "expect"))
        return check_expect(file, member_of(json, "expect"), error);
    // Getting to a place is a check, unless it only prepares for a call.
    return (member_of(json, "until") && !member_of(json, "call")) ||
           JSON_FAIL(file, json, error, "checks nothing; give it 'expect'");
}

static bool read_case(const Suite *suite, const cJSON *json, TestCase *test, Error *error) {
    const JsonFile *file = &suite->file;
    if (!check_case(file, json, error))
        return false;
    const cJSON *seconds = member_of(member_of(json, "seconds") ? json : file->root, "seconds");
    *test = (TestCase){
        .json = json,
        .number = (size_t)(test - suite->cases) + 1,
        .name = cJSON_GetStringValue(member_of(json, "name")),
        .until = cJSON_GetStringValue(member_of(json, "until")),
        .call = cJSON_GetStringValue(member_of(json, "call")),
        .seconds = seconds ? seconds->valuedouble : 0,
        // A failure's recording needs every event, and no snapshots.
        .launch = {.has_history = true, .keeps_all_events = true},
    };
    for (const TestCase *other = suite->cases; other < test; other++)
        if (strcmp(other->name, test->name) == 0)
            return JSON_FAIL(file, json, error, "an earlier case is also named '%s'", test->name);
    return json_read_launch(file, file->root, &test->launch, error) &&
           json_read_launch(file, json, &test->launch, error);
}

bool suite_read(Suite *suite, const char *path, Error *error) {
    static const char *const keys[] = {"cases", "seconds", NULL};
    JsonFile *file = &suite->file;
    const cJSON *cases = NULL;
    *suite = (Suite){0};
    if (!json_file_open(file, path, error) || !check_keys(file, file->root, keys, error) ||
        !json_require(file, file->root, "cases", error) ||
        !json_get(file, file->root, "cases", cJSON_Array, &cases, error))
        return false;
    if (!cases->child)
        return JSON_FAIL(file, cases, error, "is empty, so nothing would be checked");
    suite->cases = calloc((size_t)cJSON_GetArraySize(cases), sizeof *suite->cases);
    if (!suite->cases)
        return FAIL_OUT_OF_MEMORY(error);
    for (const cJSON *json = cases->child; json; json = json->next)
        if (!read_case(suite, json, &suite->cases[suite->count++], error))
            return false;
    return true;
}

void suite_free(Suite *suite) {
    for (size_t i = 0; i < suite->count; i++)
        launch_free(&suite->cases[i].launch);
    free(suite->cases);
    json_file_close(&suite->file);
}
