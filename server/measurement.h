// --coverage and --profile: watching a run, and saving what was seen.
#pragma once

#include "debug/measure/coverage.h"
#include "debug/measure/profile.h"
#include "server/options.h"

// It must not move between its start and its end.
typedef struct Measurement {
    const Options *options;
    Target *target;
    CoverageRun coverage;
    Profile profile;
} Measurement;

// Does nothing to a run that asks for neither. After a success, measurement_end() must follow.
bool measurement_start(Measurement *measurement, const Options *options, Target *target,
                       Error *error);

// Writes the files and frees everything. One file's failure does not cost the other.
bool measurement_end(Measurement *measurement, Error *error);

// Writes a finished report to its file, and frees the text.
bool measurement_save(const char *path, Buffer *text, Error *error);
