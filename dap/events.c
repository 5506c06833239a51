#include "dap/events.h"

#include <inttypes.h>

#include "base/cp437.h"
#include "dap/breakpoints.h"

static const char *const channel_names[CHANNEL_COUNT] = {
    [CHANNEL_CONSOLE] = "console",
    [CHANNEL_SERIAL] = "serial",
    [CHANNEL_PRINTER] = "printer",
    [CHANNEL_LOG] = "log",
};

// NULL for a stop that is not an exception.
static const char *exception_id(StopReason reason) {
    if (reason == STOP_FAULT || reason == STOP_POWER_OFF)
        return reason == STOP_FAULT ? "fault" : "power-off";
    if (reason == STOP_ASSERTION)
        return "assertion";
    return dap_exception_filter(reason);
}

cJSON *dap_add_stopped_event(DapSession *session) {
    cJSON *body = dap_add_event(session, "stopped");
    dap_add_number(session, body, "threadId", DAP_THREAD_ID);
    dap_add_bool(session, body, "allThreadsStopped", true);
    session->generation++;
    return body;
}

void dap_report_continued(DapSession *session) {
    cJSON *body = dap_add_event(session, "continued");
    dap_add_number(session, body, "threadId", DAP_THREAD_ID);
    dap_add_bool(session, body, "allThreadsContinued", true);
    session->generation++;
}

void dap_report_terminated(DapSession *session) {
    if (!session->has_terminated)
        dap_add_event(session, "terminated");
    session->has_terminated = true;
}

static void report_exit(DapSession *session, const Stop *stop) {
    Buffer line = {0};
    buffer_printf(&line, "%s\n", stop->text);
    dap_add_output(session, "console", buffer_text(&line));
    buffer_free(&line);
    dap_add_number(session, dap_add_event(session, "exited"), "exitCode",
                   stop_is_failure(stop->reason));
    dap_report_terminated(session);
}

void dap_report_stop(DapSession *session, const Stop *stop) {
    if (stop->reason == STOP_EXITED || (session->no_debug && exception_id(stop->reason))) {
        report_exit(session, stop);
        return;
    }
    cJSON *body = dap_add_stopped_event(session);
    if (stop->reason == STOP_BREAKPOINT) {
        dap_breakpoints_describe_stop(session, stop, body);
    } else if (exception_id(stop->reason)) {
        dap_add_text(session, body, "reason", "exception");
        dap_add_text(session, body, "text", stop->text);
    } else if (stop->reason == STOP_STEP) {
        dap_add_text(session, body, "reason", "step");
        dap_add_format(session, body, "description", "Stepped %" PRIu64 " T-states", stop->elapsed);
    } else if (stop->reason == STOP_HISTORY_START) {
        dap_add_text(session, body, "reason", "step");
        dap_add_text(session, body, "description", "Reached the start of history");
        dap_add_text(session, body, "text", stop->text);
    } else if (stop->reason == STOP_MOVED) {
        dap_add_text(session, body, "reason", "goto");
        dap_add_text(session, body, "description", "Moved through history");
    } else {
        dap_add_text(session, body, "reason", stop->reason == STOP_ENTRY ? "entry" : "pause");
    }
}

bool dap_exception_info(DapRequest *request) {
    const Stop *stop = target_last_stop(request->session->target);
    if (!exception_id(stop->reason))
        return FAIL(request->error, "the machine has not stopped on an exception");
    dap_add_text(request->session, request->body, "exceptionId", exception_id(stop->reason));
    dap_add_text(request->session, request->body, "description", stop->text);
    dap_add_text(request->session, request->body, "breakMode", "always");
    return true;
}

static bool follows_runs(const DapSession *session) {
    return session->is_configured && !session->has_terminated;
}

static void on_resumed(void *context, const Client *by) {
    DapSession *session = context;
    if (follows_runs(session) && by != &session->client)
        dap_report_continued(session);
    dap_flush_events(session);
}

static void on_stopped(void *context, const Stop *stop) {
    DapSession *session = context;
    if (follows_runs(session))
        dap_report_stop(session, stop);
    dap_flush_events(session);
}

static void on_restarted(void *context) {
    DapSession *session = context;
    bool has_moved = target_last_stop(session->target)->reason == STOP_MOVED;
    if (!has_moved)
        dap_breakpoints_replace(session);
    on_stopped(session, &(Stop){.reason = has_moved ? STOP_MOVED : STOP_ENTRY});
}

static void on_reloaded(void *context) {
    DapSession *session = context;
    session->generation++;
    dap_breakpoints_replace(session);
    dap_flush_events(session);
}

// A machine's bytes are shown in the PC character set, which has a symbol for every control.
static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    DapSession *session = context;
    Buffer text = {0};
    // The channels without a name do not carry text.
    for (size_t i = 0; i < size && channel_names[channel]; i++) {
        if (channel == CHANNEL_LOG || bytes[i] == '\n' || bytes[i] == '\t')
            buffer_append_byte(&text, bytes[i]);
        else if (bytes[i] != '\r')
            buffer_append_utf8(&text, cp437_to_unicode(bytes[i]));
    }
    session->out_of_memory |= text.failed;
    if (text.size > 0) {
        cJSON *body = dap_add_event(session, "output");
        dap_add_text(session, body, "category", channel == CHANNEL_LOG ? "console" : "stdout");
        dap_add_text(session, body, "output", buffer_text(&text));
        dap_add_text(session, dap_add_object(session, body, "data"), "channel",
                     channel_names[channel]);
    }
    buffer_free(&text);
    dap_flush_events(session);
}

void dap_events_listen(DapSession *session) {
    session->client = (Client){.context = session,
                               .resumed = on_resumed,
                               .stopped = on_stopped,
                               .output = on_output,
                               .reloaded = on_reloaded,
                               .restarted = on_restarted,
                               .catches = session->client.catches};
}
