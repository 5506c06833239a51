// `z80dbg serve`: hosts a machine until a signal comes or, with --once, its debugger leaves.
#include <cJSON.h>

#include "base/file.h"
#include "server/command.h"
#include "server/dap_port.h"
#include "server/gdb_port.h"
#include "server/host.h"

enum { DEFAULT_GDB_PORT = 1234 };

// Either may be NULL.
typedef struct Ports {
    GdbPort *gdb;
    DapPort *dap;
} Ports;

static bool describe_links(cJSON *machine, const Wiring *wiring) {
    bool ok = true;
    for (size_t i = 0; i < MAX_LINKS && ok; i++) {
        const SerialLink *link = wiring->links[i];
        if (link && serial_link_endpoint(link))
            ok = cJSON_AddNumberToObject(machine, serial_link_purpose(link)->key,
                                         endpoint_port(serial_link_endpoint(link)));
        else if (link && serial_link_pty(link))
            ok = cJSON_AddStringToObject(machine, serial_link_purpose(link)->key,
                                         serial_link_pty(link));
    }
    return ok;
}

static bool describe_machine(cJSON *machines, const Host *host, const GdbPort *port) {
    if (!host->machine)
        return machines != NULL;
    cJSON *machine = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(machines, machine)) {
        cJSON_Delete(machine);
        return false;
    }
    return cJSON_AddStringToObject(machine, "name", hosted_machine_name(host->machine)) &&
           (!port ||
            cJSON_AddNumberToObject(machine, "gdb", endpoint_port(gdb_port_endpoint(port)))) &&
           describe_links(machine, &roster_at(&host->roster, 0)->wiring);
}

static bool make_ready_line(const Host *host, Ports ports, Buffer *line, Error *error) {
    cJSON *ready = cJSON_CreateObject();
    bool ok = cJSON_AddStringToObject(ready, "event", "ready") &&
              describe_machine(cJSON_AddArrayToObject(ready, "machines"), host, ports.gdb) &&
              (!ports.dap ||
               cJSON_AddNumberToObject(ready, "dap", endpoint_port(dap_port_endpoint(ports.dap))));
    char *text = ok ? cJSON_PrintUnformatted(ready) : NULL;
    if (text)
        buffer_printf(line, "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(ready);
    return (line->size > 0 && !line->failed) || FAIL_OUT_OF_MEMORY(error);
}

// The file comes first, so that whoever has read the line can rely on it.
static bool announce(const Host *host, Ports ports, const char *ready_file, Error *error) {
    Buffer line = {0};
    bool ok = make_ready_line(host, ports, &line, error) &&
              (!ready_file || file_replace(ready_file, line.bytes, line.size, error));
    if (ok) {
        fputs(buffer_text(&line), stdout);
        fflush(stdout);
    }
    buffer_free(&line);
    return ok;
}

static void stop_loop(void *loop) {
    event_loop_stop(loop);
}

static bool wants_gdb(const Options *options) {
    return options->has_gdb || !options->has_dap;
}

static bool open_ports(Host *host, const Options *options, Ports *ports, Error *error) {
    GdbPortConfig gdb = {
        .endpoint = options->has_gdb ? options->gdb : endpoint_loopback(DEFAULT_GDB_PORT),
        .view = options->gdb_view,
        .context = &host->loop,
        .debugger_left = options->once ? stop_loop : NULL,
    };
    DapPortConfig dap = {
        .endpoint = options->dap,
        .root = host_root(options),
        .context = gdb.context,
        .debugger_left = gdb.debugger_left,
    };
    uv_loop_t *loop = &host->loop.uv;
    if (wants_gdb(options) && !(ports->gdb = gdb_port_open(loop, host->machine, gdb, error)))
        return false;
    return !options->has_dap || (ports->dap = dap_port_open(loop, &host->roster, dap, error));
}

static int serve(Host *host, const Options *options) {
    Ports ports = {0};
    Error error;
    bool is_ready = open_ports(host, options, &ports, &error) &&
                    announce(host, ports, options->ready_file, &error);
    if (is_ready)
        event_loop_run(&host->loop);
    dap_port_close(ports.dap);
    gdb_port_close(ports.gdb);
    return is_ready ? EXIT_DONE : refuse(&error);
}

int command_serve(Options *options) {
    if (options->has_launch || wants_gdb(options))
        return host_run_for_debugger(options, stderr, serve);
    return host_run_empty(options, serve);
}
