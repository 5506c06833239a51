// Lends something to libuv's thread pool a spell at a time, and takes it back at a moment's notice.
//
// Whatever is lent belongs to the loop's thread except between loan_lend() and loan_recall(), so
// its own code needs no locks.
#pragma once

#include <stdatomic.h>

#include "server/event_loop.h"

typedef struct Loan {
    void *context;
    void (*work)(void *context);     // On the pool. It returns soon after loan_is_recalled().
    void (*returned)(void *context); // On the loop, after each spell, with the loan recalled.

    uv_loop_t *loop;
    uv_work_t request;
    uv_mutex_t in_use;
    atomic_bool is_lent;
    bool is_queued; // `returned` is still to come, and the loan must not be freed.
} Loan;

// Set the first three members beforehand.
bool loan_open(Loan *loan, uv_loop_t *loop, Error *error);
void loan_close(Loan *loan);

void loan_lend(Loan *loan);

// Waits, if it must, for the work to notice. A spell that has not begun will do nothing.
void loan_recall(Loan *loan);
bool loan_is_recalled(Loan *loan);
