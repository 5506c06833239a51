// The port on which a server speaks the Debug Adapter Protocol, to many clients at once.
//
// A connection becomes a debugger when it launches or attaches, so a probe disturbs nothing.
#pragma once

#include "server/endpoint.h"
#include "server/roster.h"

typedef struct DapPort DapPort;

typedef struct DapPortConfig {
    Endpoint endpoint;
    const char *root; // What a client launches reaches only the files below it. It is borrowed.
    void *context;
    void (*debugger_left)(void *context); // Optional. It must not close the port.
} DapPortConfig;

// The roster outlives the port. If it is empty, clients can only launch their own.
DapPort *dap_port_open(uv_loop_t *loop, const Roster *roster, DapPortConfig config, Error *error);
const Endpoint *dap_port_endpoint(const DapPort *port);

// Takes NULL.
void dap_port_close(DapPort *port);
