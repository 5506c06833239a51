// Times what a person at a debugger waits for: starting, stepping, conditions and going back.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/bench/bench.h"
#include "tests/bench/stub.h"
#include "tests/bench/workload.h"

enum { REPEATS = 5, STEPS = 301, STEPS_BACK = 51, CONDITION_LOOP = WORKLOAD_BODY + 6 };

static const double nc100_cycles_per_hour = 4606000.0 * 3600;

static void print_figure(const char *measure, double value) {
    printf("%-46s %9.3f\n", measure, value);
}

static void print_limited(const char *measure, double value, double limit) {
    printf("%-46s %9.3f  under %g: %s\n", measure, value, limit, value < limit ? "met" : "missed");
}

static void print_resident_memory(pid_t process) {
    static const char field[] = "VmRSS:";
    Buffer path = {0};
    buffer_printf(&path, "/proc/%ld/status", (long)process);
    FILE *status = fopen(buffer_text(&path), "r");
    buffer_free(&path);
    if (!status) {
        puts("Memory is not measured, because this system has no /proc.");
        return;
    }
    char line[BUFSIZ];
    while (fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            print_limited("Memory of one NC100, no history (MiB)",
                          strtod(line + strlen(field), NULL) / 1024, 8);
    fclose(status);
}

static void measure_start(void) {
    double best = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        Stub stub = stub_start_z80dbg("nc100", "64");
        best = fmin(best, stub.start_seconds);
        stub_end(&stub);
    }
    print_limited("Start to the ready line (ms)", best * 1e3, 10);
    Stub stub = stub_start_z80dbg("nc100", "0");
    print_resident_memory(stub.process);
    stub_end(&stub);
}

static double median_request(Stub *stub, const char *expected, const char *packet, size_t count) {
    double samples[STEPS];
    for (size_t i = 0; i < count; i++)
        samples[i] = stub_request(stub, expected, packet);
    return bench_median(samples, count);
}

static void compare_with_mame(const Workload *workload) {
    Stub ours = stub_start_z80dbg("nc100", "64"), mame = stub_start_mame(&workload->image);
    double our_step = INFINITY, mame_step = INFINITY, empty = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        our_step = fmin(our_step, median_request(&ours, "T", "s", STEPS));
        empty = fmin(empty, median_request(&ours, "", "vMustReplyEmpty", STEPS));
        mame_step = fmin(mame_step, median_request(&mame, "T", "s", STEPS));
    }
    stub_end(&ours);
    stub_point(&mame, "Z0", WORKLOAD_DONE, "");
    double seconds = stub_run_to(&mame, "c", WORKLOAD_DONE);
    stub_end(&mame);
    print_figure("Step round trip (us)", our_step * 1e6);
    print_figure("Round trip of a packet that does nothing (us)", empty * 1e6);
    print_figure("MAME's step round trip (us)", mame_step * 1e6);
    print_limited("Step round trip / MAME's", our_step / mame_step, 0.1);
    print_figure("MAME's speed under its stub (MHz)", (double)workload->cycles / seconds / 1e6);
}

static void build_expecting_zero(const char *source) {
    Workload workload = workload_build(source);
    buffer_free(&workload.image);
}

static void measure_condition(void) {
    // Agent bytecode for DE == 0x1234: reg 2, const16 0x1234, equal, end.
    static const char never[] = ";X8,2600022312341327";
    build_expecting_zero("condition.s");
    double forwards = INFINITY, backwards = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        Stub stub = stub_start_z80dbg("nc100", "64");
        stub_point(&stub, "Z0", CONDITION_LOOP, never);
        stub_point(&stub, "Z0", WORKLOAD_DONE, "");
        forwards = fmin(forwards, stub_run_to(&stub, "c", WORKLOAD_DONE));
        stub_point(&stub, "Z0", WORKLOAD_BODY, "");
        backwards = fmin(backwards, stub_run_to(&stub, "bc", WORKLOAD_BODY));
        stub_end(&stub);
    }
    print_limited("A million false conditions, forwards (s)", forwards, 0.5);
    print_limited("A million false conditions, backwards (s)", backwards, 0.5);
}

static void measure_step_back(const char *source, double hours, const char *first,
                              const char *median) {
    build_expecting_zero(source);
    Stub stub = stub_start_z80dbg("nc100", "64");
    stub_point(&stub, "Z0", WORKLOAD_DONE, "");
    stub_run_to(&stub, "c", WORKLOAD_DONE);
    double ran = (double)stub_cycles(&stub) / nc100_cycles_per_hour;
    double first_step = stub_request(&stub, "T", "bs");
    double median_step = median_request(&stub, "T", "bs", STEPS_BACK);
    stub_end(&stub);
    if (ran < hours)
        bench_fail("%s ran for only %.2f hours", source, ran);
    print_limited(first, first_step * 1e3, 5);
    print_limited(median, median_step * 1e3, 5);
}

void bench_run(void) {
    Workload sieve = workload_build("sieve.c");
    workload_calibrate(&sieve);
    measure_start();
    compare_with_mame(&sieve);
    buffer_free(&sieve.image);
    measure_condition();
    measure_step_back("busy_hour.s", 1, "Step back after a busy hour, first (ms)",
                      "Step back after a busy hour, median (ms)");
    measure_step_back("idle_hours.s", 10, "Step back after ten idle hours, first (ms)",
                      "Step back after ten idle hours, median (ms)");
}
