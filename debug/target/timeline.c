#include "debug/target/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    // About a millisecond of replay, which bounds a step back. A snapshot costs a twentieth of
    // that.
    SNAPSHOT_INTERVAL = 4000000,
    MAX_SNAPSHOTS = 2048,
};

static uint64_t now(const Timeline *timeline) {
    return timeline->machine->cpu->clock;
}

void timeline_init(Timeline *timeline, Machine *machine, size_t budget, bool keeps_all_events) {
    *timeline = (Timeline){.machine = machine,
                           .budget = budget,
                           .keeps_all_events = keeps_all_events,
                           .next_snapshot = budget ? 0 : NEVER,
                           .present = machine->cpu->clock};
}

void timeline_free(Timeline *timeline) {
    snapshots_free(&timeline->snapshots);
    free(timeline->events);
    timeline->events = NULL;
}

uint64_t timeline_start(const Timeline *timeline) {
    return timeline->snapshots.count ? timeline->snapshots.items[0]->clock : now(timeline);
}

bool timeline_is_in_past(const Timeline *timeline) {
    return now(timeline) < timeline->present;
}

static size_t event_bytes(const Timeline *timeline) {
    return timeline->keeps_all_events ? 0 : timeline->event_count * sizeof(StampedEvent);
}

size_t timeline_bytes(const Timeline *timeline) {
    return timeline->snapshots.bytes + event_bytes(timeline);
}

static void keep_checkpoints_within(Timeline *timeline, uint64_t first, uint64_t last) {
    size_t kept = 0;
    for (size_t i = 0; i < timeline->checkpoint_count; i++)
        if (timeline->checkpoints[i].clock >= first && timeline->checkpoints[i].clock <= last)
            timeline->checkpoints[kept++] = timeline->checkpoints[i];
    timeline->checkpoint_count = kept;
}

static bool is_checkpoint(const Timeline *timeline, uint64_t clock) {
    for (size_t i = 0; i < timeline->checkpoint_count; i++)
        if (timeline->checkpoints[i].clock == clock)
            return true;
    return false;
}

// The one that leaves the smallest gap for its distance from the current moment, so that the gaps
// grow with that distance. 0 if none may go.
static size_t choose_least_missed(const Timeline *timeline) {
    const Snapshots *snapshots = &timeline->snapshots;
    size_t nearest = snapshots_up_to(snapshots, now(timeline)) - 1;
    size_t guarded = snapshots_up_to(snapshots, timeline->guarded) - 1;
    size_t chosen = 0;
    double least = INFINITY;
    for (size_t i = 1; i < snapshots->count; i++) {
        uint64_t clock = snapshots->items[i]->clock;
        uint64_t end =
            i + 1 < snapshots->count ? snapshots->items[i + 1]->clock : timeline->present;
        double loss = (double)(end - snapshots->items[i - 1]->clock) /
                      (fabs((double)clock - (double)now(timeline)) + SNAPSHOT_INTERVAL);
        if (loss < least && i != nearest && i != guarded && !is_checkpoint(timeline, clock)) {
            least = loss;
            chosen = i;
        }
    }
    return chosen;
}

// Moves the start of history on to the second snapshot, if the machine is not before that.
static bool forget_oldest(Timeline *timeline) {
    Snapshots *snapshots = &timeline->snapshots;
    if (snapshots->count < 2 || snapshots->items[1]->clock > now(timeline) ||
        timeline_is_in_past(timeline))
        return false;
    snapshots_remove(snapshots, 0);
    keep_checkpoints_within(timeline, timeline_start(timeline), NEVER);
    size_t spent = snapshots->items[0]->events_applied - timeline->events_dropped;
    if (spent > 0 && !timeline->keeps_all_events) {
        timeline->event_count -= spent;
        timeline->next_event -= spent;
        timeline->events_dropped += spent;
        memmove(timeline->events, timeline->events + spent,
                timeline->event_count * sizeof(StampedEvent));
    }
    return true;
}

static void fit_budget(Timeline *timeline) {
    while (timeline_bytes(timeline) > timeline->budget ||
           timeline->snapshots.count > MAX_SNAPSHOTS) {
        // Thinning out snapshots frees no events.
        if (event_bytes(timeline) > timeline->budget / 2 && forget_oldest(timeline))
            continue;
        size_t index = choose_least_missed(timeline);
        if (index > 0)
            snapshots_remove(&timeline->snapshots, index);
        else if (!forget_oldest(timeline))
            return;
    }
}

// A snapshot that there is no memory for only makes a replay longer.
void timeline_keep(Timeline *timeline) {
    if (timeline->budget == 0)
        return;
    timeline->next_snapshot = now(timeline) + SNAPSHOT_INTERVAL;
    if (snapshots_take(&timeline->snapshots, timeline->machine,
                       timeline->events_dropped + timeline->next_event))
        fit_budget(timeline);
}

static void keep_if_due(Timeline *timeline) {
    if (now(timeline) < timeline->next_snapshot)
        return;
    size_t before = snapshots_up_to(&timeline->snapshots, now(timeline));
    uint64_t due = before ? timeline->snapshots.items[before - 1]->clock + SNAPSHOT_INTERVAL : 0;
    if (now(timeline) >= due)
        timeline_keep(timeline);
    else
        timeline->next_snapshot = due;
}

static uint64_t next_event_clock(const Timeline *timeline) {
    return timeline->next_event < timeline->event_count
               ? timeline->events[timeline->next_event].clock
               : NEVER;
}

static void replay_due_events(Timeline *timeline) {
    timeline->is_replaying = true;
    while (next_event_clock(timeline) <= now(timeline))
        machine_apply(timeline->machine, timeline->events[timeline->next_event++].event);
    timeline->is_replaying = false;
}

bool timeline_run(Timeline *timeline, uint64_t limit, bool pass_mark) {
    keep_if_due(timeline);
    limit = MIN(limit, timeline->next_snapshot);
    timeline->is_replaying = timeline_is_in_past(timeline);
    if (timeline->is_replaying)
        limit = MIN(limit, MIN(timeline->present, next_event_clock(timeline)));
    bool at_mark = machine_run(timeline->machine, limit, pass_mark);
    timeline->present = MAX(timeline->present, now(timeline));
    replay_due_events(timeline);
    return at_mark;
}

void timeline_drop_future(Timeline *timeline) {
    Snapshots *snapshots = &timeline->snapshots;
    while (snapshots_up_to(snapshots, now(timeline)) < snapshots->count)
        snapshots_remove(snapshots, snapshots->count - 1);
    keep_checkpoints_within(timeline, 0, now(timeline));
    timeline->event_count = timeline->next_event;
    timeline->present = now(timeline);
}

static void log_event(Timeline *timeline, Event event) {
    if (array_reserve(&timeline->events, &timeline->event_capacity, timeline->event_count + 1,
                      sizeof(StampedEvent))) {
        timeline->events[timeline->event_count++] = (StampedEvent){now(timeline), event};
        timeline->next_event = timeline->event_count;
        return;
    }
    // Without this event the past cannot be replayed, so history starts again.
    snapshots_free(&timeline->snapshots);
    timeline->checkpoint_count = 0;
    timeline->next_snapshot = timeline->budget ? 0 : NEVER;
}

uint8_t timeline_apply(Timeline *timeline, Event event) {
    if (timeline_is_in_past(timeline))
        timeline_drop_future(timeline);
    if (timeline->budget > 0 || timeline->keeps_all_events)
        log_event(timeline, event);
    uint8_t result = machine_apply(timeline->machine, event);
    timeline->present = now(timeline);
    return result;
}

bool timeline_adopt(Timeline *timeline, const StampedEvent *events, size_t count,
                    uint64_t present) {
    if (!array_reserve(&timeline->events, &timeline->event_capacity, count + 1, sizeof *events))
        return false;
    if (count > 0)
        memcpy(timeline->events, events, count * sizeof *events);
    timeline->event_count = count;
    timeline->next_event = 0;
    timeline->present = MAX(present, now(timeline));
    replay_due_events(timeline);
    return true;
}

void timeline_approach(Timeline *timeline, uint64_t clock) {
    size_t before = snapshots_up_to(&timeline->snapshots, MAX(clock, timeline_start(timeline)));
    if (before == 0)
        return;
    const Snapshot *snapshot = timeline->snapshots.items[before - 1];
    if (snapshot->clock <= now(timeline) && now(timeline) <= clock)
        return;
    snapshots_restore(snapshot, timeline->machine);
    timeline->next_event = snapshot->events_applied - timeline->events_dropped;
    timeline->next_snapshot = snapshot->clock + SNAPSHOT_INTERVAL;
    replay_due_events(timeline);
}

void timeline_replay(Timeline *timeline, uint64_t clock) {
    while (now(timeline) < MIN(clock, timeline->present))
        timeline_run(timeline, clock, true);
}

void timeline_seek(Timeline *timeline, uint64_t clock) {
    timeline_approach(timeline, clock);
    timeline_replay(timeline, clock);
}
