#include "rsp/queries.h"

#include <string.h>

#include "debug/history.h"
#include "debug/monitor.h"
#include "rsp/reload.h"

// z88dk-gdb reads the size as decimal, and dies if it makes a packet of 16 KiB.
enum { SMALL_CLIENT_PACKET_SIZE = 0x4000 };

static bool lists_i386(Fields feature) {
    if (!fields_skip(&feature, "xmlRegisters="))
        return false;
    while (feature.left)
        if (fields_equal(fields_split(&feature, ','), "i386"))
            return true;
    return false;
}

Answer handle_supported(RspSession *session, Fields arguments) {
    Peer *peer = &session->peer;
    *peer = (Peer){.is_gdb = arguments.left > 0};
    bool knows_i386 = false;
    while (arguments.left) {
        Fields feature = fields_split(&arguments, ';');
        peer->takes_swbreak |= fields_equal(feature, "swbreak+");
        peer->takes_hwbreak |= fields_equal(feature, "hwbreak+");
        peer->takes_exec_events |= fields_equal(feature, "exec-events+");
        knows_i386 |= lists_i386(feature);
    }
    if (session->requested_view == RSP_VIEW_AUTO)
        session_set_view(session, knows_i386 ? RSP_VIEW_PORTABLE : RSP_VIEW_Z80);
    buffer_printf(&session->reply,
                  "PacketSize=%x;QStartNoAckMode+;qXfer:features:read+;qXfer:exec-file:read+;"
                  "swbreak+;hwbreak+;ConditionalBreakpoints+;vContSupported+",
                  peer->is_gdb ? RSP_PACKET_LIMIT : SMALL_CLIENT_PACKET_SIZE);
    if (history_summary(session->target).budget > 0)
        buffer_append_text(&session->reply, ";ReverseStep+;ReverseContinue+");
    if (peer->takes_exec_events)
        buffer_append_text(&session->reply, ";exec-events+");
    return ANSWER_REPLY;
}

Answer handle_no_acknowledgements(RspSession *session, Fields arguments) {
    if (arguments.left)
        return ANSWER_MALFORMED;
    session->acknowledges = false;
    return ANSWER_OK;
}

Answer handle_monitor(RspSession *session, Fields arguments) {
    Buffer *line = &session->scratch;
    if (!fields_hex_rest(&arguments, line) || strlen(buffer_text(line)) != line->size)
        return ANSWER_MALFORMED;
    Buffer output = {0};
    Error error;
    bool done = monitor_run(session->target, &session->client, buffer_text(line), &output, &error);
    if (!done)
        buffer_printf(&output, "%s\n", error.message);
    reload_notice(session);
    reload_append_advice(session, &output);
    session_print(session, output.bytes, output.size);
    done = done && !output.failed;
    buffer_free(&output);
    return done ? ANSWER_OK : ANSWER_FAILED;
}

// Thread 0 is any thread, and thread -1 is all of them.
bool parse_thread(Fields thread, bool *is_ours) {
    uint32_t number = 0;
    bool valid = fields_skip(&thread, "-1") || fields_number(&thread, &number);
    *is_ours = number <= 1;
    return valid && thread.left == 0;
}

Answer handle_list_threads(RspSession *session, Fields arguments) {
    (void)arguments;
    buffer_append_text(&session->reply, session->process_is_gone ? "l" : "m1");
    return ANSWER_REPLY;
}

Answer handle_thread_alive(RspSession *session, Fields arguments) {
    (void)session;
    bool is_ours;
    if (!parse_thread(arguments, &is_ours))
        return ANSWER_MALFORMED;
    return is_ours ? ANSWER_OK : ANSWER_FAILED;
}

Answer handle_select_thread(RspSession *session, Fields arguments) {
    if (!fields_skip(&arguments, "g") && !fields_skip(&arguments, "c"))
        return ANSWER_MALFORMED;
    return handle_thread_alive(session, arguments);
}

Answer handle_describe_thread(RspSession *session, Fields arguments) {
    Answer alive = handle_thread_alive(session, arguments);
    if (alive != ANSWER_OK)
        return alive;
    const char *title = target_machine(session->target)->type->title;
    append_hex_bytes(&session->reply, (const uint8_t *)title, strlen(title));
    return ANSWER_REPLY;
}
