#include "rsp/stop_reply.h"

#include "rsp/breakpoints.h"
#include "rsp/registers.h"
#include "rsp/sharing.h"

// gdb's own numbers, which are the same on every host.
typedef enum Signal {
    SIGNAL_NONE = 0,
    SIGNAL_INT = 2,
    SIGNAL_ILL = 4,
    SIGNAL_TRAP = 5,
    SIGNAL_ABRT = 6,
    SIGNAL_BUS = 10,
    SIGNAL_SEGV = 11,
    SIGNAL_SYS = 12,
    SIGNAL_STOP = 17,
    SIGNAL_PWR = 32,
} Signal;

static Signal signal_for(StopReason reason) {
    switch (reason) {
    case STOP_ENTRY:
    case STOP_STEP:
    case STOP_HISTORY_START:
    case STOP_MOVED:
    case STOP_BREAKPOINT:
    case STOP_EXITED:
        break;
    case STOP_INTERRUPTED:
        return SIGNAL_INT;
    case STOP_POWER_OFF:
        return SIGNAL_PWR;
    case STOP_FAULT:
        return SIGNAL_ILL;
    case STOP_STUCK:
        return SIGNAL_STOP;
    case STOP_ROM_WRITE:
        return SIGNAL_SEGV;
    case STOP_UNMAPPED:
        return SIGNAL_BUS;
    case STOP_MISUSE:
        return SIGNAL_SYS;
    case STOP_ASSERTION:
        return SIGNAL_ABRT;
    }
    return SIGNAL_TRAP;
}

void stop_reply_explain(RspSession *session, const Stop *stop) {
    if (session->view != RSP_VIEW_PORTABLE || !stop->text[0] || point_that_fired(session, stop))
        return;
    Buffer *text = &session->scratch;
    buffer_clear(text);
    buffer_printf(text, "%s\n", stop->text);
    session_print(session, text->bytes, text->size);
}

static void append_cause(RspSession *session, const Point *point, const Stop *stop) {
    static const char *const watch_names[] = {
        [POINT_WRITE] = "watch", [POINT_READ] = "rwatch", [POINT_ACCESS] = "awatch"};
    // gdb silently goes on from a breakpoint that it cannot place, as when PC has bank bits.
    const RegisterMap *map = &session->registers;
    bool is_at_pc = point->address == register_map_read(map, session->target, map->pc);
    if (point->type == POINT_SOFTWARE && is_at_pc && session->peer.takes_swbreak)
        buffer_append_text(&session->reply, "swbreak:;");
    if (point->type == POINT_HARDWARE && is_at_pc && session->peer.takes_hwbreak)
        buffer_append_text(&session->reply, "hwbreak:;");
    if (!point_is_watch(point))
        return;
    // gdb finds the watchpoint by this address, so it must lie in the range as gdb gave it.
    uint16_t distance = stop->address - point->address;
    uint32_t address = point->address + (distance < point->length ? distance : 0);
    buffer_printf(&session->reply, "%s:%x;", watch_names[point->type], address);
}

// DeZog and z88dk-gdb wait for ever for a T. They read the description and list no features.
static bool understands_exit(const RspSession *session) {
    return session->view == RSP_VIEW_PORTABLE || session->peer.is_gdb ||
           !session->peer.read_description;
}

static void append_place(RspSession *session) {
    append_expedited_registers(session);
    if (session->view == RSP_VIEW_PORTABLE)
        buffer_append_text(&session->reply, "thread:1;");
}

void stop_reply_build_plain(RspSession *session) {
    buffer_printf(&session->reply, "T%02x", SIGNAL_NONE);
    append_place(session);
}

Answer stop_reply_build(RspSession *session, const Stop *stop) {
    if (stop->reason == STOP_EXITED && understands_exit(session)) {
        session->process_is_gone = session->peer.is_extended;
        buffer_append_text(&session->reply, "W00");
        return ANSWER_REPLY;
    }
    // gdb would take a trap for the end of one of its own steps, and go on.
    if (stop->reason == STOP_MOVED || sharing_is_foreign_breakpoint(session, stop)) {
        stop_reply_build_plain(session);
        return ANSWER_REPLY;
    }
    buffer_printf(&session->reply, "T%02x", signal_for(stop->reason));
    const Point *point = point_that_fired(session, stop);
    if (point)
        append_cause(session, point, stop);
    if (stop->reason == STOP_HISTORY_START)
        buffer_append_text(&session->reply, "replaylog:begin;");
    append_place(session);
    return ANSWER_REPLY;
}
