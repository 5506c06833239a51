#include "server/serial_link.h"

#include <errno.h>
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
    LinkRequest request;
    uv_loop_t *loop;
    HostedMachine *hosted;
    SliceWatcher watcher;
    Listener *listener;
    Connection *peer;
    OutputFile output; // When it is open, the peer only gives input.
    Buffer unsent;     // Output from before a TCP peer came.
    bool is_unread;    // Nothing is reading the terminal.
    bool has_dropped;
    Buffer pty_path;
    int pty_slave;
    bool reads_stdin_file;
};

static bool wants_input(const SerialLink *link) {
    return link->request.channel != CHANNEL_SERIAL ||
           target_serial_backlog(hosted_machine_target(link->hosted)) < INPUT_BACKLOG;
}

static void on_received(void *context, const uint8_t *bytes, size_t size) {
    SerialLink *link = context;
    Error error;
    if (link->request.channel != CHANNEL_SERIAL)
        target_send_auxiliary(hosted_machine_target(link->hosted), bytes, size);
    else if (!target_send_serial(hosted_machine_target(link->hosted), bytes, size, &error))
        log_line("%s: %s", link->request.flag, error.message);
    if (link->peer)
        connection_set_reading(link->peer, wants_input(link));
}

// A regular file is read in step with the machine, not with the host's clock.
static void read_stdin_file(SerialLink *link) {
    uint8_t bytes[INPUT_BACKLOG];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count < 0)
        log_line("%s: cannot read standard input: %s", link->request.flag, strerror(errno));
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
    SerialLink *link = context;
    // A peer that has sent all it has may still be waiting for the answer.
    if (failure) {
        log_line("%s: lost the peer: %s", link->request.flag, failure);
        drop_peer(link);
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
        log_line("%s: refused a connection: the port already has a peer", link->request.flag);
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
    link->listener =
        listener_open(link->loop, &endpoint, link->request.flag, on_accepted, link, error);
    if (link->listener)
        log_line("%s: listening on %s", link->request.flag,
                 endpoint_name(serial_link_endpoint(link)).text);
    return link->listener != NULL;
}

static bool take_peer(SerialLink *link, Connection *connection) {
    if (connection)
        start_peer(link, connection);
    return connection != NULL;
}

static bool open_pty(SerialLink *link, Error *error) {
    int master;
    if (!terminal_create(&master, &link->pty_slave, &link->pty_path, error))
        return false;
    log_line("%s: the terminal is %s", link->request.flag, buffer_text(&link->pty_path));
    return take_peer(link, connection_adopt(link->loop, master, error));
}

static bool open_stdio(SerialLink *link, Error *error) {
    if (!output_file_open(&link->output, NULL, error))
        return false;
    if (uv_guess_handle(STDIN_FILENO) == UV_FILE) {
        link->reads_stdin_file = true;
        read_stdin_file(link);
        return true;
    }
    return take_peer(link, connection_borrow(link->loop, STDIN_FILENO, error));
}

static const char tcp_prefix[] = "tcp:";

// The address in a destination that is a TCP port, and otherwise NULL.
static const char *tcp_address(const char *destination) {
    size_t length = strlen(tcp_prefix);
    return strncmp(destination, tcp_prefix, length) == 0 ? destination + length : NULL;
}

// The host is judged by its name, since looking one up would hold up the loop.
static bool names_loopback(const char *address) {
    static const char *const hosts[] = {"localhost:", "127.0.0.1:", "[::1]:"};
    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        if (strncmp(address, hosts[i], strlen(hosts[i])) == 0)
            return !strchr(address + strlen(hosts[i]), ':');
    return !strchr(address, ':');
}

bool serial_link_check_confined(const char *root, const char *destination, Error *error) {
    if (tcp_address(destination))
        return names_loopback(tcp_address(destination)) ||
               FAIL(error, "%s: a client may listen only on loopback; give tcp:PORT", destination);
    if (strcmp(destination, "pty") == 0 || strcmp(destination, "stdio") == 0)
        return FAIL(error, "'%s' is not open to a client over TCP; give tcp:PORT or a file",
                    destination);
    return output_file_check_confined(root, destination, error);
}

static bool open_destination(SerialLink *link, const char *destination, Error *error) {
    if (tcp_address(destination))
        return open_tcp(link, tcp_address(destination), error);
    if (strcmp(destination, "pty") == 0)
        return open_pty(link, error);
    if (strcmp(destination, "stdio") == 0)
        return open_stdio(link, error);
    int device = terminal_open(destination);
    return device >= 0 ? take_peer(link, connection_adopt(link->loop, device, error))
                       : output_file_open(&link->output, destination, error);
}

LinkRequest serial_link_request(const Target *target, size_t index) {
    const Launch *launch = target_launch(target);
    const MachineType *type = target_machine(target)->type;
    if (index == 0)
        return (LinkRequest){"serial", "serial", CHANNEL_SERIAL, launch->serial};
    for (size_t i = 0; i < type->option_count; i++) {
        const MachineOption *option = &type->options[i];
        if (option->kind == OPTION_LINK)
            return (LinkRequest){option->flag, option->key, CHANNEL_AUXILIARY,
                                 launch_setting(launch, option->flag)};
    }
    return (LinkRequest){0};
}

const LinkRequest *serial_link_purpose(const SerialLink *link) {
    return &link->request;
}

SerialLink *serial_link_open(uv_loop_t *loop, HostedMachine *hosted, LinkRequest request,
                             Error *error) {
    SerialLink *link = malloc(sizeof *link);
    if (!link) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *link = (SerialLink){.request = request,
                         .loop = loop,
                         .hosted = hosted,
                         .watcher = {.context = link, .after_slice = after_slice},
                         .pty_slave = -1};
    hosted_machine_watch(hosted, &link->watcher);
    if (open_destination(link, request.destination, error))
        return link;
    serial_link_close(link);
    return NULL;
}

bool serial_link_stop_waiting(SerialLink *link, Error *error) {
    return !link || output_file_stop_waiting(&link->output, error);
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
        log_line("warning: %s output is being dropped, because nothing is reading it",
                 link->request.flag);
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
    bool ok = output_file_close(&link->output);
    buffer_free(&link->unsent);
    buffer_free(&link->pty_path);
    free(link);
    return ok;
}
