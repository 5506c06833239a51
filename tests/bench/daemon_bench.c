// One server with many machines: use of the cores, the answer to Ctrl-C, and the cost of resting.
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>

#include "tests/bench/bench.h"
#include "tests/bench/stub.h"
#include "tests/bench/workload.h"

enum { HOSTED = 200, BUSY = 20, SPEED_ROUNDS = 5, INTERRUPTS = 400 };

static const double ns_per_second = 1e9;

typedef struct Daemon {
    pid_t process;
    double start_seconds;
    Stub stubs[HOSTED];
} Daemon;

static void rest(double seconds) {
    struct timespec time = {(time_t)seconds, (long)(fmod(seconds, 1) * ns_per_second)};
    nanosleep(&time, NULL);
}

static void write_files(void) {
    static const uint8_t program[] = {
        0xf3,             // di
        0x21, 0x00, 0x50, // ld hl, 0x5000
        0x34,             // again: inc (hl)
        0x2c,             // inc l
        0x18, 0xfc,       // jr again
    };
    Buffer contents = {0};
    buffer_append(&contents, program, sizeof program);
    bench_write(WORKLOAD_FILE, &contents);
    buffer_clear(&contents);
    for (int i = 0; i < HOSTED; i++)
        buffer_printf(&contents,
                      "%s{\"name\":\"m%d\",\"machine\":\"nc100\",\"program\":\"%s\","
                      "\"loadAt\":\"%s\",\"speed\":\"max\"}",
                      i ? "," : "{\"machines\":[", i, WORKLOAD_FILE, WORKLOAD_START_TEXT);
    buffer_append_text(&contents, "]}");
    bench_write("daemon.json", &contents);
    buffer_free(&contents);
}

static void start_daemon(Daemon *daemon) {
    unsigned ports[HOSTED];
    double start = bench_now();
    daemon->process = stub_start_daemon("daemon.json", ports, HOSTED);
    daemon->start_seconds = bench_now() - start;
    for (size_t i = 0; i < HOSTED; i++)
        daemon->stubs[i] = stub_join(daemon->process, ports[i]);
}

static void end_daemon(Daemon *daemon) {
    int status;
    if (kill(daemon->process, SIGTERM) != 0 || waitpid(daemon->process, &status, 0) < 0 || status)
        bench_fail("the server did not end well; see stub.log in the scratch folder");
    for (size_t i = 0; i < HOSTED; i++)
        stub_leave(&daemon->stubs[i]);
}

static double total_cycles(Stub *stubs, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += (double)stub_cycles(&stubs[i]);
    return total;
}

static double cycles_per_second(Stub *stubs, size_t count) {
    double before = total_cycles(stubs, count);
    double start = bench_now();
    for (size_t i = 0; i < count; i++)
        stub_resume(&stubs[i]);
    rest(0.5);
    for (size_t i = 0; i < count; i++)
        stub_interrupt(&stubs[i]);
    double seconds = bench_now() - start;
    return (total_cycles(stubs, count) - before) / seconds;
}

static void measure_cores(Daemon *daemon) {
    double one[SPEED_ROUNDS], two[SPEED_ROUNDS];
    for (size_t i = 0; i < SPEED_ROUNDS; i++) {
        one[i] = cycles_per_second(daemon->stubs, 1);
        two[i] = cycles_per_second(daemon->stubs, 2);
    }
    double alone = bench_median(one, SPEED_ROUNDS), together = bench_median(two, SPEED_ROUNDS);
    printf("| One busy machine (emulated MHz) | %.0f | |\n", alone / 1e6);
    printf("| Two busy machines against one | %.2f | at least 1.7 |\n", together / alone);
}

static void measure_interrupts(Daemon *daemon) {
    double samples[INTERRUPTS];
    double worst = 0;
    for (size_t i = 0; i < BUSY; i++)
        stub_resume(&daemon->stubs[i]);
    for (size_t i = 0; i < INTERRUPTS; i++) {
        rest(0.005);
        samples[i] = stub_interrupt(&daemon->stubs[i % BUSY]);
        worst = fmax(worst, samples[i]);
        stub_resume(&daemon->stubs[i % BUSY]);
    }
    for (size_t i = 0; i < BUSY; i++)
        stub_interrupt(&daemon->stubs[i]);
    printf("| Ctrl-C with %d busy, median (ms) | %.2f | |\n", BUSY,
           bench_median(samples, INTERRUPTS) * 1e3);
    printf("| Ctrl-C with %d busy, worst of %d (ms) | %.2f | at most 20 |\n", BUSY, INTERRUPTS,
           worst * 1e3);
}

static double cpu_seconds(pid_t process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
        bench_fail("cannot read the server's CPU time");
    return (double)used.tv_sec + (double)used.tv_nsec / ns_per_second;
}

static void measure_rest(const Daemon *daemon) {
    rest(0.2); // The last slices are still coming back from the pool.
    double before = cpu_seconds(daemon->process);
    rest(2);
    printf("| CPU time in 2 s with all stopped (ms) | %.3f | none |\n",
           (cpu_seconds(daemon->process) - before) * 1e3);
}

void bench_run(void) {
    Daemon daemon;
    write_files();
    start_daemon(&daemon);
    printf("| With %d machines hosted | Measured | Target |\n|---|---:|---|\n", HOSTED);
    printf("| Start to the ready line (s) | %.2f | |\n", daemon.start_seconds);
    measure_cores(&daemon);
    measure_interrupts(&daemon);
    measure_rest(&daemon);
    end_daemon(&daemon);
}
