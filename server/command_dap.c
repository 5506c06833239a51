// `z80dbg dap`: one session of the Debug Adapter Protocol on standard input and output.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "server/command.h"
#include "server/connection.h"
#include "server/dap_peer.h"
#include "server/host.h"
#include "server/log.h"

typedef struct Adapter {
    EventLoop *loop;
    Connection *input;
    Connection *output; // For a pipe or a socket,
    OutputFile file;    // and for anything else.
    DapPeer *peer;      // NULL once the session is over.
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
    if (adapter->output)
        connection_send(adapter->output, bytes, size);
    else
        output_file_write(&adapter->file, bytes, size);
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

static bool open_output(Adapter *adapter, Error *error) {
    uv_handle_type kind = uv_guess_handle(STDOUT_FILENO);
    if (kind == UV_FILE || kind == UV_TTY)
        return output_file_open(&adapter->file, NULL, error);
    adapter->output = connection_borrow(&adapter->loop->uv, STDOUT_FILENO, error);
    if (adapter->output)
        connection_start_sending(adapter->output,
                                 (ConnectionHandler){adapter, NULL, on_ended, on_congested});
    return adapter->output != NULL;
}

// The protocol has its own copies of the streams. With the originals moved aside, no stray write
// can get into it, not even from a printer that leads to /dev/stdout.
static bool hide_standard_streams(Error *error) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    bool ok = (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
               dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) ||
              FAIL(error, "cannot set the standard streams aside: %s", strerror(errno));
    if (nothing >= 0)
        close(nothing);
    return ok;
}

static bool open_adapter(Adapter *adapter, DapService *service, Error *error) {
    adapter->input = connection_borrow(service->loop, STDIN_FILENO, error);
    if (!adapter->input || !open_output(adapter, error) || !hide_standard_streams(error))
        return false;
    adapter->peer = dap_peer_open(service, (DapLink){adapter, on_send, on_ended}, error);
    if (adapter->peer)
        connection_start(adapter->input, (ConnectionHandler){adapter, on_received, on_ended, NULL});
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
    connection_close(adapter.output);
    connection_close(adapter.input);
    return output_file_close(&adapter.file) ? adapter.status : EXIT_BAD_INPUT;
}

int command_dap(Options *options) {
    return host_run_empty(options, adapt);
}
