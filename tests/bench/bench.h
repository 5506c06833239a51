// What every benchmark shares. Each NAME_bench.c is one program, which `./dev bench NAME` runs.
//
// A benchmark prints figures. It fails only if the work went wrong, never for a missed target.
#pragma once

#include "base/buffer.h"

// Each benchmark defines this. It runs in a scratch folder, which is removed afterwards.
void bench_run(void);

// Ends the program with a message.
_Noreturn void bench_fail(const char *format, ...) PRINTF_LIKE(1);

// Seconds on a clock that only goes forwards.
double bench_now(void);

// Sorts the samples and returns the middle one.
double bench_median(double *samples, size_t count);

void bench_write(const char *path, const Buffer *contents);

// Runs a program, such as a peer to compare with, without its output, and returns how long it took.
double bench_time_command(const char *const arguments[]);
