// A null-modem cable between the serial ports of two hosted machines. It loses no byte: a sender
// that gets too far ahead is held until the other has caught up.
#pragma once

#include "server/hosted_machine.h"

typedef struct CableEnd {
    HostedMachine *hosted; // NULL while there is no cable.
    const char *name;
    struct CableEnd *far;
    Client client;
    SliceWatcher watcher;
    size_t backlog; // A copy, so that looking at it does not take the machine from its thread.
    bool is_held;
} CableEnd;

// The name in a destination that is "machine:NAME", and otherwise NULL. Takes NULL.
const char *serial_cable_far_end(const char *destination);

// Call it for both ends before the loop runs. They start as zeroes, and must not move.
void serial_cable_plug(CableEnd *end, HostedMachine *hosted, const char *name, CableEnd *far);

// Unplug both before the loop runs again. Takes an end that was never plugged in.
void serial_cable_unplug(CableEnd *end);
