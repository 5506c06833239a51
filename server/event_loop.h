// The libuv loop of a command, which SIGINT, SIGTERM and SIGHUP bring to an orderly end.
//
// A command opens the loop, opens its parts on it, runs it, closes the parts, then closes the loop.
// A part that has been closed frees itself while the loop closes.
#pragma once

#include <uv.h>

#include "base/error.h"

enum { ENDING_SIGNAL_COUNT = 3 };

typedef struct EventLoop {
    uv_loop_t uv;
    uv_signal_t signals[ENDING_SIGNAL_COUNT];
    size_t signal_count;
    int signal_number; // The signal that ended the last run, or 0.
} EventLoop;

bool event_loop_open(EventLoop *loop, Error *error);

// Until this is called, a signal ends the process at once. Call it when the machines are open,
// since replaying a recording can take minutes in which the loop does not run.
bool event_loop_catch_signals(EventLoop *loop, Error *error);

// Returns after event_loop_stop() or a signal. It may be called again.
void event_loop_run(EventLoop *loop);
void event_loop_stop(EventLoop *loop);

// Lets every part finish closing. Aborts if one was left open, which is a bug.
void event_loop_close(EventLoop *loop);

// True if a libuv call succeeded. Otherwise the error is "WHAT: the reason".
bool check_uv(int status, const char *what, Error *error);

// For libuv calls that fail only when they are misused: aborts if one does.
void require_uv(int status);
