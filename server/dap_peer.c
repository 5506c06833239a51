#include "server/dap_peer.h"

#include <stdlib.h>
#include <string.h>

#include "dap/session.h"
#include "server/wiring.h"

typedef struct Launched {
    HostedMachine *hosted;
    Wiring wiring;
    bool is_released;
    struct Launched *next;
} Launched;

struct DapPeer {
    uv_timer_t timer; // Does what cannot be done from inside a callback of the session.
    DapService *service;
    DapLink link;
    DapSession *session;
    Launched *launched;
    HostedMachine *machine; // The one being debugged, or NULL.
    bool is_congested;      // And so holds that machine.
    bool is_receiving;
    bool has_debugged;
    bool has_ended;
    Error failure; // Empty if there is none.
};

static void set_machine(DapPeer *peer, HostedMachine *machine) {
    if (peer->is_congested && peer->machine)
        hosted_machine_hold(peer->machine, false);
    peer->machine = machine;
    if (peer->is_congested && machine)
        hosted_machine_hold(machine, true);
    peer->has_debugged |= machine != NULL;
}

void dap_peer_set_congested(DapPeer *peer, bool is_congested) {
    if (peer->machine && peer->is_congested != is_congested)
        hosted_machine_hold(peer->machine, is_congested);
    peer->is_congested = is_congested;
}

static void close_launched(Launched *launched) {
    wiring_close(&launched->wiring);
    hosted_machine_close(launched->hosted);
    free(launched);
}

static void close_released(DapPeer *peer) {
    for (Launched **link = &peer->launched; *link;) {
        Launched *launched = *link;
        if (launched->is_released) {
            *link = launched->next;
            close_launched(launched);
            peer->service->launched_count--;
        } else {
            link = &launched->next;
        }
    }
}

static void on_timer(uv_timer_t *timer) {
    DapPeer *peer = timer->data;
    close_released(peer);
    if (peer->has_ended)
        peer->link.ended(peer->link.context, dap_peer_failure(peer));
}

static void finish_later(DapPeer *peer) {
    require_uv(uv_timer_start(&peer->timer, on_timer, 0, 0));
}

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    DapPeer *peer = context;
    peer->link.send(peer->link.context, bytes, size);
}

static void on_end(void *context, const char *failure) {
    DapPeer *peer = context;
    peer->has_ended = true;
    error_format(&peer->failure, "%s", failure ? failure : "");
    finish_later(peer);
}

static bool admit_launch(const DapPeer *peer, Launch *launch, Error *error) {
    const DapService *service = peer->service;
    // A second launch is a restart, after which the first machine goes.
    if (!peer->launched && service->launched_count >= MAX_LAUNCHED_MACHINES)
        return FAIL(error, "this server has launched %d machines already; end a session first",
                    MAX_LAUNCHED_MACHINES);
    if (launch->serial && strcmp(launch->serial, "stdio") == 0)
        return FAIL(error, "serial: 'stdio' is not available to a debug adapter; leave it out to "
                           "see the output in the debug console, or give tcp:PORT or a file");
    launch->is_remote = service->root != NULL;
    return !service->root || launch_set_root(launch, service->root, error);
}

// The client does not see the log, where this is said too.
static void describe_links(const Wiring *wiring, Buffer *out) {
    for (size_t i = 0; i < MAX_LINKS; i++) {
        const SerialLink *link = wiring->links[i];
        if (!link)
            continue;
        const LinkRequest *purpose = serial_link_purpose(link);
        const char *name = purpose->channel == CHANNEL_SERIAL ? "serial port" : purpose->flag;
        if (serial_link_endpoint(link))
            buffer_printf(out, "The %s listens on %s\n", name,
                          endpoint_name(serial_link_endpoint(link)).text);
        if (serial_link_pty(link))
            buffer_printf(out, "The %s is the terminal %s\n", name, serial_link_pty(link));
    }
}

// The machine that a restart replaces may be listening on a port that the new one is to have.
static void vacate_ports(Launched *old, HostedMachine *successor) {
    for (size_t i = 0; old && i < MAX_LINKS; i++) {
        const char *wanted = serial_link_request(hosted_machine_target(successor), i).destination;
        SerialLink *link = old->wiring.links[i];
        if (wanted && link && serial_link_endpoint(link) &&
            strcmp(wanted, serial_link_purpose(link)->destination) == 0) {
            serial_link_close(link);
            old->wiring.links[i] = NULL;
        }
    }
}

static Launched *open_launched(DapPeer *peer, Launch *launch, Buffer *warnings, Error *error) {
    uv_loop_t *loop = peer->service->loop;
    Launched *launched = calloc(1, sizeof *launched);
    if (!launched) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    launched->hosted =
        hosted_machine_open(loop, launch, pace_for_debugger(launch), warnings, error);
    if (launched->hosted)
        vacate_ports(peer->launched, launched->hosted);
    if (!launched->hosted || !wiring_open(&launched->wiring, loop, launched->hosted, error)) {
        close_launched(launched);
        return NULL;
    }
    describe_links(&launched->wiring, warnings);
    return launched;
}

static Target *on_launch(void *context, Launch *launch, Buffer *warnings, Error *error) {
    DapPeer *peer = context;
    Launched *launched = NULL;
    if (admit_launch(peer, launch, error))
        launched = open_launched(peer, launch, warnings, error);
    launch_free(launch);
    if (!launched)
        return NULL;
    launched->next = peer->launched;
    peer->launched = launched;
    peer->service->launched_count++;
    set_machine(peer, launched->hosted);
    return hosted_machine_target(launched->hosted);
}

static Target *on_attach(void *context, const char *name, Error *error) {
    DapPeer *peer = context;
    if (peer->service->roster.count == 0) {
        error_format(error, "this server hosts no machine; use a launch request, or connect to "
                            "'z80dbg serve PROGRAM --dap PORT'");
        return NULL;
    }
    const NamedMachine *found = roster_find(&peer->service->roster, name, error);
    if (!found)
        return NULL;
    set_machine(peer, found->hosted);
    return hosted_machine_target(peer->machine);
}

static void on_release(void *context, Target *target) {
    DapPeer *peer = context;
    if (peer->machine && hosted_machine_target(peer->machine) == target)
        set_machine(peer, NULL);
    for (Launched *launched = peer->launched; launched; launched = launched->next)
        launched->is_released |= hosted_machine_target(launched->hosted) == target;
    // Outside a request, the machine may be in the middle of calling its clients.
    if (peer->is_receiving)
        close_released(peer);
    else
        finish_later(peer);
}

DapPeer *dap_peer_open(DapService *service, DapLink link, Error *error) {
    DapPeer *peer = calloc(1, sizeof *peer);
    DapHost host = {peer, on_send, on_end, on_launch, on_attach, on_release};
    if (!peer || !(peer->session = dap_session_open(host))) {
        free(peer);
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    peer->service = service;
    peer->link = link;
    require_uv(uv_timer_init(service->loop, &peer->timer));
    peer->timer.data = peer;
    return peer;
}

void dap_peer_receive(DapPeer *peer, const uint8_t *bytes, size_t size) {
    hosted_machine_recall(peer->machine);
    peer->is_receiving = true;
    if (!peer->has_ended)
        dap_session_receive(peer->session, bytes, size);
    peer->is_receiving = false;
}

bool dap_peer_has_debugged(const DapPeer *peer) {
    return peer->has_debugged;
}

bool dap_peer_shares_machine(const DapPeer *peer) {
    return peer->machine && target_is_shared(hosted_machine_target(peer->machine));
}

const char *dap_peer_failure(const DapPeer *peer) {
    return peer->failure.message[0] ? peer->failure.message : NULL;
}

static void on_timer_closed(uv_handle_t *handle) {
    free(handle->data);
}

void dap_peer_close(DapPeer *peer) {
    if (!peer)
        return;
    hosted_machine_recall(peer->machine);
    dap_session_close(peer->session);
    close_released(peer);
    uv_close((uv_handle_t *)&peer->timer, on_timer_closed);
}
