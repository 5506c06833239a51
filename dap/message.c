#include "dap/message.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/text.h"

static cJSON *add(DapSession *session, cJSON *parent, const char *name, cJSON *item) {
    if (item && parent &&
        (name ? cJSON_AddItemToObject(parent, name, item) : cJSON_AddItemToArray(parent, item)))
        return item;
    cJSON_Delete(item);
    session->out_of_memory = true;
    return NULL;
}

cJSON *dap_add_object(DapSession *session, cJSON *parent, const char *name) {
    return add(session, parent, name, cJSON_CreateObject());
}

cJSON *dap_add_array(DapSession *session, cJSON *parent, const char *name) {
    return add(session, parent, name, cJSON_CreateArray());
}

void dap_add_bool(DapSession *session, cJSON *parent, const char *name, bool value) {
    add(session, parent, name, cJSON_CreateBool(value));
}

void dap_add_number(DapSession *session, cJSON *parent, const char *name, int64_t value) {
    add(session, parent, name, cJSON_CreateNumber((double)value));
}

void dap_add_text(DapSession *session, cJSON *parent, const char *name, const char *text) {
    Buffer clean = {0};
    text_append_printable(&clean, text, strlen(text));
    add(session, parent, name, clean.failed ? NULL : cJSON_CreateString(buffer_text(&clean)));
    buffer_free(&clean);
}

void dap_add_format(DapSession *session, cJSON *parent, const char *name, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    session->out_of_memory |= text.failed;
    dap_add_text(session, parent, name, buffer_text(&text));
    buffer_free(&text);
}

cJSON *dap_add_event(DapSession *session, const char *name) {
    cJSON *event = dap_add_object(session, session->events, NULL);
    dap_add_text(session, event, "type", "event");
    dap_add_text(session, event, "event", name);
    return dap_add_object(session, event, "body");
}

void dap_add_output(DapSession *session, const char *category, const char *text) {
    if (!*text)
        return;
    cJSON *body = dap_add_event(session, "output");
    dap_add_text(session, body, "category", category);
    dap_add_text(session, body, "output", text);
}

void dap_flush_events(DapSession *session) {
    for (cJSON *event; (event = cJSON_DetachItemFromArray(session->events, 0));)
        dap_send(session, event);
}

void dap_end(DapSession *session, const char *failure) {
    if (!session->has_ended)
        session->host.end(session->host.context, failure);
    session->has_ended = true;
}

void dap_send(DapSession *session, cJSON *message) {
    Buffer frame = {0};
    dap_add_number(session, message, "seq", ++session->last_seq);
    char *content = cJSON_PrintUnformatted(message);
    if (content)
        buffer_printf(&frame, "Content-Length: %zu\r\n\r\n%s", strlen(content), content);
    if (!content || frame.failed || session->out_of_memory)
        dap_end(session, "out of memory");
    if (!session->has_ended)
        session->host.send(session->host.context, frame.bytes, frame.size);
    cJSON_free(content);
    cJSON_Delete(message);
    buffer_free(&frame);
}

// `*member` is NULL if it is absent and may be.
static bool get(const cJSON *object, const char *name, DapNeed need,
                cJSON_bool (*is_right)(const cJSON *), const char *kind, const cJSON **member,
                Error *error) {
    *member = cJSON_GetObjectItemCaseSensitive(object, name);
    if (*member && !cJSON_IsNull(*member))
        return is_right(*member) || FAIL(error, "'%s' must be %s", name, kind);
    *member = NULL;
    return need == DAP_OPTIONAL || FAIL(error, "'%s' is missing; it must be %s", name, kind);
}

bool dap_get_text(const cJSON *object, const char *name, DapNeed need, const char **value,
                  Error *error) {
    const cJSON *member;
    if (!get(object, name, need, cJSON_IsString, "a string", &member, error))
        return false;
    *value = member ? member->valuestring : *value;
    return true;
}

bool dap_get_bool(const cJSON *object, const char *name, DapNeed need, bool *value, Error *error) {
    const cJSON *member;
    if (!get(object, name, need, cJSON_IsBool, "true or false", &member, error))
        return false;
    *value = member ? cJSON_IsTrue(member) : *value;
    return true;
}

bool dap_get_integer(const cJSON *object, const char *name, DapNeed need, int64_t lowest,
                     int64_t highest, int64_t *value, Error *error) {
    // Above this, JSON's numbers are no longer every integer.
    const double largest_exact = 9007199254740992.0;
    const cJSON *member;
    if (!get(object, name, need, cJSON_IsNumber, "an integer", &member, error))
        return false;
    if (!member)
        return true;
    double number = member->valuedouble;
    if (number != floor(number) || fabs(number) > largest_exact || (int64_t)number < lowest ||
        (int64_t)number > highest)
        return FAIL(error, "'%s' must be an integer from %" PRId64 " to %" PRId64 ", not %g", name,
                    lowest, highest, number);
    *value = (int64_t)number;
    return true;
}

static bool get_container(const cJSON *object, const char *name, DapNeed need, bool is_array,
                          const cJSON **value, Error *error) {
    const cJSON *member;
    if (!get(object, name, need, is_array ? cJSON_IsArray : cJSON_IsObject,
             is_array ? "an array" : "an object", &member, error))
        return false;
    *value = member ? member : *value;
    return true;
}

bool dap_get_object(const cJSON *object, const char *name, DapNeed need, const cJSON **value,
                    Error *error) {
    return get_container(object, name, need, false, value, error);
}

bool dap_get_array(const cJSON *object, const char *name, DapNeed need, const cJSON **value,
                   Error *error) {
    return get_container(object, name, need, true, value, error);
}
