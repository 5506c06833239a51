// `profile`: the costliest routines of the recent past, found by replaying it.
#include <inttypes.h>
#include <stdlib.h>

#include "debug/history.h"
#include "debug/measure/profile.h"
#include "debug/monitor/command.h"

// The replay holds up every client, so its length is limited.
enum { DEFAULT_ROWS = 10, MAX_ROWS = 1000, DEFAULT_T_STATES = 12000000, MAX_SECONDS = 60 };

static int costliest_first(const void *first, const void *second) {
    const ProfileRoutine *a = first, *b = second;
    if (a->self != b->self)
        return a->self > b->self ? -1 : 1;
    return (a->key > b->key) - (a->key < b->key);
}

static bool show(const Invocation *call, const Profile *profile, size_t rows) {
    size_t count = profile->routines.count;
    ProfileRoutine *routines = calloc(count, sizeof *routines);
    if (!routines)
        return FAIL_OUT_OF_MEMORY(call->error);
    for (size_t i = 0; i < count; i++)
        routines[i] = *(const ProfileRoutine *)table_row(&profile->routines, i);
    qsort(routines, count, sizeof *routines, costliest_first);
    double total = (double)profile->total;
    buffer_printf(call->output, "The last %" PRIu64 " T-states (%.3f s):\n", profile->total,
                  total / target_machine(call->target)->core->hz);
    buffer_printf(call->output, "%11s %6s %11s %6s %9s  routine\n", "self", "share", "inclusive",
                  "share", "calls");
    for (const ProfileRoutine *row = routines; row < routines + MIN(rows, count); row++) {
        buffer_printf(call->output, "%11" PRIu64 " %5.1f%% %11" PRIu64 " %5.1f%% %9" PRIu64 "  ",
                      row->self, 100 * (double)row->self / total, row->inclusive,
                      100 * (double)row->inclusive / total, row->calls);
        profile_append_name(row, call->output);
        buffer_append_byte(call->output, '\n');
    }
    if (count > rows)
        buffer_printf(call->output, "and %zu more\n", count - rows);
    free(routines);
    return true;
}

bool command_profile(const Invocation *call) {
    const Machine *machine = target_machine(call->target);
    const char *const *arguments = call->arguments;
    int64_t rows = DEFAULT_ROWS, seconds = 0;
    if ((arguments[0] && !argument_number(call, arguments[0], "a count", 1, MAX_ROWS, &rows)) ||
        (arguments[1] &&
         !argument_number(call, arguments[1], "a number of seconds", 1, MAX_SECONDS, &seconds)))
        return false;
    uint64_t span = seconds ? (uint64_t)seconds * machine->core->hz : DEFAULT_T_STATES;
    uint64_t now = machine->cpu->clock;
    Profile profile;
    profile_init(&profile);
    bool ok = history_walk(call->target, now - MIN(now, span), &profile.tracer, call->error) &&
              profile_finish(&profile, call->error);
    if (ok && profile.total == 0)
        buffer_append_text(call->output, "Nothing has run yet.\n");
    else if (ok)
        ok = show(call, &profile, (size_t)rows);
    profile_free(&profile);
    return ok;
}
