// `z80dbg dap`: one session of the Debug Adapter Protocol on standard input and output.
#include "server/command.h"
#include "server/dap_peer.h"
#include "server/host.h"
#include "server/log.h"
#include "server/standard_streams.h"

typedef struct Adapter {
    EventLoop *loop;
    StandardStreams streams;
    DapPeer *peer; // NULL once the session is over.
    int status;
} Adapter;

static void close_peer(Adapter *adapter) {
    dap_peer_close(adapter->peer);
    adapter->peer = NULL;
}

static void on_ended(void *context, const char *failure) {
    Adapter *adapter = context;
    if (!adapter->peer)
        return;
    if (!failure)
        failure = dap_peer_failure(adapter->peer);
    if (failure) {
        log_line("dap: dropped the client: %s", failure);
        adapter->status = EXIT_BAD_INPUT;
    }
    close_peer(adapter);
    event_loop_stop(adapter->loop);
}

static void on_send(void *context, const uint8_t *bytes, size_t size) {
    Adapter *adapter = context;
    standard_streams_send(&adapter->streams, bytes, size);
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    Adapter *adapter = context;
    if (adapter->peer)
        dap_peer_receive(adapter->peer, bytes, size);
}

static void on_congested(void *context, bool is_congested) {
    Adapter *adapter = context;
    if (adapter->peer)
        dap_peer_set_congested(adapter->peer, is_congested);
}

static bool open_adapter(Adapter *adapter, DapService *service, Error *error) {
    ConnectionHandler handler = {adapter, on_received, on_ended, on_congested};
    if (standard_streams_open(&adapter->streams, service->loop, handler, error))
        adapter->peer = dap_peer_open(service, (DapLink){adapter, on_send, on_ended}, error);
    return adapter->peer != NULL;
}

static int adapt(Host *host, const Options *options) {
    (void)options;
    Adapter adapter = {.loop = &host->loop};
    DapService service = {.loop = &host->loop.uv};
    Error error;
    if (open_adapter(&adapter, &service, &error))
        event_loop_run(&host->loop);
    else
        adapter.status = refuse(&error);
    close_peer(&adapter);
    return standard_streams_close(&adapter.streams) ? adapter.status : EXIT_BAD_INPUT;
}

int command_dap(Options *options) {
    return host_run_empty(options, adapt);
}
