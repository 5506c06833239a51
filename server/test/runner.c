#include "server/test/runner.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "server/event_loop.h"
#include "server/log.h"
#include "server/test/evidence.h"

typedef struct Pool Pool;

typedef struct Job {
    uv_work_t work;
    Pool *pool;
    size_t index;
    bool is_done;
} Job;

struct Pool {
    Runner *runner;
    EventLoop loop;
    Job *jobs;
    size_t started, done, printed;
    bool shows_progress;
};

static void show_progress(const Pool *pool) {
    if (pool->shows_progress)
        printf("%zu of %zu cases done", pool->done, pool->runner->suite->count);
    fflush(stdout);
}

static void erase_progress(const Pool *pool) {
    if (pool->shows_progress)
        fputs("\r\033[K", stdout);
    fflush(stdout);
}

// Cases that share a program share its warnings, which are worth one telling.
static void log_new_warnings(const Result *results, size_t index) {
    const Buffer *warnings = &results[index].warnings;
    for (size_t i = 0; i < index && warnings->size > 0; i++)
        if (strcmp(buffer_text(&results[i].warnings), buffer_text(warnings)) == 0)
            return;
    fflush(stdout);
    if (warnings->size > 0)
        log_text(buffer_text(warnings), warnings->size);
}

static void print_result(Runner *runner, size_t index) {
    static const char *const labels[OUTCOME_COUNT] = {"skip", "ok", "FAIL", "ERROR"};
    static const char indent[] = "      ";
    const Result *result = &runner->results[index];
    const char *name = runner->suite->cases[index].name;
    Buffer text = {0};
    log_new_warnings(runner->results, index);
    buffer_printf(&text, "%-6s", labels[result->outcome]);
    text_append_printable(&text, name, strcspn(name, "\n"));
    if (result->outcome == OUTCOME_PASSED)
        buffer_printf(&text, " (%" PRIu64 " T-states)", result->t_states);
    buffer_append_byte(&text, '\n');
    append_indented(&text, indent, &result->log);
    append_indented(&text, indent, &result->report);
    fputs(buffer_text(&text), stdout);
    buffer_free(&text);
    runner->totals[result->outcome]++;
}

static void work(uv_work_t *request) {
    const Job *job = request->data;
    Runner *runner = job->pool->runner;
    result_obtain(&runner->results[job->index], &runner->suite->cases[job->index], runner->settings,
                  runner->coverage);
}

static void after_work(uv_work_t *request, int status) {
    Job *job = request->data;
    (void)status;
    job->is_done = true;
    job->pool->done++;
    event_loop_stop(&job->pool->loop);
}

static void start_jobs(Pool *pool) {
    const Runner *runner = pool->runner;
    while (!runner->signal_number && pool->started < runner->suite->count &&
           pool->started - pool->done < runner->jobs) {
        Job *job = &pool->jobs[pool->started];
        *job = (Job){.work.data = job, .pool = pool, .index = pool->started++};
        require_uv(uv_queue_work(&pool->loop.uv, &job->work, work, after_work));
    }
}

static void run_jobs(Pool *pool) {
    Runner *runner = pool->runner;
    for (start_jobs(pool); pool->done < pool->started; start_jobs(pool)) {
        show_progress(pool);
        event_loop_run(&pool->loop);
        erase_progress(pool);
        if (pool->loop.signal_number) {
            runner->signal_number = pool->loop.signal_number;
            atomic_store(&runner->settings->is_cancelled, true);
        }
        while (pool->printed < pool->started && pool->jobs[pool->printed].is_done)
            print_result(runner, pool->printed++);
    }
    runner->totals[OUTCOME_SKIPPED] += runner->suite->count - pool->started;
}

// libuv takes the size of its pool only from the environment.
static bool size_thread_pool(size_t threads, Error *error) {
    char text[sizeof "18446744073709551615"];
    snprintf(text, sizeof text, "%zu", threads);
    return setenv("UV_THREADPOOL_SIZE", text, 1) == 0 || FAIL_OUT_OF_MEMORY(error);
}

bool runner_run(Runner *runner, Error *error) {
    size_t count = runner->suite->count;
    const char *terminal = getenv("TERM");
    Pool pool = {
        .runner = runner,
        .jobs = calloc(count, sizeof(Job)),
        .shows_progress = isatty(STDOUT_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
    };
    runner->results = calloc(count, sizeof *runner->results);
    bool ok = ((pool.jobs && runner->results) || FAIL_OUT_OF_MEMORY(error)) &&
              size_thread_pool(MIN(runner->jobs, count), error) &&
              event_loop_open(&pool.loop, error);
    if (ok) {
        ok = event_loop_catch_signals(&pool.loop, error);
        if (ok)
            run_jobs(&pool);
        event_loop_close(&pool.loop);
    }
    free(pool.jobs);
    return ok;
}

void runner_free(Runner *runner) {
    for (size_t i = 0; runner->results && i < runner->suite->count; i++)
        result_free(&runner->results[i]);
    free(runner->results);
}
