#include "dap/session.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "dap/breakpoints.h"
#include "dap/events.h"
#include "dap/inspection.h"
#include "dap/lifecycle.h"
#include "dap/run_control.h"
#include "dap/screen.h"
#include "dap/stack.h"

// What must hold before a request is handled. Each includes those before it.
typedef enum Needs { NEEDS_NOTHING, NEEDS_INITIALIZE, NEEDS_TARGET, NEEDS_STOP } Needs;

typedef struct Command {
    const char *name;
    DapHandler *handle;
    Needs needs;
    bool names_thread;
} Command;

static const Command commands[] = {
    {"initialize", dap_initialize, NEEDS_NOTHING, false},
    {"disconnect", dap_disconnect, NEEDS_NOTHING, false},
    {"launch", dap_launch, NEEDS_INITIALIZE, false},
    {"attach", dap_attach, NEEDS_INITIALIZE, false},
    {"terminate", dap_terminate, NEEDS_INITIALIZE, false},
    {"cancel", dap_cancel, NEEDS_INITIALIZE, false},
    {"threads", dap_threads, NEEDS_INITIALIZE, false},
    {"configurationDone", dap_configuration_done, NEEDS_TARGET, false},
    {"restart", dap_restart, NEEDS_TARGET, false},

    {"setBreakpoints", dap_set_breakpoints, NEEDS_TARGET, false},
    {"setFunctionBreakpoints", dap_set_function_breakpoints, NEEDS_TARGET, false},
    {"setInstructionBreakpoints", dap_set_instruction_breakpoints, NEEDS_TARGET, false},
    {"dataBreakpointInfo", dap_data_breakpoint_info, NEEDS_TARGET, false},
    {"setDataBreakpoints", dap_set_data_breakpoints, NEEDS_TARGET, false},
    {"setExceptionBreakpoints", dap_set_exception_breakpoints, NEEDS_TARGET, false},
    {"breakpointLocations", dap_breakpoint_locations, NEEDS_TARGET, false},

    {"continue", dap_continue, NEEDS_TARGET, true},
    {"pause", dap_pause, NEEDS_TARGET, true},
    {"next", dap_next, NEEDS_STOP, true},
    {"stepIn", dap_step_in, NEEDS_STOP, true},
    {"stepOut", dap_step_out, NEEDS_STOP, true},
    {"stepBack", dap_step_back, NEEDS_STOP, true},
    {"reverseContinue", dap_reverse_continue, NEEDS_STOP, true},
    {"gotoTargets", dap_goto_targets, NEEDS_TARGET, false},
    {"goto", dap_goto, NEEDS_STOP, true},

    {"stackTrace", dap_stack_trace, NEEDS_STOP, true},
    {"exceptionInfo", dap_exception_info, NEEDS_STOP, true},
    {"source", dap_source, NEEDS_TARGET, false},
    {"loadedSources", dap_loaded_sources, NEEDS_TARGET, false},
    {"scopes", dap_scopes, NEEDS_STOP, false},
    {"variables", dap_variables, NEEDS_TARGET, false},
    {"setVariable", dap_set_variable, NEEDS_STOP, false},
    {"setExpression", dap_set_expression, NEEDS_TARGET, false},
    {"evaluate", dap_evaluate, NEEDS_TARGET, false},
    {"completions", dap_completions, NEEDS_TARGET, false},
    {"readMemory", dap_read_memory, NEEDS_TARGET, false},
    {"writeMemory", dap_write_memory, NEEDS_TARGET, false},
    {"disassemble", dap_disassemble, NEEDS_TARGET, false},

    {"z80dbg/screen", dap_screen, NEEDS_TARGET, false},
    {"z80dbg/keys", dap_keys, NEEDS_TARGET, false},
};

static const char not_stopped[] = "the machine is running; pause it first";

static bool is_ready_for(const Command *command, const DapRequest *request) {
    const DapSession *session = request->session;
    int64_t thread = DAP_THREAD_ID;
    if (command->needs >= NEEDS_INITIALIZE && !session->is_initialized)
        return FAIL(request->error, "'initialize' must come before '%s'", command->name);
    if (command->needs >= NEEDS_TARGET && !session->target)
        return FAIL(request->error, "'launch' or 'attach' must come before '%s'", command->name);
    if (command->names_thread && !dap_get_integer(request->arguments, "threadId", DAP_REQUIRED,
                                                  INT32_MIN, INT32_MAX, &thread, request->error))
        return false;
    if (thread != DAP_THREAD_ID)
        return FAIL(request->error, "there is no thread %d; the only one is %d", (int)thread,
                    DAP_THREAD_ID);
    return command->needs < NEEDS_STOP || !target_is_running(session->target) ||
           FAIL(request->error, "%s", not_stopped);
}

static bool handle(const char *name, const cJSON *message, DapRequest *request) {
    if (!dap_get_object(message, "arguments", DAP_OPTIONAL, &request->arguments, request->error))
        return false;
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        if (strcmp(command->name, name) == 0)
            return is_ready_for(command, request) && command->handle(request);
    return FAIL(request->error, "'%s' is not a request that this adapter supports", name);
}

// The text goes in a variable, because braces in a format would be taken for placeholders.
static void add_failure(DapSession *session, cJSON *response, const Error *error) {
    bool is_running = strcmp(error->message, not_stopped) == 0;
    dap_add_text(session, response, "message", is_running ? "notStopped" : error->message);
    cJSON *detail = dap_add_object(session, dap_add_object(session, response, "body"), "error");
    dap_add_number(session, detail, "id", 1);
    if (strchr(error->message, '{')) {
        dap_add_text(session, detail, "format", "{text}");
        dap_add_text(session, dap_add_object(session, detail, "variables"), "text", error->message);
    } else {
        dap_add_text(session, detail, "format", error->message);
    }
}

static void answer(DapSession *session, const cJSON *message, int64_t seq) {
    Error error;
    const char *name = "";
    cJSON *response = cJSON_CreateObject();
    DapRequest request = {session, NULL, dap_add_object(session, response, "body"), &error};
    bool ok = dap_get_text(message, "command", DAP_REQUIRED, &name, &error) &&
              handle(name, message, &request);
    dap_add_text(session, response, "type", "response");
    dap_add_number(session, response, "request_seq", seq);
    dap_add_text(session, response, "command", name);
    dap_add_bool(session, response, "success", ok);
    if (!ok) {
        cJSON_DeleteItemFromObjectCaseSensitive(response, "body");
        add_failure(session, response, &error);
    }
    dap_send(session, response);
    dap_flush_events(session);
    if (session->is_leaving)
        dap_end(session, NULL);
}

static bool is_too_deep(const char *json, size_t size) {
    int depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < size && depth <= DAP_MAX_JSON_DEPTH; i++) {
        if (json[i] == '"')
            in_string = !in_string;
        else if (in_string)
            i += json[i] == '\\';
        else
            depth += (json[i] == '[' || json[i] == '{') - (json[i] == ']' || json[i] == '}');
    }
    return depth > DAP_MAX_JSON_DEPTH;
}

// Fails for a message that cannot be answered, since it has no number to answer to.
static bool take_message(DapSession *session, const char *json, size_t size, Error *error) {
    const char *end = json;
    const char *type;
    int64_t seq;
    if (is_too_deep(json, size))
        return FAIL(error, "a message is nested more than %d deep", DAP_MAX_JSON_DEPTH);
    cJSON *message = cJSON_ParseWithLengthOpts(json, size, &end, false);
    while (message && end < json + size && isspace((unsigned char)*end))
        end++;
    bool ok = ((cJSON_IsObject(message) && end == json + size) ||
               FAIL(error, "a message is not a JSON object (at byte %td)", end - json)) &&
              dap_get_text(message, "type", DAP_REQUIRED, &type, error) &&
              dap_get_integer(message, "seq", DAP_REQUIRED, 0, INT32_MAX, &seq, error);
    if (ok && strcmp(type, "request") == 0)
        answer(session, message, seq);
    cJSON_Delete(message);
    return ok;
}

void dap_session_receive(DapSession *session, const uint8_t *bytes, size_t size) {
    if (!session->has_ended)
        dap_framer_add(&session->framer, bytes, size);
    while (!session->has_ended) {
        Error error;
        const char *json = NULL;
        size_t length = 0;
        DapFrameResult result = dap_framer_next(&session->framer, &json, &length, &error);
        if (result == DAP_FRAME_WAITING)
            return;
        if (result == DAP_FRAME_BROKEN || !take_message(session, json, length, &error))
            dap_end(session, error.message);
    }
}

DapSession *dap_session_open(DapHost host) {
    DapSession *session = calloc(1, sizeof *session);
    cJSON *events = cJSON_CreateArray();
    if (!session || !events) {
        free(session);
        cJSON_Delete(events);
        return NULL;
    }
    session->host = host;
    session->events = events;
    return session;
}

void dap_session_close(DapSession *session) {
    if (!session)
        return;
    dap_release_target(session);
    dap_breakpoints_free(session);
    dap_references_free(session);
    dap_framer_free(&session->framer);
    cJSON_Delete(session->events);
    cJSON_Delete(session->launch_arguments);
    free(session);
}
