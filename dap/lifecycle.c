#include "dap/lifecycle.h"

#include <string.h>

#include "dap/breakpoints.h"
#include "dap/events.h"
#include "dap/launch_arguments.h"

static const char *const capabilities[] = {
    "supportsConfigurationDoneRequest",
    "supportsRestartRequest",
    "supportsTerminateRequest",
    "supportTerminateDebuggee",
    "supportSuspendDebuggee",
    "supportsCancelRequest",
    "supportsSteppingGranularity",
    "supportsStepBack",
    "supportsGotoTargetsRequest",
    "supportsDelayedStackTraceLoading",
    "supportsLoadedSourcesRequest",
    "supportsExceptionInfoRequest",
    "supportsSetVariable",
    "supportsSetExpression",
    "supportsEvaluateForHovers",
    "supportsClipboardContext",
    "supportsCompletionsRequest",
    "supportsValueFormattingOptions",
    "supportsReadMemoryRequest",
    "supportsWriteMemoryRequest",
    "supportsDisassembleRequest",
};

enum { DEFAULT_CATCHES = 1U << STOP_STUCK | 1U << STOP_UNMAPPED };

static bool get_switch(const DapRequest *request, const char *name, bool *value) {
    return dap_get_bool(request->arguments, name, DAP_OPTIONAL, value, request->error);
}

bool dap_initialize(DapRequest *request) {
    DapSession *session = request->session;
    DapClientTraits traits = {0};
    bool lines_from_1 = true;
    bool columns_from_1 = true;
    const char *path_format = "path";
    if (session->is_initialized)
        return FAIL(request->error, "'initialize' may be sent only once");
    if (!get_switch(request, "linesStartAt1", &lines_from_1) ||
        !get_switch(request, "columnsStartAt1", &columns_from_1) ||
        !get_switch(request, "supportsVariableType", &traits.shows_types) ||
        !get_switch(request, "supportsMemoryReferences", &traits.takes_memory_references) ||
        !get_switch(request, "supportsInvalidatedEvent", &traits.takes_invalidated_events) ||
        !get_switch(request, "supportsMemoryEvent", &traits.takes_memory_events) ||
        !dap_get_text(request->arguments, "pathFormat", DAP_OPTIONAL, &path_format, request->error))
        return false;
    traits.first_line = lines_from_1;
    traits.first_column = columns_from_1;
    traits.paths_are_uris = strcmp(path_format, "uri") == 0;
    session->traits = traits;
    session->is_initialized = true;
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        dap_add_bool(session, request->body, capabilities[i], true);
    dap_breakpoints_add_capabilities(session, request->body);
    return true;
}

void dap_release_target(DapSession *session) {
    if (!session->target)
        return;
    target_detach(session->target, &session->client);
    session->host.release(session->host.context, session->target);
    session->target = NULL;
}

static void adopt(DapSession *session, Target *target) {
    dap_release_target(session);
    session->target = target;
    session->generation++;
    dap_events_listen(session);
    target_attach(target, &session->client);
}

// Breakpoints need the program's symbols, so configuration is invited only now.
static void invite_configuration(DapSession *session) {
    session->client.catches = session->no_debug ? 1U << STOP_STUCK : DEFAULT_CATCHES;
    dap_add_event(session, "initialized");
}

static bool refuse_second_start(const DapRequest *request) {
    return !request->session->target ||
           FAIL(request->error, "this session already has a machine; use 'restart'");
}

static bool launch_with(DapSession *session, const cJSON *arguments, Error *error) {
    Launch launch = {0};
    Buffer warnings = {0};
    bool stop_on_entry = false;
    bool no_debug = false;
    Target *target = NULL;
    if (dap_get_bool(arguments, "stopOnEntry", DAP_OPTIONAL, &stop_on_entry, error) &&
        dap_get_bool(arguments, "noDebug", DAP_OPTIONAL, &no_debug, error) &&
        dap_read_launch(arguments, &launch, &warnings, error))
        target = session->host.launch(session->host.context, &launch, &warnings, error);
    dap_add_output(session, "console", buffer_text(&warnings));
    launch_free(&launch);
    buffer_free(&warnings);
    if (!target)
        return false;
    adopt(session, target);
    session->launched = true;
    session->stop_on_entry = (stop_on_entry || target_launch(target)->replay) && !no_debug;
    session->no_debug = no_debug;
    cJSON_Delete(session->launch_arguments);
    session->launch_arguments = cJSON_Duplicate(arguments, true);
    return true;
}

bool dap_launch(DapRequest *request) {
    if (!refuse_second_start(request) ||
        !launch_with(request->session, request->arguments, request->error))
        return false;
    invite_configuration(request->session);
    return true;
}

bool dap_attach(DapRequest *request) {
    DapSession *session = request->session;
    const char *name = NULL;
    bool stop_on_entry = true;
    if (!refuse_second_start(request) || !get_switch(request, "stopOnEntry", &stop_on_entry) ||
        !dap_get_text(request->arguments, "machine", DAP_OPTIONAL, &name, request->error))
        return false;
    Target *target = session->host.attach(session->host.context, name, request->error);
    if (!target)
        return false;
    adopt(session, target);
    session->stop_on_entry = stop_on_entry;
    invite_configuration(session);
    return true;
}

static void run_from_here(DapSession *session) {
    bool is_fresh = target_last_stop(session->target)->reason == STOP_ENTRY;
    target_resume(session->target, &session->client,
                  (RunRequest){.mode = RUN_CONTINUE, .is_arriving = is_fresh});
}

bool dap_configuration_done(DapRequest *request) {
    DapSession *session = request->session;
    if (session->is_configured)
        return true;
    session->is_configured = true;
    if (target_is_running(session->target))
        return true;
    if (session->stop_on_entry)
        dap_report_stop(session, target_last_stop(session->target));
    else
        run_from_here(session);
    return true;
}

// Restarting reads the files again, since it usually follows a rebuild.
static bool reload(DapSession *session, Error *error) {
    Buffer warnings = {0};
    bool ok = target_reload(session->target, &warnings, error);
    dap_add_output(session, "console", buffer_text(&warnings));
    buffer_free(&warnings);
    return ok;
}

bool dap_restart(DapRequest *request) {
    DapSession *session = request->session;
    const cJSON *latest = NULL;
    if (!dap_get_object(request->arguments, "arguments", DAP_OPTIONAL, &latest, request->error))
        return false;
    bool relaunches =
        session->launched && latest && !cJSON_Compare(latest, session->launch_arguments, true);
    if (!(relaunches ? launch_with(session, latest, request->error)
                     : reload(session, request->error)))
        return false;
    session->has_terminated = false;
    session->generation++;
    dap_breakpoints_replace(session);
    if (session->is_configured && !session->stop_on_entry) {
        run_from_here(session);
        dap_report_continued(session);
    } else if (session->is_configured && relaunches) {
        dap_report_stop(session, target_last_stop(session->target));
    }
    return true;
}

// A hosted machine outlives its program, so ending the program leaves it ready to run again.
static bool end_program(DapSession *session, Error *error) {
    target_interrupt(session->target);
    return session->launched || target_restart(session->target, error);
}

bool dap_terminate(DapRequest *request) {
    if (request->session->target && !end_program(request->session, request->error))
        return false;
    dap_report_terminated(request->session);
    return true;
}

bool dap_disconnect(DapRequest *request) {
    DapSession *session = request->session;
    bool terminates = session->launched;
    bool suspends = false;
    if (!get_switch(request, "terminateDebuggee", &terminates) ||
        !get_switch(request, "suspendDebuggee", &suspends))
        return false;
    if (session->target && !session->has_terminated) {
        if (terminates && !end_program(session, request->error))
            return false;
        if (suspends)
            target_interrupt(session->target);
        else if (!terminates && !target_is_running(session->target) &&
                 !target_has_other_debugger(session->target, &session->client))
            target_resume(session->target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    }
    session->is_leaving = true;
    return true;
}

// Every request is answered before the next is read, so there is never one left to cancel.
bool dap_cancel(DapRequest *request) {
    int64_t id;
    return dap_get_integer(request->arguments, "requestId", DAP_OPTIONAL, 0, INT32_MAX, &id,
                           request->error);
}
