// The far end of a machine's serial port: tcp:[HOST:]PORT, pty, stdio, a terminal device, or a file
// that takes the output.
//
// Input is read only as fast as the machine takes it, and a slow TCP peer holds the machine back.
#pragma once

#include "server/endpoint.h"
#include "server/hosted_machine.h"

typedef struct SerialLink SerialLink;

// Succeeds if a remote client may ask for this: a loopback port, or a plain file below `root`.
bool serial_link_check_confined(const char *root, const char *destination, Error *error);

SerialLink *serial_link_open(uv_loop_t *loop, HostedMachine *hosted, const char *destination,
                             Error *error);
void serial_link_send(SerialLink *link, const uint8_t *bytes, size_t size);

// Where a peer finds it. Each is NULL for a link of another kind.
const Endpoint *serial_link_endpoint(const SerialLink *link);
const char *serial_link_pty(const SerialLink *link);

// False if its file could not be written. Takes NULL.
bool serial_link_close(SerialLink *link);
