#include "server/hosted_machine.h"

#include <stdlib.h>

#include "server/loan.h"
#include "server/log.h"
#include "server/pacer.h"

// A slice is made of bursts, with a look at the host's clock after each. Sizing it from the last
// slice would not do: one instruction can cost a thousand times more than another.
enum { BURST_CYCLES = 50000 };

// Steps, and machines at real speed, finish within a short slice on the loop, with no change of
// thread. What does not is lent to the pool, unless it has a horizon to report at.
enum {
    SHORT_SLICE_NS = NS_PER_MS / 10,
    UNLENT_SLICE_NS = NS_PER_MS,
    POOL_SLICE_NS = 4 * NS_PER_MS
};

struct HostedMachine {
    uv_idle_t idle;
    uv_timer_t timer;
    Target *target;
    SliceWatcher *watchers;
    Pace pace;
    Pacer pacer;
    bool is_paced;        // The pacer has been in charge since it was started,
    uint64_t paced_clock; // and left the machine here.
    uint64_t horizon;
    unsigned holds;
    Loan loan;
    bool is_ahead; // Of real time, after the last slice.
    unsigned parts_to_close;
    bool is_woken; // A request has come since this slice began.
};

static uint64_t clock_of(const HostedMachine *hosted) {
    return target_machine(hosted->target)->cpu->clock;
}

static bool may_run(const HostedMachine *hosted) {
    return target_is_running(hosted->target) && hosted->holds == 0 &&
           clock_of(hosted) < hosted->horizon;
}

static bool wants_real_speed(const HostedMachine *hosted) {
    if (target_is_reversing(hosted->target))
        return false;
    if (hosted->pace != PACE_MAX_WHEN_BUSY)
        return hosted->pace == PACE_REAL;
    return target_is_starved_of_keys(hosted->target) ||
           machine_is_stuck(target_machine(hosted->target));
}

static uint64_t paced_limit(HostedMachine *hosted, uint64_t now) {
    uint64_t clock = clock_of(hosted);
    uint32_t hz = target_machine(hosted->target)->core->hz;
    if (!hosted->is_paced || clock != hosted->paced_clock || hz != hosted->pacer.hz)
        pacer_start(&hosted->pacer, now, clock, hz);
    return pacer_limit(&hosted->pacer, now, clock);
}

static void run_slice(HostedMachine *hosted, uint64_t duration, bool is_lent) {
    uint64_t start = uv_hrtime();
    bool is_paced = wants_real_speed(hosted);
    uint64_t pace_limit = is_paced ? paced_limit(hosted, start) : NEVER;
    uint64_t limit = MIN(pace_limit, hosted->horizon);
    while (may_run(hosted) && clock_of(hosted) < limit) {
        target_run(hosted->target, MIN(limit, clock_of(hosted) + BURST_CYCLES));
        if (uv_hrtime() - start >= duration || (is_lent && loan_is_recalled(&hosted->loan)))
            break;
    }
    hosted->is_paced = is_paced && target_is_running(hosted->target);
    hosted->paced_clock = clock_of(hosted);
    hosted->is_ahead = clock_of(hosted) >= pace_limit;
}

static void on_timer(uv_timer_t *timer);

static void finish_slice(HostedMachine *hosted) {
    hosted->is_woken = false;
    target_dispatch(hosted->target);
    for (SliceWatcher *watcher = hosted->watchers; watcher; watcher = watcher->next)
        watcher->after_slice(watcher->context);
    if (!hosted->target) // A watcher has closed it.
        return;

    bool is_busy = may_run(hosted) && !hosted->is_ahead;
    require_uv(uv_timer_stop(&hosted->timer));
    if (hosted->is_woken || (is_busy && hosted->horizon != NEVER))
        return;
    require_uv(uv_idle_stop(&hosted->idle));
    if (is_busy)
        loan_lend(&hosted->loan);
    else if (may_run(hosted))
        require_uv(uv_timer_start(&hosted->timer, on_timer, PACER_TICK_MS, 0));
}

static void on_idle(uv_idle_t *idle) {
    HostedMachine *hosted = idle->data;
    loan_recall(&hosted->loan);
    if (may_run(hosted))
        run_slice(hosted, hosted->horizon == NEVER ? SHORT_SLICE_NS : UNLENT_SLICE_NS, false);
    else
        hosted->is_paced = false;
    finish_slice(hosted);
}

static void on_pool(void *context) {
    run_slice(context, POOL_SLICE_NS, true);
}

static void close_part(HostedMachine *hosted) {
    if (--hosted->parts_to_close > 0)
        return;
    loan_close(&hosted->loan);
    free(hosted);
}

static void on_returned(void *context) {
    HostedMachine *hosted = context;
    if (hosted->target)
        finish_slice(hosted);
    else
        close_part(hosted);
}

static void wake(void *context) {
    HostedMachine *hosted = context;
    hosted->is_woken = true;
    require_uv(uv_idle_start(&hosted->idle, on_idle));
}

static void on_timer(uv_timer_t *timer) {
    wake(timer->data);
}

Pace pace_for_debugger(const Launch *launch) {
    return launch->speed == SPEED_MAX ? PACE_MAX_WHEN_BUSY : PACE_REAL;
}

static void announce(const char *line) {
    log_line("%s", line);
}

HostedMachine *hosted_machine_open(uv_loop_t *loop, Launch *launch, Pace pace, Buffer *warnings,
                                   Error *error) {
    launch->announce = announce;
    Target *target = target_open(launch, warnings, error);
    if (!target)
        return NULL;
    HostedMachine *hosted = malloc(sizeof *hosted);
    if (!hosted) {
        target_close(target);
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    *hosted =
        (HostedMachine){.target = target,
                        .pace = pace,
                        .horizon = NEVER,
                        .loan = {.context = hosted, .work = on_pool, .returned = on_returned}};
    if (!loan_open(&hosted->loan, loop, error)) {
        target_close(target);
        free(hosted);
        return NULL;
    }
    require_uv(uv_idle_init(loop, &hosted->idle));
    require_uv(uv_timer_init(loop, &hosted->timer));
    hosted->idle.data = hosted->timer.data = hosted;
    target_set_waker(target, wake, hosted);
    return hosted;
}

static void on_handle_closed(uv_handle_t *handle) {
    close_part(handle->data);
}

void hosted_machine_close(HostedMachine *hosted) {
    if (!hosted)
        return;
    target_close(hosted_machine_target(hosted));
    hosted->target = NULL;
    hosted->watchers = NULL;
    hosted->parts_to_close = 2 + hosted->loan.is_queued;
    uv_close((uv_handle_t *)&hosted->idle, on_handle_closed);
    uv_close((uv_handle_t *)&hosted->timer, on_handle_closed);
}

// The loan's return, which is always still to come, sets the machine going again.
void hosted_machine_recall(HostedMachine *hosted) {
    if (hosted)
        loan_recall(&hosted->loan);
}

Target *hosted_machine_target(HostedMachine *hosted) {
    hosted_machine_recall(hosted);
    return hosted->target;
}

const char *hosted_machine_name(const HostedMachine *hosted) {
    return target_machine(hosted->target)->type->name;
}

void hosted_machine_watch(HostedMachine *hosted, SliceWatcher *watcher) {
    watcher->next = hosted->watchers;
    hosted->watchers = watcher;
}

void hosted_machine_unwatch(HostedMachine *hosted, SliceWatcher *watcher) {
    SliceWatcher **link = &hosted->watchers;
    hosted_machine_recall(hosted);
    while (*link && *link != watcher)
        link = &(*link)->next;
    if (*link)
        *link = watcher->next;
}

void hosted_machine_set_horizon(HostedMachine *hosted, uint64_t clock) {
    hosted_machine_recall(hosted);
    hosted->horizon = clock;
    wake(hosted);
}

void hosted_machine_hold(HostedMachine *hosted, bool hold) {
    hosted_machine_recall(hosted);
    if (hold)
        hosted->holds++;
    else if (--hosted->holds == 0)
        wake(hosted);
}
