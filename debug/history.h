// A target's past: snapshots, and the events between them, from which any moment is replayed.
//
// A moment is a value of the machine's clock, with every event stamped at or before it applied.
// Running forwards from the past replays, with no output, until it reaches the present. Changing
// anything in the past, or typing there, drops the future. To run backwards, see RunRequest.
#pragma once

#include "debug/tracer.h"

enum { DEFAULT_HISTORY_MIB = 64, MAX_CHECKPOINTS = 64, MAX_CHECKPOINT_NAME = 32 };

typedef struct StampedEvent {
    uint64_t clock;
    Event event;
} StampedEvent;

typedef struct HistorySummary {
    uint64_t start;   // The earliest moment that can be reached.
    uint64_t present; // The latest.
    size_t snapshots;
    size_t bytes;
    size_t budget; // 0 if history is off.
} HistorySummary;

HistorySummary history_summary(const Target *target);

// Those since the start of history, or all of them if the launch has `keeps_all_events`.
const StampedEvent *history_events(const Target *target, size_t *count);

// Gives a target that has not run a future: events in order, and the clock at which it ends.
bool history_adopt(Target *target, const StampedEvent *events, size_t count, uint64_t present,
                   Error *error);

// Everything below fails, saying why, if history is off or the target is running backwards. None of
// it runs in slices, so each takes as long as its replay.

// Stops the target at the first boundary between steps at or after `clock`, and tells the clients
// as for a restart, with STOP_MOVED.
bool history_go_to(Target *target, uint64_t clock, Error *error);

// These three come back to the moment that they started from, and tell nobody.

// Calls `look` with the machine at that moment.
bool history_visit(Target *target, uint64_t clock,
                   void (*look)(void *context, const Target *target), void *context, Error *error);

// Shows the tracer every step from `from`, or the start of history, up to the current moment.
bool history_walk(Target *target, uint64_t from, const Tracer *tracer, Error *error);

// Finds the last step that wrote to the address, replaying about `effort` T-states at most.
// `*clock` is the moment before that step or, if none was found, the earliest moment searched.
bool history_find_write(Target *target, Address address, uint64_t effort, bool *found,
                        uint64_t *clock, Error *error);

// A checkpoint names a moment, and keeps its snapshot. It goes if its moment is dropped.
typedef struct Checkpoint {
    char name[MAX_CHECKPOINT_NAME + 1];
    uint64_t clock;
} Checkpoint;

// Names the current moment. A name that is in use moves.
bool history_set_checkpoint(Target *target, const char *name, Error *error);
bool history_remove_checkpoint(Target *target, const char *name);
const Checkpoint *history_checkpoint_at(const Target *target, size_t index); // NULL past the last.
const Checkpoint *history_find_checkpoint(const Target *target, const char *name);
