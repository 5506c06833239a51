#include "rsp/process.h"

#include <string.h>

#include "rsp/breakpoints.h"
#include "rsp/files.h"
#include "rsp/reload.h"
#include "rsp/sharing.h"
#include "rsp/stop_reply.h"

Answer handle_extended_mode(RspSession *session, Fields arguments) {
    if (arguments.left)
        return ANSWER_MALFORMED;
    session->peer.is_extended = true;
    return ANSWER_OK;
}

// gdb takes it that its breakpoints go with the process, and never removes them.
static void forget_process(RspSession *session) {
    points_remove_all(session);
    session->run = (RunState){0};
    buffer_clear(&session->remarks);
}

static Answer report_arrival(RspSession *session) {
    session->process_is_gone = false;
    sharing_note_up_to_date(session);
    return stop_reply_build(session, &(Stop){.reason = STOP_ENTRY});
}

// Only the text is compared: the name is never looked up on the host.
static bool names_program(const RspSession *session, const Buffer *name) {
    const char *program = target_launch(session->target)->program;
    return name->size == 0 || files_is_image_path(session, name) ||
           (program && strlen(program) == name->size && strcmp(program, buffer_text(name)) == 0);
}

Answer handle_run(RspSession *session, Fields arguments) {
    Fields name = fields_split(&arguments, ';');
    if (!fields_hex_rest(&name, &session->scratch))
        return ANSWER_MALFORMED;
    if (!session->peer.is_extended || !names_program(session, &session->scratch))
        return ANSWER_FAILED;
    forget_process(session);
    target_interrupt(session->target);
    if (arguments.left)
        buffer_append_text(&session->remarks,
                           "The machine takes no arguments; they are ignored.\n");
    if (!reload_for_run(session))
        return ANSWER_FAILED;
    session->run.is_starting = true;
    return report_arrival(session);
}

Answer handle_attach(RspSession *session, Fields arguments) {
    uint32_t process;
    if (!fields_number(&arguments, &process) || arguments.left)
        return ANSWER_MALFORMED;
    if (!session->peer.is_extended)
        return ANSWER_FAILED;
    forget_process(session);
    target_interrupt(session->target);
    return report_arrival(session);
}

void process_print_remarks(RspSession *session) {
    if (session->peer.is_gdb)
        session_print(session, session->remarks.bytes, session->remarks.size);
    buffer_clear(&session->remarks);
}

static Answer leave(RspSession *session, Answer answer, RspEnd end, const char *why) {
    forget_process(session);
    session->process_is_gone = true;
    if (session->peer.is_extended)
        return answer;
    session_answer(session, answer);
    session_end(session, end, why);
    return ANSWER_NONE;
}

Answer handle_detach(RspSession *session, Fields arguments) {
    if (arguments.left && !fields_skip(&arguments, ";"))
        return ANSWER_MALFORMED;
    // Another debugger may be looking at the stopped machine.
    if (!target_is_running(session->target) &&
        !target_has_other_debugger(session->target, &session->client))
        target_resume(session->target, NULL, (RunRequest){.mode = RUN_CONTINUE});
    return leave(session, ANSWER_OK, RSP_END_DETACH, "it detached");
}

static Answer kill_program(RspSession *session, bool with_reply) {
    Error error;
    target_interrupt(session->target);
    bool restarted = target_restart(session->target, &error);
    Answer answer = restarted ? ANSWER_OK : ANSWER_FAILED;
    return leave(session, with_reply ? answer : ANSWER_NONE, RSP_END_KILL,
                 restarted ? "it killed the program" : error.message);
}

Answer handle_kill(RspSession *session, Fields arguments) {
    return arguments.left ? ANSWER_MALFORMED : kill_program(session, false);
}

Answer handle_kill_with_reply(RspSession *session, Fields arguments) {
    (void)arguments;
    return kill_program(session, true);
}
