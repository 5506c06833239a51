// Logging each call of the machine's firmware, with its arguments and results.
//
// The lines go to CHANNEL_LOG. The log is a tracer, so it costs nothing while it is off and a
// replay adds nothing to it.
#pragma once

#include "debug/target.h"

typedef struct CallLog CallLog;

// Fails if the machine describes no calls. The log stays on through a restart or a reload.
bool call_log_start(Target *target, Error *error);
void call_log_stop(Target *target);
bool call_log_is_on(const Target *target);
