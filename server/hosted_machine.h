// One target, run in short slices on the event loop and its thread pool. It knows no protocol.
//
// A request wakes it before the loop next waits, so a step never waits for a timer. A stopped
// machine has nothing on the loop at all.
#pragma once

#include "debug/target.h"
#include "server/event_loop.h"

typedef struct HostedMachine HostedMachine;

typedef enum Pace {
    PACE_REAL,
    PACE_MAX,
    PACE_MAX_WHEN_BUSY, // Real speed while only the user can give it something to do.
} Pace;

// Called after every slice. Its owner keeps the struct until it stops watching.
typedef struct SliceWatcher {
    void *context;
    void (*after_slice)(void *context);
    struct SliceWatcher *next; // The machine's.
} SliceWatcher;

Pace pace_for_debugger(const Launch *launch);

// Takes over the launch.
HostedMachine *hosted_machine_open(uv_loop_t *loop, Launch *launch, Pace pace, Buffer *warnings,
                                   Error *error);

// Detach every client and watcher first. Takes NULL.
void hosted_machine_close(HostedMachine *hosted);

// A busy machine runs on the thread pool. Each of these takes it back until the loop's next turn,
// so a callback must call one before it touches the target, or a session that holds the target. The
// second takes NULL.
Target *hosted_machine_target(HostedMachine *hosted);
void hosted_machine_recall(HostedMachine *hosted);

// The name in the ready line, by which a client attaches.
const char *hosted_machine_name(const HostedMachine *hosted);

void hosted_machine_watch(HostedMachine *hosted, SliceWatcher *watcher);
void hosted_machine_unwatch(HostedMachine *hosted, SliceWatcher *watcher);

// Ends a slice at this clock, whatever the host's speed, and runs no further until it is moved.
void hosted_machine_set_horizon(HostedMachine *hosted, uint64_t clock);

// Emulated time stands still while anyone holds the machine, which lets a slow reader catch up.
// Requests are still answered.
void hosted_machine_hold(HostedMachine *hosted, bool hold);
