#include "rsp/sharing.h"

#include <string.h>

#include "debug/breakpoint.h"
#include "rsp/stop_reply.h"

static Sighting look(const RspSession *session) {
    Sighting now = {.clock = target_machine(session->target)->cpu->clock};
    for (size_t number = 0; number < session->registers.count; number++)
        now.registers[number] = register_map_read(&session->registers, session->target, number);
    return now;
}

void sharing_look_for_changes(RspSession *session) {
    Sharing *sharing = &session->sharing;
    if (!sharing->was_stopped || sharing->is_behind)
        return;
    Sighting now = look(session);
    sharing->is_behind = target_is_running(session->target) || now.clock != sharing->seen.clock ||
                         memcmp(now.registers, sharing->seen.registers, sizeof now.registers) != 0;
}

void sharing_remember_machine(RspSession *session) {
    session->sharing.was_stopped = !target_is_running(session->target);
    if (session->sharing.was_stopped)
        session->sharing.seen = look(session);
}

void sharing_note_up_to_date(RspSession *session) {
    session->sharing.is_behind = false;
    sharing_remember_machine(session);
}

static void say(RspSession *session, const char *line) {
    if (session->view == RSP_VIEW_PORTABLE)
        session_print(session, (const uint8_t *)line, strlen(line));
}

Answer sharing_catch_up(RspSession *session) {
    target_interrupt(session->target);
    say(session, "Another debugger has moved the machine. Nothing was run; it is now here:\n");
    stop_reply_build_plain(session);
    sharing_note_up_to_date(session);
    return ANSWER_REPLY;
}

Answer sharing_refuse_write(RspSession *session) {
    if (!session->peer.is_gdb)
        return ANSWER_FAILED;
    buffer_append_text(&session->reply,
                       "E.another debugger has moved the machine, so type stepi to catch up");
    return ANSWER_REPLY;
}

bool sharing_is_foreign_breakpoint(const RspSession *session, const Stop *stop) {
    for (size_t i = 0; i < stop->breakpoint_count; i++) {
        const Breakpoint *breakpoint = breakpoint_find(session->target, stop->breakpoints[i]);
        if (!breakpoint || !breakpoint->owner || breakpoint->owner == &session->client)
            return false;
    }
    return stop->reason == STOP_BREAKPOINT;
}

void sharing_explain_stop(RspSession *session, const Stop *stop) {
    if (!session->run.reply_owed || target_is_running(session->target))
        return;
    if (stop->reason == STOP_INTERRUPTED)
        say(session, "Another debugger paused the machine.\n");
    else if (stop->reason == STOP_ENTRY)
        say(session, "Another debugger restarted the machine.\n");
    else if (stop->reason == STOP_MOVED)
        say(session, "Another debugger moved the machine through its history.\n");
    else if (sharing_is_foreign_breakpoint(session, stop))
        say(session, "The machine reached another debugger's breakpoint.\n");
}
