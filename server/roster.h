// The machines that a server hosts, each under the name by which a client asks for it.
#pragma once

#include "server/wiring.h"

typedef struct NamedMachine {
    const char *name; // Borrowed.
    HostedMachine *hosted;
    Wiring wiring;
} NamedMachine;

// All zeroes is an empty roster. Its machines never move.
typedef struct Roster {
    NamedMachine *machines;
    size_t count;
} Roster;

// NULL past the last.
NamedMachine *roster_at(const Roster *roster, size_t index);

// A NULL name asks for the only machine. On failure the error says which there are.
NamedMachine *roster_find(const Roster *roster, const char *name, Error *error);
