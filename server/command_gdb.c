// `z80dbg gdb`: hosts a machine for as long as a gdb that it starts is running.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "rsp/gdb_script.h"
#include "server/command.h"
#include "server/gdb_port.h"
#include "server/host.h"
#include "server/log.h"
#include "server/web/web_port.h"

typedef struct Gdb {
    uv_process_t process;
    EventLoop *loop;
    int status; // Negative while it is running.
} Gdb;

// gdb tells a Python script by its name, so the script gets a private folder.
typedef struct ScriptFile {
    Buffer folder;
    Buffer path;
} ScriptFile;

static bool script_file_create(ScriptFile *script, Error *error) {
    const char *temporary = getenv("TMPDIR");
    if (!temporary || !*temporary)
        temporary = "/tmp";
    buffer_printf(&script->folder, "%s/z80dbg-XXXXXX", temporary);
    if (script->folder.failed)
        return FAIL_OUT_OF_MEMORY(error);
    if (!mkdtemp((char *)script->folder.bytes))
        return FAIL(error, "%s: cannot make a folder for gdb's script: %s; set TMPDIR", temporary,
                    strerror(errno));
    buffer_printf(&script->path, "%s/z80dbg.py", buffer_text(&script->folder));
    if (script->path.failed)
        return FAIL_OUT_OF_MEMORY(error);
    return file_replace(buffer_text(&script->path), gdb_script, gdb_script_size, error);
}

static void script_file_remove(ScriptFile *script) {
    if (script->path.size > 0) {
        unlink(buffer_text(&script->path));
        rmdir(buffer_text(&script->folder));
    }
    buffer_free(&script->path);
    buffer_free(&script->folder);
}

static void on_exit_of_gdb(uv_process_t *process, int64_t status, int signal_number) {
    Gdb *gdb = process->data;
    gdb->status = signal_number ? EXIT_SIGNAL_BASE + signal_number : (int)status;
    event_loop_stop(gdb->loop);
}

static void free_gdb(uv_handle_t *handle) {
    free(handle->data);
}

// Ctrl-C at the terminal reaches gdb too, which then interrupts the machine. Other signals are
// passed on, and the server stays until gdb has gone.
static int wait_for_gdb(Gdb *gdb) {
    while (gdb->status < 0) {
        event_loop_run(gdb->loop);
        int number = gdb->loop->signal_number;
        if (gdb->status < 0 && number != 0 && number != SIGINT &&
            uv_process_kill(&gdb->process, number) < 0)
            log_line("cannot pass signal %d on to gdb", number);
    }
    return gdb->status;
}

// Returns the program's exit status, or a libuv error if it could not be started.
static int spawn_and_wait(EventLoop *loop, char **arguments) {
    uv_stdio_container_t streams[] = {{UV_INHERIT_FD, {.fd = STDIN_FILENO}},
                                      {UV_INHERIT_FD, {.fd = STDOUT_FILENO}},
                                      {UV_INHERIT_FD, {.fd = STDERR_FILENO}}};
    uv_process_options_t how = {.exit_cb = on_exit_of_gdb,
                                .file = arguments[0],
                                .args = arguments,
                                .stdio_count = COUNT_OF(streams),
                                .stdio = streams};
    Gdb *gdb = malloc(sizeof *gdb);
    if (!gdb)
        return UV_ENOMEM;
    *gdb = (Gdb){.process.data = gdb, .loop = loop, .status = -1};
    int status = uv_spawn(&loop->uv, &gdb->process, &how);
    if (status == 0)
        status = wait_for_gdb(gdb);
    uv_close((uv_handle_t *)&gdb->process, free_gdb);
    return status;
}

static int run_gdb(EventLoop *loop, const Endpoint *endpoint, char *script, char **passed_on) {
    static char *const programs[] = {"gdb-multiarch", "gdb"};
    char connect[sizeof "target remote " + sizeof(EndpointName)];
    snprintf(connect, sizeof connect, "target remote %s", endpoint_name(endpoint).text);
    char *own[] = {NULL, "-q", "-x", script, "-ex", connect};
    size_t count = 0;
    while (passed_on && passed_on[count])
        count++;
    char **arguments = calloc(COUNT_OF(own) + count + 1, sizeof *arguments);
    int status = arguments ? UV_ENOENT : UV_ENOMEM;
    for (size_t i = 0; arguments && i < COUNT_OF(own) + count; i++)
        arguments[i] = i < COUNT_OF(own) ? own[i] : passed_on[i - COUNT_OF(own)];
    for (size_t i = 0; arguments && status == UV_ENOENT && i < COUNT_OF(programs); i++) {
        arguments[0] = programs[i];
        status = spawn_and_wait(loop, arguments);
    }
    free(arguments);
    if (status == UV_ENOENT)
        log_line("neither gdb-multiarch nor gdb is on the PATH; on Debian, install it with "
                 "'sudo apt install gdb-multiarch'");
    else if (status < 0)
        log_line("cannot start gdb: %s", uv_strerror(status));
    return status < 0 ? EXIT_BAD_INPUT : status;
}

static int serve_own_gdb(Host *host, const Options *options) {
    GdbPortConfig config = {
        .endpoint = endpoint_loopback(0), .view = options->gdb_view, .quiet = true};
    ScriptFile script = {0};
    Error error;
    GdbPort *port = gdb_port_open(&host->loop.uv, host->machine, config, &error);
    if (!port)
        return refuse(&error);
    WebPort *web = options->has_web
                       ? web_port_open(&host->loop.uv, &host->roster, &options->web, &error)
                       : NULL;
    int status = (web || !options->has_web) && script_file_create(&script, &error)
                     ? run_gdb(&host->loop, gdb_port_endpoint(port), (char *)script.path.bytes,
                               options->passed_on)
                     : refuse(&error);
    script_file_remove(&script);
    web_port_close(web);
    gdb_port_close(port);
    return status;
}

int command_gdb(Options *options) {
    if (options->launch.serial && strcmp(options->launch.serial, "stdio") == 0) {
        log_line("--serial stdio: gdb needs the terminal; give pty, tcp:PORT or a file");
        return EXIT_BAD_INPUT;
    }
    return host_run_for_debugger(options, NULL, serve_own_gdb);
}
