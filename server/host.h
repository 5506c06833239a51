// What every command starts from: an event loop with machines on it, wired to the outside.
#pragma once

#include "server/config.h"
#include "server/roster.h"

typedef struct Host {
    EventLoop loop;
    Roster roster;
    HostedMachine *machine; // The first, for a command that has only one.
    const Config *config;   // Its machines are the roster's, in order. NULL without --config.
} Host;

// Does a command's work and returns its exit status. It closes whatever it opens.
typedef int HostedCommand(Host *host, const Options *options);

// Builds the host from the launch in `options`, calls the command, and takes the host down.
// `console` is as in Wiring. Returns an exit status.
int host_run(Options *options, Pace pace, FILE *console, HostedCommand *command);

// Likewise for a command that lets debuggers in, which reach only the files below the root.
int host_run_for_debugger(Options *options, FILE *console, HostedCommand *command);

// Likewise with the machines of the file that `options` names.
int host_run_configured(Options *options, HostedCommand *command);

// Likewise with no machine, for a command whose clients launch their own.
int host_run_empty(const Options *options, HostedCommand *command);

// The folder below which clients reach files.
const char *host_root(const Options *options);

// Logs the error and returns the status for bad input.
int refuse(const Error *error);
