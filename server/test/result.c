#include "server/test/result.h"

#include "server/test/checks.h"
#include "server/test/evidence.h"

static bool add_coverage(SharedCoverage *coverage, const CoverageRun *run, const Target *target,
                         Error *error) {
    uv_mutex_lock(&coverage->lock);
    bool ok = coverage_add(&coverage->sum, run, target, error);
    uv_mutex_unlock(&coverage->lock);
    return ok;
}

static bool run_measured(Trial *trial, SharedCoverage *coverage, Error *error) {
    if (!coverage)
        return trial_run(trial, error);
    CoverageRun run;
    coverage_run_init(&run);
    target_add_tracer(trial->target, &run.tracer);
    bool ok = trial_run(trial, error);
    target_remove_tracer(trial->target, &run.tracer);
    ok = ok && add_coverage(coverage, &run, trial->target, error);
    coverage_run_free(&run);
    return ok;
}

static Outcome decide(Trial *trial, SharedCoverage *coverage, Error *error) {
    if (!run_measured(trial, coverage, error))
        return OUTCOME_ERROR;
    if (atomic_load(&trial->settings->is_cancelled))
        return OUTCOME_SKIPPED;
    // After the wrong ending, the checks would only bury the reason.
    if (trial->failures.size == 0 && !checks_judge(trial, error))
        return OUTCOME_ERROR;
    return trial->failures.size > 0 || trial->failures.failed ? OUTCOME_FAILED : OUTCOME_PASSED;
}

void result_obtain(Result *result, TestCase *test, const TrialSettings *settings,
                   SharedCoverage *coverage) {
    Error error;
    Trial trial = {.settings = settings,
                   .test = test,
                   .target = target_open(&test->launch, &result->warnings, &error)};
    result->outcome = trial.target ? decide(&trial, coverage, &error) : OUTCOME_ERROR;
    if (result->outcome == OUTCOME_ERROR)
        buffer_printf(&result->report, "%s\n", error.message);
    else if (result->outcome == OUTCOME_FAILED)
        evidence_gather(&trial, &result->report);
    else if (result->outcome == OUTCOME_PASSED)
        evidence_discard(&trial);
    if (!trial.target)
        return;
    buffer_append_text(&result->report, buffer_text(&trial.notes));
    result->t_states = trial.t_states;
    result->seconds = trial.seconds;
    result->log = trial.output[CHANNEL_LOG];
    trial.output[CHANNEL_LOG] = (Buffer){0};
    trial_end(&trial);
}

void result_free(Result *result) {
    buffer_free(&result->report);
    buffer_free(&result->log);
    buffer_free(&result->warnings);
}
