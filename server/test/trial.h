// One case on its own target: setting it up and running it to its ending.
#pragma once

#include <stdatomic.h>

#include "debug/target.h"
#include "server/test/suite.h"

// What all the trials of a run share. They only read it.
typedef struct TrialSettings {
    const Suite *suite;
    const char *failure_folder;
    bool updates_pictures;
    atomic_bool is_cancelled;
} TrialSettings;

typedef struct Trial {
    const TrialSettings *settings;
    const TestCase *test;
    Target *target;
    Client client;
    Buffer output[CHANNEL_COUNT]; // For a call, only the log has what came before it.
    uint64_t t_states;            // Of the call, or else of the whole run.
    double seconds;               // Emulated, in all.
    Buffer failures;              // Lines that say what went wrong. Empty while nothing has.
    Buffer notes;                 // Lines to show even if the case passes.
    bool picture_differs;
} Trial;

// Set the first three fields and zero the rest. It must not move until trial_end(), which closes
// the target. False means that the case itself is wrong; what the program does wrong is a failure.
bool trial_run(Trial *trial, Error *error);
void trial_end(Trial *trial);

// Puts the place of an item of the test file before the message, and is false.
bool trial_blame(const Trial *trial, const cJSON *item, Error *error);
