#include "server/options.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/number.h"

enum { MAX_JOBS = 128 };

static bool set_gdb(Options *options, const char *value, Error *error) {
    options->has_gdb = true;
    options->gdb_on_stdio = strcmp(value, "stdio") == 0;
    return options->gdb_on_stdio || endpoint_parse(value, &options->gdb, error);
}

static bool set_dap(Options *options, const char *value, Error *error) {
    options->has_dap = true;
    return endpoint_parse(value, &options->dap, error);
}

static bool set_web(Options *options, const char *value, Error *error) {
    options->has_web = true;
    return endpoint_parse(value, &options->web, error);
}

static bool set_gdb_view(Options *options, const char *value, Error *error) {
    static const char *const names[] = {
        [RSP_VIEW_AUTO] = "auto", [RSP_VIEW_PORTABLE] = "portable", [RSP_VIEW_Z80] = "z80"};
    for (size_t view = 0; view < COUNT_OF(names); view++) {
        if (strcmp(value, names[view]) == 0) {
            options->gdb_view = (RspView)view;
            return true;
        }
    }
    return FAIL(error, "'%s' is not a view; give auto, portable or z80", value);
}

static bool set_root(Options *options, const char *value, Error *error) {
    struct stat status;
    if (stat(value, &status) != 0)
        return FAIL(error, "%s: %s", value, strerror(errno));
    options->root = value;
    return S_ISDIR(status.st_mode) || FAIL(error, "%s: is not a folder", value);
}

static bool set_once(Options *options, const char *value, Error *error) {
    (void)value, (void)error;
    options->once = true;
    return true;
}

static bool set_text(const char **field, const char *value, Error *error) {
    *field = value;
    return *value || FAIL(error, "the value is empty");
}

static bool set_ready_file(Options *options, const char *value, Error *error) {
    return set_text(&options->ready_file, value, error);
}

static bool set_config(Options *options, const char *value, Error *error) {
    if (options->config)
        return FAIL(error, "two files were given, '%s' and '%s'; give one", options->config, value);
    return set_text(&options->config, value, error);
}

static bool set_seconds(Options *options, const char *value, Error *error) {
    uint32_t whole;
    char *end = NULL;
    options->seconds = number_parse(value, &whole) ? whole : strtod(value, &end);
    if ((end && *end) || !(options->seconds > 0 && options->seconds <= MAX_SECONDS))
        return FAIL(error, "'%s' is not a time; give seconds above 0 and up to %d, such as 2.5",
                    value, MAX_SECONDS);
    return true;
}

static bool set_until(Options *options, const char *value, Error *error) {
    return set_text(&options->until, value, error);
}

static bool set_expect(Options *options, const char *value, Error *error) {
    return set_text(&options->expect, value, error);
}

static bool set_screenshot(Options *options, const char *value, Error *error) {
    return set_text(&options->screenshot, value, error);
}

static bool set_coverage(Options *options, const char *value, Error *error) {
    return set_text(&options->coverage, value, error);
}

static bool set_profile(Options *options, const char *value, Error *error) {
    return set_text(&options->profile, value, error);
}

static bool set_record(Options *options, const char *value, Error *error) {
    options->launch.keeps_all_events = true;
    return set_text(&options->record, value, error);
}

static bool set_junit(Options *options, const char *value, Error *error) {
    return set_text(&options->junit, value, error);
}

static bool set_failures(Options *options, const char *value, Error *error) {
    return set_text(&options->failures, value, error);
}

static bool set_update_pictures(Options *options, const char *value, Error *error) {
    (void)value, (void)error;
    options->update_pictures = true;
    return true;
}

static bool set_jobs(Options *options, const char *value, Error *error) {
    return (number_parse(value, &options->jobs) && options->jobs > 0 &&
            options->jobs <= MAX_JOBS) ||
           FAIL(error, "'%s' is not a number from 1 to %d", value, MAX_JOBS);
}

static const Option option_table[] = {
    {"gdb", "[HOST:]PORT|stdio", FOR_SERVE,
     "Listen for gdb here (127.0.0.1:1234); 0 picks a free port", set_gdb},
    {"dap", "[HOST:]PORT", FOR_SERVE, "Listen for VS Code and other DAP clients here", set_dap},
    {"web", "[HOST:]PORT", FOR_SERVE | FOR_GDB, "Serve the screen and keyboard as a web page here",
     set_web},
    {"gdb-view", "auto|portable|z80", FOR_SERVE | FOR_GDB, "The registers that gdb is shown (auto)",
     set_gdb_view},
    {"root", "DIR", FOR_SERVE | FOR_GDB, "Clients reach only files below this folder (.)",
     set_root},
    {"config", "FILE.json", FOR_SERVE, "Host all the machines that this file lists", set_config},
    {"once", NULL, FOR_SERVE, "End when the first debugger leaves", set_once},
    {"ready-file", "FILE", FOR_SERVE, "Write the ready line to this file too", set_ready_file},
    {"seconds", "N", FOR_RUN, "End after this much emulated time (600)", set_seconds},
    {"until", "SYMBOL|ADDRESS", FOR_RUN, "End when the program gets here", set_until},
    {"expect", "TEXT", FOR_RUN, "End when the screen or console shows this", set_expect},
    {"screenshot", "FILE.png", FOR_RUN, "Save the final screen", set_screenshot},
    {"record", "FILE", FOR_RUN, "Save the run, for --replay", set_record},
    {"coverage", "FILE", FOR_RUN | FOR_TEST, "Save which lines and branches ran, as LCOV",
     set_coverage},
    {"profile", "FILE", FOR_RUN, "Save where the T-states went, for callgrind", set_profile},
    {"junit", "FILE.xml", FOR_TEST, "Save the results as JUnit XML", set_junit},
    {"failures", "DIR", FOR_TEST, "Where failures leave recordings (FILE.failures)", set_failures},
    {"update-pictures", NULL, FOR_TEST, "Write each picture that is missing or differs",
     set_update_pictures},
    {"jobs", "N", FOR_TEST, "Or -j N: run this many cases at once (one a core)", set_jobs},
};

const Option *option_at(size_t index) {
    return index < COUNT_OF(option_table) ? &option_table[index] : NULL;
}

const Option *option_find(const char *flag) {
    for (size_t i = 0; i < COUNT_OF(option_table); i++)
        if (strcmp(option_table[i].flag, flag) == 0)
            return &option_table[i];
    return NULL;
}

static uint64_t bit_of(const Option *option) {
    _Static_assert(COUNT_OF(option_table) <= sizeof(uint64_t) * CHAR_BIT, "too many options");
    return option ? UINT64_C(1) << (option - option_table) : 0;
}

bool option_give(Options *options, const Option *option, const char *value, Error *error) {
    options->given |= bit_of(option);
    return option->set(options, value, error);
}

bool option_was_given(const Options *options, const char *flag) {
    return options->given & bit_of(option_find(flag));
}
