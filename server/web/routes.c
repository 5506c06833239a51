#include "server/web/routes.h"

#include <string.h>

#include "base/number.h"
#include "dap/screen.h"
#include "debug/keys.h"
#include "server/web/page_files.h"

static const char JSON[] = "application/json";

// NULL if the text starts otherwise.
static const char *after(const char *prefix, const char *text) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool require_method(const char *method, const HttpRequest *request, HttpResponse *response) {
    if (strcmp(request->method, method) == 0)
        return true;
    http_refuse(response, STATUS_WRONG_METHOD, "this address takes %s, not %s", method,
                request->method);
    response->allow = method;
    return false;
}

static bool refuse_path(HttpResponse *response) {
    return http_refuse(response, STATUS_NOT_FOUND, "there is nothing at this address");
}

// Frees the value, which is NULL if there was no memory for it.
static bool answer_json(cJSON *value, HttpResponse *response) {
    char *text = value ? cJSON_PrintUnformatted(value) : NULL;
    cJSON_Delete(value);
    if (!text)
        return http_refuse(response, STATUS_FAILED, "out of memory");
    response->type = JSON;
    buffer_append_text(&response->body, text);
    cJSON_free(text);
    return true;
}

static bool answer_names(const Roster *roster, HttpResponse *response) {
    cJSON *names = cJSON_CreateArray();
    for (size_t i = 0; names && i < roster->count; i++) {
        if (!cJSON_AddItemToArray(names, cJSON_CreateString(roster_at(roster, i)->name))) {
            cJSON_Delete(names);
            names = NULL;
        }
    }
    return answer_json(names, response);
}

static bool answer_screen(HostedMachine *hosted, const char *query, HttpResponse *response) {
    const char *number = after("hash=", query);
    uint32_t hash = 0;
    if (*query && !(number && number_parse(number, &hash)))
        return http_refuse(response, STATUS_BAD_REQUEST, "the query must be hash=NUMBER, or empty");
    Error error;
    cJSON *screen = cJSON_CreateObject();
    if (dap_describe_screen(target_machine(hosted_machine_target(hosted)),
                            number ? (int64_t)hash : DAP_NO_HASH, screen, &error))
        return answer_json(screen, response);
    cJSON_Delete(screen);
    return http_refuse(response, STATUS_FAILED, "%s", error.message);
}

static bool answer_keys(HostedMachine *hosted, const HttpRequest *request, HttpResponse *response) {
    Error error;
    if (strlen(request->body) != request->body_size)
        return http_refuse(response, STATUS_BAD_REQUEST, "byte %zu is a NUL, which no key types",
                           strlen(request->body));
    if (!keys_type(hosted_machine_target(hosted), request->body, &error))
        return http_refuse(response, STATUS_BAD_REQUEST, "%s", error.message);
    return answer_json(cJSON_CreateObject(), response);
}

static bool route_machine(const Roster *roster, const char *path, const HttpRequest *request,
                          HttpResponse *response) {
    uint32_t index = 0;
    size_t length = number_scan(path, &index);
    const NamedMachine *machine = length > 0 ? roster_at(roster, index) : NULL;
    if (machine && strcmp(path + length, "/screen") == 0)
        return require_method("GET", request, response) &&
               answer_screen(machine->hosted, request->query, response);
    if (machine && strcmp(path + length, "/keys") == 0)
        return require_method("POST", request, response) &&
               answer_keys(machine->hosted, request, response);
    return refuse_path(response);
}

bool web_route(const Roster *roster, const char *path, const HttpRequest *request,
               HttpResponse *response) {
    const char *in_machines = after("machines/", path);
    if (in_machines)
        return route_machine(roster, in_machines, request, response);
    if (strcmp(path, "machines") == 0)
        return require_method("GET", request, response) && answer_names(roster, response);
    return page_file_find(path, response) ? require_method("GET", request, response)
                                          : refuse_path(response);
}
