// Runs a machine while recording it, or replays it from what was recorded. See debug/history.h.
#pragma once

#include "debug/history.h"
#include "debug/target/snapshots.h"

typedef struct Timeline {
    Machine *machine;
    size_t budget;
    bool keeps_all_events;

    StampedEvent *events;
    size_t event_count, event_capacity;
    size_t events_dropped; // From the front.
    size_t next_event;     // The first that the machine has not had.

    Snapshots snapshots;
    uint64_t next_snapshot; // The clock at which to think of another.
    uint64_t present;
    uint64_t guarded;  // The last snapshot at or before this clock is never thinned out.
    bool is_replaying; // What the machine is doing now, it has done before.

    Checkpoint checkpoints[MAX_CHECKPOINTS];
    size_t checkpoint_count;
} Timeline;

void timeline_init(Timeline *timeline, Machine *machine, size_t budget, bool keeps_all_events);
void timeline_free(Timeline *timeline);

uint64_t timeline_start(const Timeline *timeline);
bool timeline_is_in_past(const Timeline *timeline);
size_t timeline_bytes(const Timeline *timeline);

// As machine_run(), but it may return early.
bool timeline_run(Timeline *timeline, uint64_t limit, bool pass_mark);

// As machine_apply(). It drops the future.
uint8_t timeline_apply(Timeline *timeline, Event event);
void timeline_drop_future(Timeline *timeline);

bool timeline_adopt(Timeline *timeline, const StampedEvent *events, size_t count, uint64_t present);

// Makes the current moment quick to come back to.
void timeline_keep(Timeline *timeline);

// Restores the last snapshot at or before the clock, unless the machine is nearer to it already.
void timeline_approach(Timeline *timeline, uint64_t clock);

// Runs, past every mark and notice, to the first boundary at or after the clock.
void timeline_replay(Timeline *timeline, uint64_t clock);

// Both of those.
void timeline_seek(Timeline *timeline, uint64_t clock);
