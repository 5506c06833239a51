// `z80dbg serve`: hosts machines until a signal comes or, with --once, a debugger leaves.
#include <cJSON.h>
#include <stdlib.h>

#include "base/file.h"
#include "server/command.h"
#include "server/dap_port.h"
#include "server/gdb_port.h"
#include "server/host.h"
#include "server/web/web_port.h"

enum { DEFAULT_GDB_PORT = 1234 };

// Any may be NULL.
typedef struct Ports {
    GdbPort **gdb; // One for each machine of the roster.
    DapPort *dap;
    WebPort *web;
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

static bool describe_gdb(cJSON *machine, const GdbPort *port) {
    const Endpoint *endpoint = gdb_port_endpoint(port);
    return endpoint ? cJSON_AddNumberToObject(machine, "gdb", endpoint_port(endpoint))
                    : cJSON_AddStringToObject(machine, "gdb", "stdio");
}

static bool describe_machine(cJSON *machines, const NamedMachine *named, const GdbPort *port) {
    cJSON *machine = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(machines, machine)) {
        cJSON_Delete(machine);
        return false;
    }
    return cJSON_AddStringToObject(machine, "name", named->name) &&
           (!port || describe_gdb(machine, port)) && describe_links(machine, &named->wiring);
}

static bool describe_machines(cJSON *machines, const Roster *roster, GdbPort *const *ports) {
    bool ok = machines != NULL;
    for (size_t i = 0; i < roster->count && ok; i++)
        ok = describe_machine(machines, roster_at(roster, i), ports[i]);
    return ok;
}

static bool describe_web(cJSON *ready, const WebPort *port) {
    return cJSON_AddNumberToObject(ready, "web", endpoint_port(web_port_endpoint(port))) &&
           cJSON_AddStringToObject(ready, "webUrl", web_port_url(port));
}

static bool make_ready_line(const Host *host, Ports ports, Buffer *line, Error *error) {
    cJSON *ready = cJSON_CreateObject();
    bool ok =
        cJSON_AddStringToObject(ready, "event", "ready") &&
        describe_machines(cJSON_AddArrayToObject(ready, "machines"), &host->roster, ports.gdb) &&
        (!ports.dap ||
         cJSON_AddNumberToObject(ready, "dap", endpoint_port(dap_port_endpoint(ports.dap)))) &&
        (!ports.web || describe_web(ready, ports.web));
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
    return options->config || options->has_gdb || !options->has_dap;
}

// A config file gives each machine its own endpoint and view.
static bool open_gdb_port(Host *host, size_t index, GdbPortConfig config, GdbPort **port,
                          Error *error) {
    const MachinePlan *plan = host->config ? &host->config->machines[index] : NULL;
    if (plan && !plan->has_gdb)
        return true;
    if (plan) {
        config.endpoint = plan->gdb;
        config.view = plan->gdb_view;
    }
    *port = gdb_port_open(&host->loop.uv, roster_at(&host->roster, index)->hosted, config, error);
    if (!*port && plan)
        config_blame(host->config, index, error);
    return *port != NULL;
}

static bool open_ports(Host *host, const Options *options, Ports *ports, Error *error) {
    GdbPortConfig gdb = {
        .endpoint = options->has_gdb ? options->gdb : endpoint_loopback(DEFAULT_GDB_PORT),
        .on_stdio = options->gdb_on_stdio,
        .view = options->gdb_view,
        .quiet = options->gdb_on_stdio,
        .context = &host->loop,
        .debugger_left = options->once || options->gdb_on_stdio ? stop_loop : NULL,
    };
    DapPortConfig dap = {
        .endpoint = options->dap,
        .root = host_root(options),
        .context = gdb.context,
        .debugger_left = options->once ? stop_loop : NULL,
    };
    uv_loop_t *loop = &host->loop.uv;
    ports->gdb = calloc(MAX(host->roster.count, 1), sizeof(GdbPort *));
    if (!ports->gdb)
        return FAIL_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < host->roster.count && wants_gdb(options); i++)
        if (!open_gdb_port(host, i, gdb, &ports->gdb[i], error))
            return false;
    if (options->has_dap && !(ports->dap = dap_port_open(loop, &host->roster, dap, error)))
        return false;
    return !options->has_web ||
           (ports->web = web_port_open(loop, &host->roster, &options->web, error));
}

static int serve(Host *host, const Options *options) {
    Ports ports = {0};
    Error error;
    bool is_ready = open_ports(host, options, &ports, &error) &&
                    announce(host, ports, options->ready_file, &error);
    if (is_ready)
        event_loop_run(&host->loop);
    web_port_close(ports.web);
    dap_port_close(ports.dap);
    for (size_t i = 0; ports.gdb && i < host->roster.count; i++)
        gdb_port_close(ports.gdb[i]);
    free((void *)ports.gdb);
    return is_ready ? EXIT_DONE : refuse(&error);
}

int command_serve(Options *options) {
    if (options->config)
        return host_run_configured(options, serve);
    // A gdb that started the server shows its log, and would show the program's output twice.
    if (options->has_launch || wants_gdb(options))
        return host_run_for_debugger(options, options->gdb_on_stdio ? NULL : stderr, serve);
    return host_run_empty(options, serve);
}
