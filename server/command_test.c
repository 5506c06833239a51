// `z80dbg test`: runs the cases of a file and writes the reports.
#include <string.h>

#include "base/file.h"
#include "server/command.h"
#include "server/host.h"
#include "server/log.h"
#include "server/measurement.h"
#include "server/test/junit.h"
#include "server/test/runner.h"

static bool check_output(const Suite *suite, const char *path, Error *error) {
    if (file_is_same(path, suite->file.path))
        return FAIL(error, "%s: is the test file; give another file for the output", path);
    for (size_t i = 0; path && i < suite->count; i++)
        if (!launch_check_output(&suite->cases[i].launch, path, error))
            return false;
    return true;
}

static bool save_junit(const Runner *runner, const char *path, Error *error) {
    Buffer xml = {0};
    junit_write(runner->suite, runner->results, runner->totals, &xml);
    return measurement_save(path, &xml, error);
}

static bool save_coverage(const Coverage *coverage, const char *path, Error *error) {
    if (coverage->count == 0)
        return FAIL(error, "--coverage: no case has source lines; build the program with a "
                           "listing or debug information, or name that in 'symbols'");
    Buffer lcov = {0};
    coverage_write_lcov(coverage, &lcov);
    return measurement_save(path, &lcov, error);
}

static int report(const Runner *runner, const Options *options) {
    const size_t *totals = runner->totals;
    Error error;
    printf("\n%zu passed, %zu failed", totals[OUTCOME_PASSED], totals[OUTCOME_FAILED]);
    if (totals[OUTCOME_ERROR] > 0)
        printf(", %zu in error", totals[OUTCOME_ERROR]);
    if (totals[OUTCOME_SKIPPED] > 0)
        printf(", %zu skipped", totals[OUTCOME_SKIPPED]);
    putchar('\n');
    fflush(stdout);
    int status = totals[OUTCOME_ERROR] > 0    ? EXIT_BAD_INPUT
                 : totals[OUTCOME_FAILED] > 0 ? EXIT_CHECK_FAILED
                                              : EXIT_DONE;
    if (options->junit && !save_junit(runner, options->junit, &error))
        status = refuse(&error);
    if (runner->signal_number)
        return EXIT_SIGNAL_BASE + runner->signal_number;
    if (options->coverage && !save_coverage(&runner->coverage->sum, options->coverage, &error))
        status = refuse(&error);
    return status;
}

static int run_suite(Suite *suite, const Options *options, const char *failure_folder) {
    TrialSettings settings = {.suite = suite,
                              .failure_folder = failure_folder,
                              .updates_pictures = options->update_pictures};
    SharedCoverage coverage = {0};
    Runner runner = {.suite = suite,
                     .settings = &settings,
                     .coverage = options->coverage ? &coverage : NULL,
                     .jobs = options->jobs ? options->jobs : uv_available_parallelism()};
    Error error;
    // Cases may share a picture, and which of them writes it last must not be left to chance.
    if (options->update_pictures)
        runner.jobs = 1;
    if (!check_uv(uv_mutex_init(&coverage.lock), "cannot make a lock", &error))
        return refuse(&error);
    int status = runner_run(&runner, &error) ? report(&runner, options) : refuse(&error);
    runner_free(&runner);
    coverage_free(&coverage.sum);
    uv_mutex_destroy(&coverage.lock);
    return status;
}

static bool name_failure_folder(const Options *options, Buffer *folder, Error *error) {
    const char *file = options->test_file;
    if (options->failures) {
        buffer_append_text(folder, options->failures);
    } else {
        buffer_append(folder, file, strlen(file) - strlen(path_extension(file)));
        buffer_append_text(folder, ".failures");
    }
    return !folder->failed || FAIL_OUT_OF_MEMORY(error);
}

int command_test(Options *options) {
    if (!options->test_file) {
        log_line("no test file was given: z80dbg test FILE.json");
        return EXIT_BAD_INPUT;
    }
    Suite suite;
    Buffer folder = {0};
    Error error;
    bool ok = suite_read(&suite, options->test_file, &error) &&
              check_output(&suite, options->junit, &error) &&
              check_output(&suite, options->coverage, &error) &&
              name_failure_folder(options, &folder, &error);
    int status = ok ? run_suite(&suite, options, buffer_text(&folder)) : refuse(&error);
    buffer_free(&folder);
    suite_free(&suite);
    return status;
}
