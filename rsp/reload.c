#include "rsp/reload.h"

#include <string.h>

#include "rsp/breakpoints.h"
#include "rsp/files.h"
#include "rsp/stop_reply.h"

void reload_notice(RspSession *session) {
    if (session->reloads == target_reload_count(session->target))
        return;
    session->reloads = target_reload_count(session->target);
    flat_map_init(&session->flat, session->target);
    session_set_view(session, session->view);
    if (session->peer.takes_exec_events)
        session->following = FOLLOWING_EXEC_DUE;
}

static bool image_differs(const RspSession *session, const Buffer *old) {
    Buffer image = {0};
    bool differs = !files_build_image(session, &image) || old->failed || image.size != old->size ||
                   memcmp(image.bytes, old->bytes, image.size) != 0;
    buffer_free(&image);
    return differs;
}

bool reload_for_run(RspSession *session) {
    Error error;
    reload_notice(session);
    bool was_due = session->following == FOLLOWING_EXEC_DUE;
    session->following = was_due ? FOLLOWING_EXEC_DUE : FOLLOWING_DONE;
    // Reloading a recording would go to its end.
    if (target_launch(session->target)->replay)
        return target_restart(session->target, &error);

    Buffer *old = &session->scratch;
    old->failed |= !files_build_image(session, old);
    if (!target_reload(session->target, &session->remarks, &error)) {
        buffer_printf(&session->remarks, "The old program stays: %s\n", error.message);
        if (!was_due)
            session->following = FOLLOWING_STOP_DUE;
        return target_restart(session->target, &error);
    }
    reload_notice(session);
    if (!was_due && !image_differs(session, old))
        session->following = FOLLOWING_DONE;
    if (session->following == FOLLOWING_EXEC_DUE)
        buffer_append_text(&session->remarks,
                           "The program has changed. If gdb shows old source text, type 'cd .'.\n");
    return true;
}

static void build_exec_event(RspSession *session) {
    // gdb takes it that an exec has wiped out its breakpoints, and never removes them.
    points_remove_all(session);
    Buffer *path = &session->scratch;
    buffer_clear(path);
    files_append_image_path(session, path);
    buffer_append_text(&session->reply, "T05exec:");
    append_hex_bytes(&session->reply, path->bytes, path->size);
    buffer_append_byte(&session->reply, ';');
    if (session->view == RSP_VIEW_PORTABLE)
        buffer_append_text(&session->reply, "thread:1;");
    session->reply.failed |= path->failed;
}

bool reload_build_stop_reply(RspSession *session) {
    reload_notice(session);
    if (session->following == FOLLOWING_DONE)
        return false;
    target_interrupt(session->target);
    if (session->following == FOLLOWING_EXEC_DUE) {
        build_exec_event(session);
        session->following = session->run.is_starting ? FOLLOWING_DONE : FOLLOWING_STOP_DUE;
    } else {
        stop_reply_build_plain(session);
        session->run.is_starting = false;
        session->following = FOLLOWING_DONE;
    }
    return true;
}

void reload_append_advice(const RspSession *session, Buffer *out) {
    if (session->following == FOLLOWING_EXEC_DUE && !session->peer.asks_about_reloads)
        buffer_append_text(out,
                           "Type 'cd .' to make gdb forget the old source text, then 'continue':\n"
                           "it reads the new symbols, moves its "
                           "breakpoints and stops at the start.\n");
}

Answer handle_ask_reloaded(RspSession *session, Fields arguments) {
    if (arguments.left)
        return ANSWER_MALFORMED;
    session->peer.asks_about_reloads = true;
    buffer_append_byte(&session->reply, session->following == FOLLOWING_DONE ? '0' : '1');
    return ANSWER_REPLY;
}
