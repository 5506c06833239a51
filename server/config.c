#include "server/config.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "server/serial_cable.h"
#include "server/spelling.h"

static const char *const server_keys[] = {"machines", "dap", "web", "root", NULL};
static const char *const machine_keys[] = {"name", "gdb", "gdbView", NULL};

static bool check_command_line(const Options *options, Error *error) {
    if (file_is_same(options->ready_file, options->config))
        return FAIL(error, "%s: is the config file; give --ready-file another", options->config);
    const char *clash = options->has_launch                     ? "a program or a machine option"
                        : option_was_given(options, "gdb")      ? "--gdb"
                        : option_was_given(options, "gdb-view") ? "--gdb-view"
                                                                : NULL;
    return !clash || FAIL(error, "%s cannot go with --config; give it in a machine's entry in %s",
                          clash, options->config);
}

// A port may be a number, but is read as the command line's text is.
static bool append_scalar(const cJSON *value, Buffer *text, Error *error) {
    if (cJSON_IsNumber(value))
        buffer_printf(text, "%.15g", value->valuedouble);
    else
        buffer_append_text(text, value->valuestring);
    return !text->failed || FAIL_OUT_OF_MEMORY(error);
}

static bool set_option(Options *options, const char *flag, const char *value, Error *error) {
    if (option_was_given(options, flag))
        return FAIL(error, "--%s is on the command line too; give it in one place", flag);
    return option_find(flag)->set(options, value, error);
}

// Passes on a result, giving a failure its place.
static bool at_item(const JsonFile *file, const cJSON *item, bool ok, Error *error) {
    if (!ok)
        json_locate(file, item, error);
    return ok;
}

static bool read_server_port(const JsonFile *file, const char *key, Options *options,
                             Error *error) {
    const cJSON *value = NULL;
    if (!json_get(file, file->root, key, cJSON_Number | cJSON_String, &value, error))
        return false;
    Buffer text = {0};
    bool ok = !value || (append_scalar(value, &text, error) &&
                         set_option(options, key, buffer_text(&text), error));
    buffer_free(&text);
    return at_item(file, value, ok, error);
}

static bool read_root(Config *config, Options *options, Error *error) {
    const JsonFile *file = &config->file;
    const cJSON *value = NULL;
    if (!json_get(file, file->root, "root", cJSON_String, &value, error))
        return false;
    if (!value)
        return true;
    json_append_path(file, value->valuestring, &config->root);
    if (config->root.failed)
        return FAIL_OUT_OF_MEMORY(error);
    return at_item(file, value, set_option(options, "root", buffer_text(&config->root), error),
                   error);
}

static bool read_gdb(const JsonFile *file, MachinePlan *plan, Error *error) {
    const cJSON *value = NULL;
    if (!json_get(file, plan->entry, "gdb", cJSON_Number | cJSON_String | cJSON_False, &value,
                  error))
        return false;
    plan->has_gdb = !cJSON_IsFalse(value);
    plan->gdb = endpoint_loopback(0);
    if (!value || !plan->has_gdb)
        return true;
    Buffer text = {0};
    bool ok =
        append_scalar(value, &text, error) && endpoint_parse(buffer_text(&text), &plan->gdb, error);
    buffer_free(&text);
    return at_item(file, value, ok, error);
}

static bool read_gdb_view(const JsonFile *file, MachinePlan *plan, Error *error) {
    const cJSON *value = NULL;
    Options own = {0};
    if (!json_get(file, plan->entry, "gdbView", cJSON_String, &value, error))
        return false;
    bool ok = !value || set_option(&own, "gdb-view", value->valuestring, error);
    plan->gdb_view = own.gdb_view;
    return at_item(file, value, ok, error);
}

// The first with that name, among those that have been read.
static MachinePlan *find_plan(const Config *config, const char *name) {
    for (size_t i = 0; i < config->count; i++)
        if (config->machines[i].name && strcmp(config->machines[i].name, name) == 0)
            return &config->machines[i];
    return NULL;
}

static bool is_fit_name(const char *name) {
    for (const char *at = name; *at; at++)
        if (iscntrl((unsigned char)*at))
            return false;
    return *name && strlen(name) <= MAX_MACHINE_NAME;
}

static bool read_name(const Config *config, MachinePlan *plan, Error *error) {
    const JsonFile *file = &config->file;
    const cJSON *value = NULL;
    if (!json_require(file, plan->entry, "name", error) ||
        !json_get(file, plan->entry, "name", cJSON_String, &value, error))
        return false;
    if (!is_fit_name(value->valuestring))
        return JSON_FAIL(file, value, error,
                         "a name has from 1 to %d bytes, and no control characters",
                         MAX_MACHINE_NAME);
    const MachinePlan *namesake = find_plan(config, value->valuestring);
    plan->name = value->valuestring;
    return !namesake ||
           JSON_FAIL(file, value, error, "machines[%td] is named '%s' too; give each its own name",
                     namesake - config->machines, plan->name);
}

static bool read_machines(Config *config, Error *error) {
    const JsonFile *file = &config->file;
    const cJSON *list = NULL;
    if (!json_require(file, file->root, "machines", error) ||
        !json_get(file, file->root, "machines", cJSON_Array, &list, error))
        return false;
    int count = cJSON_GetArraySize(list);
    if (count < 1 || count > MAX_CONFIG_MACHINES)
        return JSON_FAIL(file, list, error, "has %d entries; give from 1 to %d", count,
                         MAX_CONFIG_MACHINES);
    config->machines = calloc(count, sizeof *config->machines);
    if (!config->machines)
        return FAIL_OUT_OF_MEMORY(error);
    for (const cJSON *entry = list->child; entry; entry = entry->next) {
        MachinePlan *plan = &config->machines[config->count++];
        plan->entry = entry;
        if (!json_check_keys(file, entry, machine_keys, true, error) ||
            !read_name(config, plan, error) || !read_gdb(file, plan, error) ||
            !read_gdb_view(file, plan, error) ||
            !json_read_launch(file, entry, &plan->launch, error))
            return false;
    }
    return true;
}

static bool refuse_far_end(const Config *config, const char *name, Error *error) {
    Spelling spelling = {.typed = name};
    for (size_t i = 0; i < config->count; i++)
        spelling_offer(&spelling, config->machines[i].name);
    if (spelling.nearest)
        return FAIL(error, "no machine is named '%s'; did you mean '%s'?", name, spelling.nearest);
    return FAIL(error, "no machine is named '%s'; give the name of another entry", name);
}

// Either end may name the other, or both may.
static bool join(const Config *config, MachinePlan *plan, const char *name, Error *error) {
    MachinePlan *other = find_plan(config, name);
    if (!other)
        return refuse_far_end(config, name, error);
    if (other == plan)
        return FAIL(error, "a serial port cannot be joined to itself; name another machine");
    if (other->joined && other->joined != plan)
        return FAIL(error, "'%s' is joined to '%s' already; a cable has two ends", name,
                    other->joined->name);
    const char *taken = other->launch.serial;
    const char *far_end = serial_cable_far_end(taken);
    if (taken && !(far_end && strcmp(far_end, plan->name) == 0))
        return FAIL(error, "the serial port of '%s' leads to '%s'; remove one of the two", name,
                    taken);
    plan->joined = other;
    other->joined = plan;
    return true;
}

static bool read_serial_ports(const Config *config, Error *error) {
    const MachinePlan *on_stdio = NULL;
    for (MachinePlan *plan = config->machines; plan < config->machines + config->count; plan++) {
        const char *serial = plan->launch.serial;
        bool ok = true;
        if (serial_cable_far_end(serial)) {
            ok = join(config, plan, serial_cable_far_end(serial), error);
        } else if (serial && strcmp(serial, "stdio") == 0) {
            ok = !on_stdio ||
                 FAIL(error, "'%s' has stdio already; give tcp:PORT or pty", on_stdio->name);
            on_stdio = plan;
        }
        if (!at_item(&config->file, cJSON_GetObjectItemCaseSensitive(plan->entry, "serial"), ok,
                     error))
            return false;
    }
    return true;
}

bool config_open(Config *config, Options *options, Error *error) {
    *config = (Config){0};
    JsonFile *file = &config->file;
    return check_command_line(options, error) && json_file_open(file, options->config, error) &&
           json_check_keys(file, file->root, server_keys, false, error) &&
           read_server_port(file, "dap", options, error) &&
           read_server_port(file, "web", options, error) && read_root(config, options, error) &&
           read_machines(config, error) && read_serial_ports(config, error);
}

void config_close(Config *config) {
    for (size_t i = 0; i < config->count; i++)
        launch_free(&config->machines[i].launch);
    free(config->machines);
    buffer_free(&config->root);
    json_file_close(&config->file);
}

void config_blame(const Config *config, size_t index, Error *error) {
    error_prefix(error, "'%s'", config->machines[index].name);
    json_locate(&config->file, config->machines[index].entry, error);
}
