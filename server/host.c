#include "server/host.h"

#include "server/command.h"
#include "server/log.h"

int refuse(const Error *error) {
    log_line("%s", error->message);
    return EXIT_BAD_INPUT;
}

int host_run(Options *options, Pace pace, FILE *console, HostedCommand *command) {
    Host host = {.wiring.console = console};
    Error error;
    if (!event_loop_open(&host.loop, &error))
        return refuse(&error);
    host.machine = hosted_machine_open(&host.loop.uv, &options->launch, pace, &error);
    bool opened = host.machine && wiring_open(&host.wiring, &host.loop.uv, host.machine, &error);
    int status = opened ? command(&host, options) : refuse(&error);
    if (!wiring_close(&host.wiring) && status == EXIT_DONE)
        status = EXIT_BAD_INPUT;
    hosted_machine_close(host.machine);
    event_loop_close(&host.loop);
    return status;
}

int host_run_for_debugger(Options *options, FILE *console, HostedCommand *command) {
    Error error;
    if (!launch_set_root(&options->launch, options->root ? options->root : ".", &error))
        return refuse(&error);
    Pace pace = options->launch.speed == SPEED_MAX ? PACE_MAX_WHEN_BUSY : PACE_REAL;
    return host_run(options, pace, console, command);
}
