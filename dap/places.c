#include "dap/places.h"

#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"

enum { FRAME_IDS_PER_GENERATION = 1024, GENERATIONS = 1 << 20, MAX_LINE = INT32_MAX - 1 };

_Static_assert((int)MAX_FRAMES < (int)FRAME_IDS_PER_GENERATION, "every frame needs an id");

static const char file_scheme[] = "file://";

static void append_uri(Buffer *uri, const char *path) {
    buffer_append_text(uri, file_scheme);
    for (const uint8_t *at = (const uint8_t *)path; *at; at++)
        buffer_printf(uri, isalnum(*at) || strchr("/-._~", *at) ? "%c" : "%%%02X", *at);
}

static void append_path(Buffer *path, const char *uri) {
    for (const char *at = uri + strlen(file_scheme); *at; at++) {
        bool is_escape = *at == '%' && hex_digit_value(at[1]) >= 0 && hex_digit_value(at[2]) >= 0;
        buffer_append_byte(path,
                           is_escape ? hex_digit_value(at[1]) * 16 + hex_digit_value(at[2]) : *at);
        at += is_escape ? 2 : 0;
    }
}

void dap_add_source(DapSession *session, cJSON *parent, const char *name, size_t file) {
    const SourceFile *known = debug_info_file(target_debug_info(session->target), file);
    cJSON *source = dap_add_object(session, parent, name);
    Buffer uri = {0};
    append_uri(&uri, known->path);
    session->out_of_memory |= uri.failed;
    dap_add_text(session, source, "name", path_base_name(known->path));
    dap_add_text(session, source, "path",
                 session->traits.paths_are_uris ? buffer_text(&uri) : known->path);
    if (!known->found) {
        dap_add_text(session, source, "presentationHint", "deemphasize");
        dap_add_text(session, source, "origin", "not found; add its folder to sourceDir");
    }
    buffer_free(&uri);
}

void dap_add_line(DapSession *session, cJSON *parent, const char *source_name, size_t file,
                  uint32_t line) {
    dap_add_source(session, parent, source_name, file);
    dap_add_number(session, parent, "line", (int64_t)line - 1 + session->traits.first_line);
}

bool dap_find_file(DapSession *session, const char *path, size_t *file) {
    Buffer decoded = {0};
    if (strncmp(path, file_scheme, strlen(file_scheme)) == 0)
        append_path(&decoded, path);
    else
        buffer_append_text(&decoded, path);
    bool is_known = decoded.size > 0 && debug_info_find_file(target_debug_info(session->target),
                                                             buffer_text(&decoded), file);
    session->out_of_memory |= decoded.failed;
    buffer_free(&decoded);
    return is_known;
}

bool dap_get_source(const DapRequest *request, const char **path, bool *is_known, size_t *file) {
    const cJSON *source;
    *path = "";
    if (!dap_get_object(request->arguments, "source", DAP_REQUIRED, &source, request->error) ||
        !dap_get_text(source, "name", DAP_OPTIONAL, path, request->error) ||
        !dap_get_text(source, "path", DAP_OPTIONAL, path, request->error))
        return false;
    *is_known = dap_find_file(request->session, *path, file);
    return true;
}

bool dap_get_line(const DapRequest *request, const cJSON *object, const char *name, DapNeed need,
                  uint32_t *line) {
    int first = request->session->traits.first_line;
    int64_t value = -1;
    if (!dap_get_integer(object, name, need, first, MAX_LINE, &value, request->error))
        return false;
    if (value >= 0)
        *line = (uint32_t)(value + 1 - first);
    return true;
}

void dap_add_address(DapSession *session, cJSON *parent, const char *name, Address address) {
    bool has_banks = target_machine(session->target)->type->bank_limit > 1;
    dap_add_format(session, parent, name, "0x%04x", has_banks ? address : address_offset(address));
}

bool dap_get_address(const DapRequest *request, const cJSON *object, const char *name,
                     Address *address) {
    const char *text;
    if (!dap_get_text(object, name, DAP_REQUIRED, &text, request->error))
        return false;
    if (!number_parse(text, address) ||
        address_bank(*address) >= target_machine(request->session->target)->type->bank_limit)
        return FAIL(request->error, "'%s' must be an address of this machine, not '%s'", name,
                    text);
    if (target_machine(request->session->target)->type->bank_limit == 1)
        *address = address_offset(*address);
    return true;
}

int dap_frame_id(const DapSession *session, size_t index) {
    return (int)(session->generation % GENERATIONS * FRAME_IDS_PER_GENERATION + index + 1);
}

bool dap_get_frame(const DapRequest *request, DapNeed need, Frame *frame, size_t *index) {
    const DapSession *session = request->session;
    Frame frames[MAX_FRAMES];
    int64_t id = dap_frame_id(session, 0);
    if (!dap_get_integer(request->arguments, "frameId", need, 0, INT32_MAX, &id, request->error))
        return false;
    int64_t wanted = id - dap_frame_id(session, 0);
    if (wanted < 0 || wanted >= MAX_FRAMES ||
        backtrace_frames(session->target, frames, (size_t)wanted + 1) <= (size_t)wanted)
        return FAIL(request->error, "frame %d is stale or unknown; ask for the stack trace again",
                    (int)id);
    *frame = frames[wanted];
    if (index)
        *index = (size_t)wanted;
    return true;
}
