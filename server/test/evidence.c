#include "server/test/evidence.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "debug/monitor.h"
#include "debug/replay.h"
#include "debug/screenshot.h"
#include "server/command.h"

enum { LONGEST_FILE_STEM = 60, FOLDER_MODE = 0777 };

static const char recording_extension[] = ".z80rec";
static const char picture_extension[] = ".png";

void append_indented(Buffer *out, const char *indent, const Buffer *text) {
    const char *line = buffer_text(text);
    for (const char *end = line + text->size; line < end;) {
        const char *newline = memchr(line, '\n', (size_t)(end - line));
        size_t length = (size_t)((newline ? newline : end) - line);
        buffer_append_text(out, length > 0 ? indent : "");
        text_append_printable(out, line, length);
        buffer_append_byte(out, '\n');
        line += length + 1;
    }
}

// The number keeps apart names that differ only in what a file's name cannot hold.
static const char *make_path(const Trial *trial, const char *extension, Buffer *path) {
    const char *name = trial->test->name;
    buffer_clear(path);
    buffer_printf(path, "%s/%zu-", trial->settings->failure_folder, trial->test->number);
    for (size_t i = 0; name[i] && i < LONGEST_FILE_STEM; i++)
        buffer_append_byte(path, isalnum((unsigned char)name[i]) ? name[i] : '-');
    buffer_append_text(path, extension);
    return path->failed ? "" : buffer_text(path);
}

static void append_argument(Buffer *out, const char *flag, const char *word) {
    if (!word)
        return;
    bool is_plain = true;
    for (const char *at = word; *at; at++)
        is_plain &= isalnum((unsigned char)*at) || strchr("_-+./", *at);
    buffer_printf(out, " %s%s", flag, is_plain ? "" : "'");
    for (const char *at = word; *at; at++) {
        if (*at == '\'')
            buffer_append_text(out, "'\\'");
        buffer_append_byte(out, *at);
    }
    buffer_append_text(out, is_plain ? "" : "'");
}

static bool save_recording(const Trial *trial, const char *path, Buffer *report, Error *error) {
    const Launch *launch = target_launch(trial->target);
    const char *failures = buffer_text(&trial->failures);
    Buffer reason = {0};
    text_append_printable(&reason, failures, strcspn(failures, "\n"));
    bool ok = target_save_recording(trial->target, path,
                                    (Verdict){EXIT_CHECK_FAILED, buffer_text(&reason)}, error);
    buffer_free(&reason);
    if (!ok)
        return false;
    buffer_append_text(report, "Replay: z80dbg gdb");
    append_argument(report, "--replay ", path);
    append_argument(report, "--rom ", launch->rom);
    for (size_t i = 0; i < launch->symbols.count; i++)
        append_argument(report, "--symbols ", launch->symbols.items[i]);
    for (size_t i = 0; i < launch->source_folders.count; i++)
        append_argument(report, "--source-dir ", launch->source_folders.items[i]);
    append_argument(report, "", launch->program);
    buffer_append_byte(report, '\n');
    return true;
}

static bool save_files(const Trial *trial, Buffer *path, Buffer *report, Error *error) {
    const char *folder = trial->settings->failure_folder;
    if (mkdir(folder, FOLDER_MODE) != 0 && errno != EEXIST)
        return FAIL(error, "%s: %s; name another folder with --failures", folder, strerror(errno));
    if (trial->picture_differs) {
        const char *picture = make_path(trial, picture_extension, path);
        if (!screenshot_save(target_machine(trial->target), picture, error))
            return false;
        buffer_printf(report, "Picture found: %s\n", picture);
    }
    return save_recording(trial, make_path(trial, recording_extension, path), report, error);
}

static void append_screen(const Target *target, Buffer *out) {
    const Machine *machine = target_machine(target);
    machine->type->screen_text(machine, out);
    while (out->size > 0 && out->bytes[out->size - 1] == '\n')
        buffer_truncate(out, out->size - 1);
}

void evidence_gather(const Trial *trial, Buffer *report) {
    static const struct {
        const char *title, *indent;
        void (*append)(const Target *target, Buffer *out);
    } sections[] = {
        {"Screen", "  | ", append_screen},
        {"Registers", "  ", monitor_append_registers},
        {"Backtrace", "  ", monitor_append_backtrace},
    };
    Buffer text = {0};
    Error error;
    append_indented(report, "", &trial->failures);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        buffer_clear(&text);
        sections[i].append(trial->target, &text);
        buffer_printf(report, "%s:%s\n", sections[i].title, text.size > 0 ? "" : " empty");
        append_indented(report, sections[i].indent, &text);
    }
    evidence_discard(trial);
    if (!save_files(trial, &text, report, &error))
        buffer_printf(report, "No recording: %s\n", error.message);
    buffer_free(&text);
}

void evidence_discard(const Trial *trial) {
    Buffer path = {0};
    unlink(make_path(trial, recording_extension, &path));
    unlink(make_path(trial, picture_extension, &path));
    buffer_free(&path);
}
