// `z80dbg serve`: hosts a machine until a signal comes or, with --once, its debugger leaves.
#include <cJSON.h>

#include "base/file.h"
#include "server/command.h"
#include "server/gdb_port.h"
#include "server/host.h"

enum { DEFAULT_GDB_PORT = 1234 };

static bool describe_serial(cJSON *machine, const SerialLink *serial) {
    if (serial && serial_link_endpoint(serial))
        return cJSON_AddNumberToObject(machine, "serial",
                                       endpoint_port(serial_link_endpoint(serial)));
    if (serial && serial_link_pty(serial))
        return cJSON_AddStringToObject(machine, "serial", serial_link_pty(serial));
    return true;
}

static bool describe_machine(cJSON *machines, const Host *host, const GdbPort *port) {
    const char *name = target_machine(hosted_machine_target(host->machine))->type->name;
    cJSON *machine = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(machines, machine)) {
        cJSON_Delete(machine);
        return false;
    }
    return cJSON_AddStringToObject(machine, "name", name) &&
           cJSON_AddNumberToObject(machine, "gdb", endpoint_port(gdb_port_endpoint(port))) &&
           describe_serial(machine, host->wiring.serial);
}

static bool make_ready_line(const Host *host, const GdbPort *port, Buffer *line, Error *error) {
    cJSON *ready = cJSON_CreateObject();
    bool ok = cJSON_AddStringToObject(ready, "event", "ready") &&
              describe_machine(cJSON_AddArrayToObject(ready, "machines"), host, port);
    char *text = ok ? cJSON_PrintUnformatted(ready) : NULL;
    if (text)
        buffer_printf(line, "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(ready);
    return (line->size > 0 && !line->failed) || FAIL_OUT_OF_MEMORY(error);
}

// The file comes first, so that whoever has read the line can rely on it.
static bool announce(const Host *host, const GdbPort *port, const char *ready_file, Error *error) {
    Buffer line = {0};
    bool ok = make_ready_line(host, port, &line, error) &&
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

static int serve(Host *host, const Options *options) {
    GdbPortConfig config = {
        .endpoint = options->has_gdb ? options->gdb : endpoint_loopback(DEFAULT_GDB_PORT),
        .view = options->gdb_view,
        .context = &host->loop,
        .debugger_left = options->once ? stop_loop : NULL,
    };
    Error error;
    GdbPort *port = gdb_port_open(&host->loop.uv, host->machine, config, &error);
    if (!port)
        return refuse(&error);
    bool announced = announce(host, port, options->ready_file, &error);
    if (announced)
        event_loop_run(&host->loop);
    gdb_port_close(port);
    return announced ? EXIT_DONE : refuse(&error);
}

int command_serve(Options *options) {
    return host_run_for_debugger(options, stderr, serve);
}
