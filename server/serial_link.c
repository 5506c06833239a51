#include "server/serial_link.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/listener.h"
#include "server/log.h"
#include "server/output_file.h"
#include "server/terminal.h"

// Reading rests while this much input is waiting for the machine.
enum { INPUT_BACKLOG = 4096 };

struct SerialLink {
    uv_loop_t *loop;
    HostedMachine *hosted;
    Target *target;
    SliceWatcher watcher;
    Listener *listener;
    Connection *peer;
    OutputFile output; // When it is open, the peer only gives input.
    Buffer unsent;     // Output from before a TCP peer came.
    bool is_unread;    // Nothing is reading the terminal.
    bool has_dropped;
    Buffer pty_path;
    int pty_slave;
    int stdin_flags; // To put back at the end, or -1.
    bool reads_stdin_file;
};

static bool wants_input(const SerialLink *link) {
    return target_serial_backlog(link->target) < INPUT_BACKLOG;
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    SerialLink *link = context;
    Error error;
    if (!target_send_serial(link->target, bytes, size, &error))
        log_line("serial: %s", error.message);
    if (link->peer)
        connection_set_reading(link->peer, wants_input(link));
}

// A regular file is always ready, so the loop cannot watch it.
static void read_stdin_file(SerialLink *link) {
    uint8_t bytes[INPUT_BACKLOG];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count < 0)
        log_line("serial: cannot read standard input: %s", strerror(errno));
    if (count > 0)
        on_received(link, bytes, count);
    else
        link->reads_stdin_file = false;
}

static void after_slice(void *context) {
    SerialLink *link = context;
    if (link->peer)
        connection_set_reading(link->peer, wants_input(link));
    else if (link->reads_stdin_file && wants_input(link))
        read_stdin_file(link);
}

static void drop_peer(SerialLink *link) {
    if (link->peer && link->listener)
        listener_release(link->listener, link->peer);
    else
        connection_close(link->peer);
    link->peer = NULL;
}

static void on_ended(void *context, const char *failure) {
    // A peer that has sent all it has may still be waiting for the answer.
    if (failure) {
        log_line("serial: lost the peer: %s", failure);
        drop_peer(context);
    }
}

static void on_congested(void *context, bool is_congested) {
    SerialLink *link = context;
    // A terminal may have nobody at the other end, and so must not hold the machine for ever.
    if (link->listener)
        hosted_machine_hold(link->hosted, is_congested);
    else
        link->is_unread = is_congested;
}

static void start_peer(SerialLink *link, Connection *connection) {
    link->peer = connection;
    connection_start(connection, (ConnectionHandler){link, on_received, on_ended, on_congested});
    connection_set_reading(connection, wants_input(link));
}

static void on_accepted(void *context, Connection *connection) {
    SerialLink *link = context;
    if (link->peer && !connection_peer_has_left(link->peer)) {
        log_line("serial: refused a connection: the port already has a peer");
        listener_release(link->listener, connection);
        return;
    }
    drop_peer(link);
    start_peer(link, connection);
    connection_send(connection, link->unsent.bytes, link->unsent.size);
    buffer_free(&link->unsent);
}

static bool open_tcp(SerialLink *link, const char *address, Error *error) {
    Endpoint endpoint;
    if (!endpoint_parse(address, &endpoint, error))
        return false;
    link->listener = listener_open(link->loop, &endpoint, "serial", on_accepted, link, error);
    if (link->listener)
        log_line("serial: listening on %s", endpoint_name(serial_link_endpoint(link)).text);
    return link->listener != NULL;
}

static bool adopt(SerialLink *link, int file, Error *error) {
    Connection *connection = connection_adopt(link->loop, file, error);
    if (connection)
        start_peer(link, connection);
    return connection != NULL;
}

static bool open_pty(SerialLink *link, Error *error) {
    int master;
    if (!terminal_create(&master, &link->pty_slave, &link->pty_path, error))
        return false;
    log_line("serial: the terminal is %s", buffer_text(&link->pty_path));
    return adopt(link, master, error);
}

static bool open_stdio(SerialLink *link, Error *error) {
    if (!output_file_open(&link->output, NULL, error))
        return false;
    uv_handle_type kind = uv_guess_handle(STDIN_FILENO);
    if (kind == UV_FILE) {
        link->reads_stdin_file = true;
        read_stdin_file(link);
        return true;
    }
    // The loop makes its input non-blocking. A terminal is opened afresh, because stdout and the
    // shell share the one that is open.
    const char *terminal = kind == UV_TTY ? ttyname(STDIN_FILENO) : NULL;
    link->stdin_flags = fcntl(STDIN_FILENO, F_GETFL);
    int file = terminal ? open(terminal, O_RDONLY | O_NOCTTY | O_CLOEXEC)
                        : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    if (file < 0)
        return FAIL(error, "cannot read standard input: %s", strerror(errno));
    return adopt(link, file, error);
}

static bool open_destination(SerialLink *link, const char *destination, Error *error) {
    static const char tcp[] = "tcp:";
    if (strncmp(destination, tcp, strlen(tcp)) == 0)
        return open_tcp(link, destination + strlen(tcp), error);
    if (strcmp(destination, "pty") == 0)
        return open_pty(link, error);
    if (strcmp(destination, "stdio") == 0)
        return open_stdio(link, error);
    int device = terminal_open(destination);
    return device >= 0 ? adopt(link, device, error)
                       : output_file_open(&link->output, destination, error);
}

SerialLink *serial_link_open(uv_loop_t *loop, HostedMachine *hosted, const char *destination,
                             Error *error) {
    SerialLink *link = malloc(sizeof *link);
    if (!link) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *link = (SerialLink){.loop = loop,
                         .hosted = hosted,
                         .target = hosted_machine_target(hosted),
                         .watcher = {.context = link, .after_slice = after_slice},
                         .pty_slave = -1,
                         .stdin_flags = -1};
    hosted_machine_watch(hosted, &link->watcher);
    if (open_destination(link, destination, error))
        return link;
    serial_link_close(link);
    return NULL;
}

void serial_link_send(SerialLink *link, const uint8_t *bytes, size_t size) {
    if (link->output.name) {
        output_file_write(&link->output, bytes, size);
    } else if (link->peer && !link->is_unread) {
        connection_send(link->peer, bytes, size);
    } else if (link->listener && link->unsent.size < CONGESTED_OUTPUT) {
        buffer_append(&link->unsent, bytes, size);
    } else if (!link->has_dropped) {
        link->has_dropped = true;
        log_line("warning: serial output is being dropped, because nothing is reading it");
    }
}

const Endpoint *serial_link_endpoint(const SerialLink *link) {
    return link->listener ? listener_endpoint(link->listener) : NULL;
}

const char *serial_link_pty(const SerialLink *link) {
    return link->pty_slave >= 0 ? buffer_text(&link->pty_path) : NULL;
}

bool serial_link_close(SerialLink *link) {
    if (!link)
        return true;
    hosted_machine_unwatch(link->hosted, &link->watcher);
    drop_peer(link);
    listener_close(link->listener);
    if (link->pty_slave >= 0)
        close(link->pty_slave);
    if (link->stdin_flags >= 0)
        fcntl(STDIN_FILENO, F_SETFL, link->stdin_flags);
    bool ok = output_file_close(&link->output);
    buffer_free(&link->unsent);
    buffer_free(&link->pty_path);
    free(link);
    return ok;
}
