#include "server/serial_cable.h"

#include <string.h>

#include "server/log.h"

enum { FAIR_BACKLOG = 4096, FULL_BACKLOG = 1 << 20 };

const char *serial_cable_far_end(const char *destination) {
    static const char prefix[] = "machine:";
    size_t length = strlen(prefix);
    return destination && strncmp(destination, prefix, length) == 0 ? destination + length : NULL;
}

// A held machine does not read either. So when both are behind, the one with more to read runs on,
// or two that each send a block before they listen would wait for ever.
static bool must_wait(const CableEnd *sender) {
    size_t unread = sender->far->backlog;
    return unread >= FULL_BACKLOG || (unread >= FAIR_BACKLOG && unread > sender->backlog);
}

static void set_held(CableEnd *end, bool is_held) {
    if (end->is_held == is_held)
        return;
    end->is_held = is_held;
    hosted_machine_hold(end->hosted, is_held);
    if (is_held && end->far->is_held && MIN(end->backlog, end->far->backlog) >= FULL_BACKLOG)
        log_line("warning: '%s' and '%s' are both paused, because neither reads its serial port; "
                 "restart one",
                 end->name, end->far->name);
}

static void update_flow(void *context) {
    CableEnd *end = context;
    end->backlog = target_serial_backlog(hosted_machine_target(end->hosted));
    set_held(end, must_wait(end));
    set_held(end->far, must_wait(end->far));
}

static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    CableEnd *receiver = ((CableEnd *)context)->far;
    if (channel != CHANNEL_SERIAL)
        return;
    Error error;
    if (!target_send_serial(hosted_machine_target(receiver->hosted), bytes, size, &error))
        log_line("%s: serial: %s", receiver->name, error.message);
    update_flow(receiver);
}

void serial_cable_plug(CableEnd *end, HostedMachine *hosted, const char *name, CableEnd *far) {
    *end = (CableEnd){.hosted = hosted,
                      .name = name,
                      .far = far,
                      .client = {.context = end, .output = on_output},
                      .watcher = {.context = end, .after_slice = update_flow}};
    target_attach(hosted_machine_target(hosted), &end->client);
    hosted_machine_watch(hosted, &end->watcher);
}

void serial_cable_unplug(CableEnd *end) {
    if (!end->hosted)
        return;
    set_held(end, false);
    hosted_machine_unwatch(end->hosted, &end->watcher);
    target_detach(hosted_machine_target(end->hosted), &end->client);
    end->hosted = NULL;
}
