// A target's side of recordings.
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "debug/target/state.h"

// A machine that has ended may give its notice again and again with no time passing.
enum { MAX_IDLE_RUNS = 1000 };

enum { SECONDS_PER_MINUTE = 60, ANNOUNCED_MINUTES = 10 };

bool target_save_recording(const Target *target, const char *path, Verdict verdict, Error *error) {
    const Media *media = target->media;
    if (!target->launch.keeps_all_events)
        return FAIL(error, "%s: the machine was not started for recording", path);
    return recording_write(path, target->machine,
                           media->recording ? &media->recording->disk : &media->watched_disk,
                           target->timeline.events, target->timeline.next_event, verdict, error);
}

bool target_replayed_verdict(const Target *target, Verdict *verdict) {
    Error difference;
    *verdict = target->media->recording->verdict;
    return recording_check_end(target->media->recording, target->machine, &difference);
}

bool replay_find_program(Launch *launch, const Media *media, Error *error) {
    const char *path = media->recording ? media->recording->program.name : NULL;
    Error ignored;
    if (launch->program || !path || !file_check_below(launch->root, path, &ignored) ||
        access(path, R_OK) != 0)
        return true;
    return launch_set_program(launch, path, error);
}

bool replay_adopt(Target *target, Error *error) {
    const Recording *recording = target->media->recording;
    return !recording || history_adopt(target, recording->events, recording->event_count,
                                       recording->end_clock, error);
}

static void run_to_present(Timeline *timeline) {
    const Cpu *cpu = timeline->machine->cpu;
    for (int idle = 0; timeline_is_in_past(timeline) && idle < MAX_IDLE_RUNS;) {
        uint64_t before = cpu->clock;
        timeline_run(timeline, timeline->present, true);
        idle = cpu->clock == before ? idle + 1 : 0;
    }
    timeline_drop_future(timeline);
}

static void announce_long_replay(const Target *target) {
    uint64_t minutes =
        target->media->recording->end_clock / target->machine->core->hz / SECONDS_PER_MINUTE;
    if (minutes < ANNOUNCED_MINUTES || !target->launch.announce)
        return;
    Buffer line = {0};
    buffer_printf(&line,
                  "%s: replaying %" PRIu64 " minutes of emulated time; this may take a while",
                  target->launch.replay, minutes);
    target->launch.announce(buffer_text(&line));
    buffer_free(&line);
}

void replay_go_to_end(Target *target, Buffer *warnings) {
    const Recording *recording = target->media->recording;
    const char *path = target->launch.replay;
    Error difference;
    if (!recording)
        return;
    announce_long_replay(target);
    run_to_present(&target->timeline);
    Stop *stop = &target->stop;
    *stop = (Stop){.reason = recording->verdict.status == 0 ? STOP_MOVED : STOP_FAULT};
    snprintf(stop->text, sizeof stop->text, "%s", recording->verdict.reason);
    buffer_printf(warnings, "%s: the recorded run ended: %s\n", path, recording->verdict.reason);
    if (recording_check_end(recording, target->machine, &difference))
        return;
    *stop = (Stop){.reason = STOP_FAULT, .text = "the replay diverged from the recording"};
    buffer_printf(warnings,
                  "%s: the replay diverged: %s; use the release of z80dbg that recorded it\n", path,
                  difference.message);
}
