#include "server/measurement.h"

#include <stdlib.h>

#include "base/file.h"

bool measurement_start(Measurement *measurement, const Options *options, Target *target,
                       Error *error) {
    size_t line_count;
    debug_info_lines(target_debug_info(target), &line_count);
    if (options->coverage && line_count == 0)
        return FAIL(error, "--coverage: the program has no source lines; build it with a listing "
                           "or debug information, or name that with --symbols");
    *measurement = (Measurement){.options = options, .target = target};
    coverage_run_init(&measurement->coverage);
    profile_init(&measurement->profile);
    if (options->coverage)
        target_add_tracer(target, &measurement->coverage.tracer);
    if (options->profile)
        target_add_tracer(target, &measurement->profile.tracer);
    return true;
}

bool measurement_save(const char *path, Buffer *text, Error *error) {
    bool ok = text->failed ? FAIL_OUT_OF_MEMORY(error)
                           : file_replace(path, buffer_text(text), text->size, error);
    buffer_free(text);
    return ok;
}

static bool end_coverage(Measurement *measurement, Error *error) {
    Coverage coverage = {0};
    Buffer text = {0};
    target_remove_tracer(measurement->target, &measurement->coverage.tracer);
    bool ok = coverage_add(&coverage, &measurement->coverage, measurement->target, error);
    if (ok)
        coverage_write_lcov(&coverage, &text);
    coverage_free(&coverage);
    return ok && measurement_save(measurement->options->coverage, &text, error);
}

static bool end_profile(Measurement *measurement, Error *error) {
    Buffer text = {0};
    target_remove_tracer(measurement->target, &measurement->profile.tracer);
    if (!profile_finish(&measurement->profile, error))
        return false;
    char *folder = realpath(".", NULL);
    profile_write_callgrind(&measurement->profile, measurement->target, folder, &text);
    free(folder);
    return measurement_save(measurement->options->profile, &text, error);
}

bool measurement_end(Measurement *measurement, Error *error) {
    bool ok = !measurement->options->coverage || end_coverage(measurement, error);
    ok &= !measurement->options->profile || end_profile(measurement, error);
    coverage_run_free(&measurement->coverage);
    profile_free(&measurement->profile);
    return ok;
}
