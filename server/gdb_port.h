// The port on which one machine speaks the GDB remote protocol, to one debugger at a time.
//
// A connection becomes the debugger with its first byte, so a probe of the port disturbs nothing.
#pragma once

#include "rsp/session.h"
#include "server/endpoint.h"
#include "server/hosted_machine.h"

typedef struct GdbPort GdbPort;

typedef struct GdbPortConfig {
    Endpoint endpoint;
    bool on_stdio; // In place of the endpoint: one debugger, on standard input and output.
    RspView view;
    bool quiet; // Log only trouble, not arrivals and departures.
    void *context;
    void (*debugger_left)(void *context); // Optional. It must not close the port.
} GdbPortConfig;

GdbPort *gdb_port_open(uv_loop_t *loop, HostedMachine *hosted, GdbPortConfig config, Error *error);
const Endpoint *gdb_port_endpoint(const GdbPort *port); // NULL on standard streams.

// Takes NULL.
void gdb_port_close(GdbPort *port);
