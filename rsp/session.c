#include "rsp/session.h"

#include <stdlib.h>

#include "rsp/packets.h"
#include "rsp/reload.h"
#include "rsp/run_control.h"
#include "rsp/sharing.h"

enum { CONSOLE_PIECE_SIZE = 1024 };

static void leave_target(RspSession *session) {
    if (session->run.reply_owed)
        target_interrupt(session->target);
    session->run.reply_owed = false;
    target_detach(session->target, &session->client);
    session->ended = true;
}

static void flush(RspSession *session) {
    Buffer *outgoing = &session->outgoing;
    if (outgoing->size && !outgoing->failed)
        session->link.send(session->link.context, outgoing->bytes, outgoing->size);
    buffer_truncate(outgoing, 0);
}

static void flush_or_end(RspSession *session) {
    if (session->outgoing.failed && !session->ended)
        session_end(session, RSP_END_REFUSED, "out of memory");
    flush(session);
}

void session_end(RspSession *session, RspEnd end, const char *why) {
    flush(session);
    leave_target(session);
    session->link.end(session->link.context, end, why);
}

void session_set_view(RspSession *session, RspView view) {
    session->view = view;
    register_map_init(&session->registers, &session->flat, view);
}

void session_answer(RspSession *session, Answer answer) {
    // The error numbers are those of EINVAL, EFAULT and EPERM.
    static const char *const fixed_replies[] = {
        [ANSWER_OK] = "OK",
        [ANSWER_MALFORMED] = "E16",
        [ANSWER_NO_MEMORY_THERE] = "E0e",
        [ANSWER_FAILED] = "E01",
    };
    if (answer == ANSWER_REPLY && session->reply.failed)
        answer = ANSWER_FAILED;
    if (fixed_replies[answer]) {
        buffer_clear(&session->reply);
        buffer_append_text(&session->reply, fixed_replies[answer]);
    }
    if (answer != ANSWER_NONE) {
        buffer_clear(&session->last_packet);
        frame_packet(&session->last_packet, &session->reply);
        buffer_append(&session->outgoing, session->last_packet.bytes, session->last_packet.size);
        session->outgoing.failed |= session->last_packet.failed || session->reply.failed;
    }
    buffer_clear(&session->reply);
}

void session_print(RspSession *session, const uint8_t *text, size_t size) {
    for (size_t done = 0; done < size; done += CONSOLE_PIECE_SIZE) {
        buffer_append_byte(&session->reply, 'O');
        append_hex_bytes(&session->reply, text + done, MIN(size - done, CONSOLE_PIECE_SIZE));
        session_answer(session, ANSWER_REPLY);
    }
}

Answer session_transfer(RspSession *session, const Buffer *object, Fields range) {
    uint32_t offset, length;
    if (!fields_range(&range, &offset, &length) || range.left)
        return ANSWER_MALFORMED;
    if (object->failed)
        return ANSWER_FAILED;
    size_t start = MIN(offset, object->size);
    size_t count = MIN(length, object->size - start);
    buffer_append_byte(&session->reply, start + count < object->size ? 'm' : 'l');
    buffer_append(&session->reply, buffer_text(object) + start, count);
    return ANSWER_REPLY;
}

static void on_stopped(void *context, const Stop *stop) {
    sharing_explain_stop(context, stop);
    run_control_report_stop(context);
    flush_or_end(context);
}

static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    run_control_report_output(context, channel, bytes, size);
    flush_or_end(context);
}

static void on_reloaded(void *context) {
    reload_notice(context);
}

RspSession *rsp_session_open(Target *target, RspView view, RspLink link) {
    RspSession *session = calloc(1, sizeof *session);
    if (!session)
        return NULL;
    session->target = target;
    session->link = link;
    session->acknowledges = true;
    session->requested_view = view;
    session->reloads = target_reload_count(target);
    flat_map_init(&session->flat, target);
    session_set_view(session, view == RSP_VIEW_AUTO ? RSP_VIEW_Z80 : view);
    session->client = (Client){
        .context = session,
        .stopped = on_stopped,
        .output = on_output,
        .reloaded = on_reloaded,
        .catches = 1U << STOP_STUCK | 1U << STOP_UNMAPPED,
    };
    target_attach(target, &session->client);
    return session;
}

static void take_packet(RspSession *session) {
    const Buffer *payload = &session->framer.payload;
    if (session->acknowledges)
        buffer_append_byte(&session->outgoing, '+');
    buffer_clear(&session->last_packet);
    buffer_clear(&session->scratch);
    session->run.reply_may_cross = false;
    Fields packet = {(const uint8_t *)buffer_text(payload), payload->size};
    sharing_look_for_changes(session);
    session_answer(session, packets_handle(session, packet));
    sharing_remember_machine(session);
}

static void take_arrival(RspSession *session, Arrival arrival) {
    switch (arrival) {
    case ARRIVAL_NOTHING:
        break;
    case ARRIVAL_PACKET:
        take_packet(session);
        break;
    case ARRIVAL_CORRUPT:
        if (session->acknowledges)
            buffer_append_byte(&session->outgoing, '-');
        else
            session_answer(session, ANSWER_MALFORMED);
        break;
    case ARRIVAL_RESEND:
        if (session->acknowledges)
            buffer_append(&session->outgoing, session->last_packet.bytes,
                          session->last_packet.size);
        break;
    case ARRIVAL_INTERRUPT:
        run_control_interrupt(session);
        break;
    case ARRIVAL_TOO_LONG:
        session_answer(session, ANSWER_MALFORMED);
        session_end(session, RSP_END_REFUSED, "it sent a packet longer than the 132 KiB limit");
        break;
    case ARRIVAL_HTTP:
        session_end(session, RSP_END_REFUSED,
                    "it sent an HTTP request, and this port speaks the GDB remote protocol");
        break;
    }
}

void rsp_session_receive(RspSession *session, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size && !session->ended; i++) {
        Arrival arrival = framer_take(&session->framer, bytes[i]);
        bool stops_run = arrival == ARRIVAL_INTERRUPT && session->run.reply_owed;
        take_arrival(session, arrival);
        flush_or_end(session);
        // DeZog glues a packet to its Ctrl-C, and hangs if both replies come in one read.
        if (stops_run && !session->ended && !session->peer.is_gdb && session->link.postpone &&
            i + 1 < size) {
            session->link.postpone(session->link.context, bytes + i + 1, size - i - 1);
            return;
        }
    }
}

void rsp_session_close(RspSession *session) {
    if (!session)
        return;
    if (!session->ended)
        leave_target(session);
    for (size_t i = 0; i < MAX_OPEN_FILES; i++)
        buffer_free(&session->open_files[i]);
    framer_free(&session->framer);
    buffer_free(&session->reply);
    buffer_free(&session->last_packet);
    buffer_free(&session->outgoing);
    buffer_free(&session->scratch);
    buffer_free(&session->remarks);
    free(session->points);
    free(session);
}
