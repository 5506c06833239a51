// Standard input and output, taken over for a protocol.
//
// The protocol gets its own copies. Standard output then leads to standard error, so no stray write
// can get into it.
#pragma once

#include "server/connection.h"
#include "server/output_file.h"

// All zeroes is "not open".
typedef struct StandardStreams {
    Connection *input;
    Connection *output; // For a pipe or a socket,
    OutputFile file;    // and for anything else.
} StandardStreams;

// The handler may hear of the end twice, once for each direction. Close the streams on failure too.
bool standard_streams_open(StandardStreams *streams, uv_loop_t *loop, ConnectionHandler handler,
                           Error *error);
void standard_streams_send(StandardStreams *streams, const uint8_t *bytes, size_t size);

// False if output to a file was lost.
bool standard_streams_close(StandardStreams *streams);
