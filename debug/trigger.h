// What a breakpoint does when it is reached: test a condition, count the hit, then stop or log.
// Backwards only the condition counts, and a trigger with a log message does nothing.
#pragma once

#include "debug/breakpoint.h"

// A scope that lies in no function: the last byte of memory.
enum { GLOBAL_SCOPE = ADDRESS_SPACE - 1 };

// Each part is left out if it is NULL or empty.
typedef struct Trigger {
    const char *condition;
    // A number after one of == != < <= > >= %, or alone for ==. Hits count from 1, and only while
    // the condition holds.
    const char *hit_condition;
    // Logged as a line in place of stopping. {EXPRESSION} shows a value in decimal and
    // {EXPRESSION:x} in hexadecimal; {{ and }} are braces.
    const char *log_message;
} Trigger;

// Names mean what they do to the code at `scope`. Hits are counted in `*hits`, which conditions may
// share and which must outlive them; with NULL the condition has a count of its own.
// The condition must be given to breakpoint_add() or released.
bool trigger_compile(const Target *target, const Trigger *trigger, Address scope, uint64_t *hits,
                     Condition *condition, Error *error);
