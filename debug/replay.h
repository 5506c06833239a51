// Saving a target's run, and what is known of a run that a launch's `replay` has opened.
//
// Such a target opens, and reloads, at the end of the recording with its whole past. A restart
// takes it to the start, with the recording as its future.
#pragma once

#include "debug/target.h"

// How a run ended.
typedef struct Verdict {
    uint8_t status;     // As the exit status of `run`: 0 if it passed.
    const char *reason; // A phrase for the user.
} Verdict;

// Saves the run up to the current moment, atomically. The launch must have `keeps_all_events`.
bool target_save_recording(const Target *target, const char *path, Verdict verdict, Error *error);

// For a target that has just opened a recording. False if the replay ended in another state.
bool target_replayed_verdict(const Target *target, Verdict *verdict);
