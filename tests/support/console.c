#include "tests/support/console.h"

#include <stdio.h>

#include "base/file.h"
#include "tests/support/test.h"

enum { RUN_LIMIT = 50000000 };

Target *console_open(const char *machine, const char *name, const char *source) {
    Buffer stem = {0}, path = {0}, warnings = {0};
    buffer_append(&stem, name, path_extension(name) - name);
    buffer_printf(&path, "%s/%s", scratch_folder(), name);
    ck_assert_int_eq(rename(scratch_assemble(buffer_text(&stem), source), buffer_text(&path)), 0);
    Launch launch = {.machine = strdup(machine)};
    Error error = {0};
    ck_assert(launch_set_program(&launch, buffer_text(&path), &error));
    ck_assert(launch_set_root(&launch, scratch_folder(), &error));
    Target *target = target_open(&launch, &warnings, &error);
    ck_assert_msg(target, "%s", error.message);
    buffer_free(&stem);
    buffer_free(&path);
    buffer_free(&warnings);
    return target;
}

const Stop *console_run(Target *target, RunMode mode) {
    target_resume(target, NULL, (RunRequest){.mode = mode});
    target_run(target, target_machine(target)->cpu->clock + RUN_LIMIT);
    target_dispatch(target);
    ck_assert(!target_is_running(target));
    return target_last_stop(target);
}

static Buffer run_command(Target *target, const char *line) {
    Buffer output = {0};
    Error error = {0};
    ck_assert_msg(monitor_run(target, NULL, line, &output, &error), "%s: %s", line, error.message);
    return output;
}

void console_expect(Target *target, const char *line, const char *expected) {
    Buffer output = run_command(target, line);
    ck_assert_str_eq(buffer_text(&output), expected);
    buffer_free(&output);
}

void console_expect_part(Target *target, const char *line, const char *part) {
    Buffer output = run_command(target, line);
    ck_assert_contains(buffer_text(&output), part);
    buffer_free(&output);
}

void console_expect_error(Target *target, const char *line, const char *part) {
    Buffer output = {0};
    Error error = {0};
    ck_assert_msg(!monitor_run(target, NULL, line, &output, &error), "'%s' succeeded", line);
    ck_assert_contains(error.message, part);
    ck_assert_uint_eq(output.size, 0);
}
