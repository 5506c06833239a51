#include "server/host.h"

#include "server/command.h"
#include "server/config_roster.h"
#include "server/log.h"

int refuse(const Error *error) {
    log_line("%s", error->message);
    return EXIT_BAD_INPUT;
}

int host_run(Options *options, Pace pace, FILE *console, HostedCommand *command) {
    NamedMachine only = {.wiring.console = console};
    Host host = {.roster = {&only, 1}};
    Error error;
    if (!event_loop_open(&host.loop, &error))
        return refuse(&error);
    Buffer warnings = {0};
    host.machine = hosted_machine_open(&host.loop.uv, &options->launch, pace, &warnings, &error);
    log_text(buffer_text(&warnings), warnings.size);
    buffer_free(&warnings);
    only.hosted = host.machine;
    only.name = host.machine ? hosted_machine_name(host.machine) : NULL;
    bool opened = host.machine && event_loop_catch_signals(&host.loop, &error) &&
                  wiring_open(&only.wiring, &host.loop.uv, host.machine, &error);
    int status = opened ? command(&host, options) : refuse(&error);
    if (!wiring_close(&only.wiring) && status == EXIT_DONE)
        status = EXIT_BAD_INPUT;
    hosted_machine_close(host.machine);
    event_loop_close(&host.loop);
    return status;
}

int host_run_for_debugger(Options *options, FILE *console, HostedCommand *command) {
    Error error;
    if (!launch_set_root(&options->launch, host_root(options), &error))
        return refuse(&error);
    return host_run(options, pace_for_debugger(&options->launch), console, command);
}

static int run_config(Config *config, const Options *options, HostedCommand *command) {
    Host host = {.config = config};
    Error error;
    if (!event_loop_open(&host.loop, &error))
        return refuse(&error);
    bool opened =
        config_open_roster(config, &host.loop.uv, host_root(options), &host.roster, &error) &&
        event_loop_catch_signals(&host.loop, &error);
    host.machine = opened ? roster_at(&host.roster, 0)->hosted : NULL;
    int status = opened ? command(&host, options) : refuse(&error);
    if (!config_close_roster(&host.roster) && status == EXIT_DONE)
        status = EXIT_BAD_INPUT;
    event_loop_close(&host.loop);
    return status;
}

int host_run_configured(Options *options, HostedCommand *command) {
    Config config;
    Error error;
    int status = config_open(&config, options, &error) ? run_config(&config, options, command)
                                                       : refuse(&error);
    config_close(&config);
    return status;
}

int host_run_empty(const Options *options, HostedCommand *command) {
    Host host = {0};
    Error error;
    if (!event_loop_open(&host.loop, &error))
        return refuse(&error);
    int status =
        event_loop_catch_signals(&host.loop, &error) ? command(&host, options) : refuse(&error);
    event_loop_close(&host.loop);
    return status;
}

const char *host_root(const Options *options) {
    return options->root ? options->root : ".";
}
