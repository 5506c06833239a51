#include "server/loan.h"

#include <stdio.h>
#include <stdlib.h>

// libuv reads this when the pool is first used, and otherwise starts four threads on any host.
static void ask_for_a_thread_per_core(void) {
    char count[16];
    snprintf(count, sizeof count, "%u", uv_available_parallelism());
    setenv("UV_THREADPOOL_SIZE", count, false);
}

bool loan_open(Loan *loan, uv_loop_t *loop, Error *error) {
    ask_for_a_thread_per_core();
    loan->loop = loop;
    loan->request.data = loan;
    loan->is_queued = false;
    atomic_init(&loan->is_lent, false);
    return check_uv(uv_mutex_init(&loan->in_use), "cannot make a lock", error);
}

void loan_close(Loan *loan) {
    uv_mutex_destroy(&loan->in_use);
}

static void on_pool(uv_work_t *request) {
    Loan *loan = request->data;
    uv_mutex_lock(&loan->in_use);
    if (!loan_is_recalled(loan))
        loan->work(loan->context);
    uv_mutex_unlock(&loan->in_use);
}

static void on_loop(uv_work_t *request, int status) {
    Loan *loan = request->data;
    require_uv(status);
    loan->is_queued = false;
    loan_recall(loan);
    loan->returned(loan->context);
}

void loan_lend(Loan *loan) {
    atomic_store(&loan->is_lent, true);
    if (!loan->is_queued)
        require_uv(uv_queue_work(loan->loop, &loan->request, on_pool, on_loop));
    loan->is_queued = true;
}

void loan_recall(Loan *loan) {
    if (!atomic_exchange(&loan->is_lent, false))
        return;
    uv_mutex_lock(&loan->in_use);
    uv_mutex_unlock(&loan->in_use);
}

bool loan_is_recalled(Loan *loan) {
    return !atomic_load(&loan->is_lent);
}
