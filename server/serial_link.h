// The far end of a machine's serial port, or of a link of its own: tcp:[HOST:]PORT, pty, stdio, a
// terminal device, or a file that takes the output.
//
// Input is read only as fast as the machine takes it, and a slow TCP peer holds the machine back.
#pragma once

#include "server/endpoint.h"
#include "server/hosted_machine.h"

typedef struct SerialLink SerialLink;

typedef struct LinkRequest {
    const char *flag, *key; // Of the option that asks for it.
    Channel channel;
    const char *destination; // NULL if the user did not ask.
} LinkRequest;

enum { MAX_LINKS = 2 };

// The serial port is link 0.
LinkRequest serial_link_request(const Target *target, size_t index);

// Succeeds if a remote client may ask for this: a loopback port, or a plain file below `root`.
bool serial_link_check_confined(const char *root, const char *destination, Error *error);

SerialLink *serial_link_open(uv_loop_t *loop, HostedMachine *hosted, LinkRequest request,
                             Error *error);
// As output_file_stop_waiting(), if it leads to a file or to standard output. Takes NULL.
bool serial_link_stop_waiting(SerialLink *link, Error *error);

void serial_link_send(SerialLink *link, const uint8_t *bytes, size_t size);

const LinkRequest *serial_link_purpose(const SerialLink *link);

// Where a peer finds it. Each is NULL for a link of another kind.
const Endpoint *serial_link_endpoint(const SerialLink *link);
const char *serial_link_pty(const SerialLink *link);

// False if its file could not be written. Takes NULL.
bool serial_link_close(SerialLink *link);
