#include "dap/launch_arguments.h"

#include <string.h>

#include "base/text.h"
#include "dap/message.h"

enum { NEAR_MISS = 2, SHORTEST_JUDGED_KEY = 5 };

static const LaunchOption program_option = {.key = "program", .kind = OPTION_PATH};

// A link's value is a path unless it is one of its keywords.
static bool is_path(const LaunchOption *option, const char *value) {
    if (option->kind == OPTION_LINK)
        return !strchr(value, ':') && strcmp(value, "pty") != 0 && strcmp(value, "stdio") != 0;
    return option->kind == OPTION_PATH || option->kind == OPTION_PATHS;
}

static bool set_one(Launch *launch, const LaunchOption *option, const cJSON *value, const char *cwd,
                    Error *error) {
    Buffer text = {0};
    if (option->kind == OPTION_SWITCH) {
        if (!cJSON_IsBool(value))
            return FAIL(error, "must be true or false");
        buffer_append_text(&text, cJSON_IsTrue(value) ? "true" : "false");
    } else if (option->kind == OPTION_NUMBER && cJSON_IsNumber(value)) {
        buffer_printf(&text, "%.15g", value->valuedouble);
    } else if (!cJSON_IsString(value)) {
        return FAIL(error, "must be a string%s",
                    option->kind == OPTION_NUMBER  ? " or a number"
                    : option->kind == OPTION_PATHS ? " or an array of strings"
                                                   : "");
    } else {
        if (cwd && value->valuestring[0] != '/' && is_path(option, value->valuestring))
            buffer_printf(&text, "%s/", cwd);
        buffer_append_text(&text, value->valuestring);
    }
    bool ok = text.failed                 ? FAIL_OUT_OF_MEMORY(error)
              : option == &program_option ? launch_set_program(launch, buffer_text(&text), error)
                                          : launch_set(launch, option, buffer_text(&text), error);
    buffer_free(&text);
    return ok;
}

static bool set_option(Launch *launch, const LaunchOption *option, const cJSON *arguments,
                       const char *cwd, Error *error) {
    const cJSON *value = cJSON_GetObjectItemCaseSensitive(arguments, option->key);
    bool ok = true;
    if (option->kind == OPTION_PATHS && cJSON_IsArray(value)) {
        for (const cJSON *item = value->child; item && ok; item = item->next)
            ok = set_one(launch, option, item, cwd, error);
    } else if (value && !cJSON_IsNull(value)) {
        ok = set_one(launch, option, value, cwd, error);
    }
    return ok;
}

static const LaunchOption *option_at(size_t index) {
    return index == 0 ? &program_option : launch_option_at(index - 1);
}

static void warn_of_near_miss(const char *key, Buffer *warnings) {
    const char *nearest = NULL;
    for (size_t i = 0; option_at(i); i++) {
        if (strcmp(key, option_at(i)->key) == 0)
            return;
        if (text_distance(key, option_at(i)->key) <=
            (strlen(key) < SHORTEST_JUDGED_KEY ? 1 : NEAR_MISS))
            nearest = option_at(i)->key;
    }
    if (nearest)
        buffer_printf(warnings, "'%s' is not a launch key; did you mean '%s'?\n", key, nearest);
}

bool dap_read_launch_keys(const cJSON *arguments, const char *cwd, Launch *launch,
                          const char **failed_key, Error *error) {
    for (size_t i = 0; option_at(i); i++) {
        *failed_key = option_at(i)->key;
        if (!set_option(launch, option_at(i), arguments, cwd && *cwd ? cwd : NULL, error))
            return false;
    }
    return true;
}

bool dap_read_launch(const cJSON *arguments, Launch *launch, Buffer *warnings, Error *error) {
    const char *cwd = NULL;
    if (!dap_get_text(arguments, "cwd", DAP_OPTIONAL, &cwd, error))
        return false;
    for (const cJSON *member = arguments ? arguments->child : NULL; member; member = member->next)
        warn_of_near_miss(member->string, warnings);
    const char *failed_key = NULL;
    bool ok = dap_read_launch_keys(arguments, cwd, launch, &failed_key, error);
    if (!ok)
        error_prefix(error, "'%s'", failed_key);
    return ok;
}
