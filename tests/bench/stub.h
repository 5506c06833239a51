// A GDB stub in a child process, z80dbg's or MAME's, and one small client for both.
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "base/buffer.h"

typedef struct {
    pid_t process;
    int socket;
    double start_seconds; // From the spawn to z80dbg's ready line.
    Buffer packet, input, reply;
} Stub;

// Both stop at the start of WORKLOAD_FILE. `history` is z80dbg's budget in MiB.
Stub stub_start_z80dbg(const char *machine, const char *history);
Stub stub_start_mame(const Buffer *image);

// Starts `z80dbg serve --config` and gives the gdb ports of its first `count` machines.
pid_t stub_start_daemon(const char *config, unsigned *ports, size_t count);
Stub stub_join(pid_t daemon, unsigned port);

// Closes the connection and leaves the process running.
void stub_leave(Stub *stub);
void stub_end(Stub *stub);

// Sends a packet and returns the seconds until the reply, which must begin with `expected`.
double stub_request(Stub *stub, const char *expected, const char *packet);

// Continues without waiting.
void stub_resume(Stub *stub);

// Sends Ctrl-C and returns the seconds until the stop is reported.
double stub_interrupt(Stub *stub);

// Sends a Z or z packet, such as "Z0", for one byte. `suffix` may hold a condition.
void stub_point(Stub *stub, const char *kind, unsigned address, const char *suffix);

// Continues, and fails unless the program counter is then at `address`.
double stub_run_to(Stub *stub, const char *packet, unsigned address);

// z80dbg's T-states since the start.
uint64_t stub_cycles(Stub *stub);
