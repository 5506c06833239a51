#include "tests/bench/bench.h"

#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"

extern char **environ;

enum { OPEN_FOLDERS = 16 };

void bench_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Buffer text = {0};
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s\n", buffer_text(&text));
    buffer_free(&text);
    exit(EXIT_FAILURE);
}

double bench_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare_samples(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

double bench_median(double *samples, size_t count) {
    qsort(samples, count, sizeof *samples, compare_samples);
    return samples[count / 2];
}

void bench_write(const char *path, const Buffer *contents) {
    Error error;
    if (contents->failed)
        bench_fail("%s: out of memory", path);
    if (!file_replace(path, contents->bytes, contents->size, &error))
        bench_fail("%s", error.message);
}

double bench_time_command(const char *const arguments[]) {
    pid_t child;
    int status;
    posix_spawn_file_actions_t quiet;
    if (posix_spawn_file_actions_init(&quiet) != 0 ||
        posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) != 0)
        bench_fail("%s: out of memory", arguments[0]);
    double start = bench_now();
    if (posix_spawnp(&child, arguments[0], &quiet, NULL, (char *const *)arguments, environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0)
        bench_fail("%s failed, or is not installed", arguments[0]);
    double seconds = bench_now() - start;
    posix_spawn_file_actions_destroy(&quiet);
    return seconds;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

// A failure leaves the folder behind, to be looked at.
int main(void) {
    char folder[] = "/tmp/z80dbg-bench-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        bench_fail("%s: cannot make a scratch folder", folder);
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench_run();
    return nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) ? EXIT_FAILURE : 0;
}
