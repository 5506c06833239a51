// `z80dbg run`: runs a program to one of its endings, prints the screen and judges the result.
#include <math.h>

#include "debug/breakpoint.h"
#include "debug/expression.h"
#include "debug/monitor.h"
#include "debug/replay.h"
#include "debug/screenshot.h"
#include "server/command.h"
#include "server/expectation.h"
#include "server/host.h"
#include "server/log.h"
#include "server/measurement.h"

typedef enum Ending {
    ENDING_NONE, // Still running, or cut short by a signal.
    ENDING_STOPPED,
    ENDING_REACHED,
    ENDING_SHOWN,
    ENDING_NO_KEYS,
    ENDING_TIME,
} Ending;

typedef struct Run {
    Host *host;
    const Options *options;
    Target *target;
    Client client;
    SliceWatcher watcher;
    Expectation expectation;
    Measurement measurement;
    double seconds;
    uint64_t end_clock;
    uint32_t hz; // The speed that `end_clock` was reckoned at.
    uint64_t next_look;
    Ending ending;
} Run;

static bool has_check(const Options *options) {
    return options->until || options->expect;
}

static bool is_replay(const Run *run) {
    return target_launch(run->target)->replay != NULL;
}

static void plan_next_look(Run *run) {
    const Machine *machine = target_machine(run->target);
    uint64_t interval = machine->core->hz / LOOKS_PER_SECOND;
    run->next_look = MIN(run->end_clock, machine->cpu->clock + interval);
    hosted_machine_set_horizon(run->host->machine, run->next_look);
}

static Ending look(Run *run) {
    const Machine *machine = target_machine(run->target);
    expectation_read_screen(&run->expectation, machine);
    if (run->expectation.is_met)
        return ENDING_SHOWN;
    if (!target_is_running(run->target))
        return target_last_stop(run->target)->reason == STOP_BREAKPOINT ? ENDING_REACHED
                                                                        : ENDING_STOPPED;
    if (!has_check(run->options) && run->options->seconds == 0 &&
        target_is_starved_of_keys(run->target))
        return ENDING_NO_KEYS;
    return machine->cpu->clock >= run->end_clock ? ENDING_TIME : ENDING_NONE;
}

// A reset can change the CPU's speed, and so the T-states in the seconds that are left.
static void follow_speed(Run *run) {
    const Machine *machine = target_machine(run->target);
    uint64_t clock = machine->cpu->clock;
    if (machine->core->hz != run->hz && run->end_clock > clock)
        run->end_clock =
            clock + (uint64_t)((double)(run->end_clock - clock) * machine->core->hz / run->hz);
    run->hz = machine->core->hz;
}

static void after_slice(void *context) {
    Run *run = context;
    if (target_is_running(run->target) && target_machine(run->target)->cpu->clock < run->next_look)
        return;
    follow_speed(run);
    run->ending = look(run);
    if (run->ending == ENDING_NONE)
        plan_next_look(run);
    else
        event_loop_stop(&run->host->loop);
}

static void on_output(void *context, Channel channel, const uint8_t *bytes, size_t size) {
    Run *run = context;
    if (channel == CHANNEL_CONSOLE)
        expectation_read_console(&run->expectation, bytes, size);
}

static bool set_goal(Run *run, Error *error) {
    Breakpoint goal = {.owner = &run->client, .accesses = ACCESS_EXECUTE, .length = 1};
    if (!expression_address(run->target, run->options->until, &goal.address, error) ||
        !breakpoint_add(run->target, goal, error)) {
        error_prefix(error, "--until");
        return false;
    }
    // A breakpoint on the first instruction would not fire.
    if (address_matches(goal.address, target_pc(run->target)))
        run->ending = ENDING_REACHED;
    return true;
}

static bool prepare(Run *run, Error *error) {
    const Machine *machine = target_machine(run->target);
    if (run->options->screenshot && !machine->type->screen_picture)
        return FAIL(error, "--screenshot: the %s machine has no screen", machine->type->name);
    if (run->options->record &&
        !launch_check_output(target_launch(run->target), run->options->record, error))
        return false;
    if (is_replay(run) &&
        (has_check(run->options) || run->options->seconds > 0 || run->options->record))
        return FAIL(error, "--replay ends where the recording does; leave out --until, --expect, "
                           "--seconds and --record");
    if (is_replay(run) && (run->options->coverage || run->options->profile))
        return FAIL(error, "--coverage and --profile measure a live run; leave out --replay");
    run->seconds = run->options->seconds > 0 ? run->options->seconds : DEFAULT_SECONDS;
    run->hz = machine->core->hz;
    run->end_clock = machine->cpu->clock + (uint64_t)ceil(run->seconds * machine->core->hz);
    return !run->options->until || set_goal(run, error);
}

static void run_to_an_ending(Run *run) {
    if (run->ending == ENDING_NONE && !is_replay(run)) {
        hosted_machine_watch(run->host->machine, &run->watcher);
        plan_next_look(run);
        target_resume(run->target, &run->client, (RunRequest){.mode = RUN_CONTINUE});
        event_loop_run(&run->host->loop);
        hosted_machine_unwatch(run->host->machine, &run->watcher);
    }
    expectation_read_screen(&run->expectation, target_machine(run->target));
}

// A machine with no screen has printed its console output as it went.
static void print_screen(const Machine *machine) {
    Buffer screen = {0};
    if (machine->type->screen_picture)
        machine->type->screen_text(machine, &screen);
    fputs(buffer_text(&screen), stdout);
    fflush(stdout);
    buffer_free(&screen);
}

static void log_backtrace(Run *run) {
    Buffer frames = {0};
    Error error;
    if (monitor_run(run->target, &run->client, "backtrace", &frames, &error))
        log_text(buffer_text(&frames), frames.size);
    else
        log_line("%s", error.message);
    buffer_free(&frames);
}

static void log_missed_checks(const Run *run) {
    if (run->options->until && run->ending != ENDING_REACHED)
        log_line("the program did not reach %s", run->options->until);
    if (run->options->expect)
        log_line("the program did not show \"%s\"", run->options->expect);
}

static int judge(Run *run) {
    const Options *options = run->options;
    const Stop *stop = target_last_stop(run->target);
    bool has_stopped = !target_is_running(run->target);
    // A fault fails the run even when the expected text came just before it.
    if (has_stopped && stop_is_failure(stop->reason)) {
        log_line("%s", stop->text);
        log_backtrace(run);
        return EXIT_CHECK_FAILED;
    }
    if (run->ending == ENDING_NONE)
        return EXIT_SIGNAL_BASE + run->host->loop.signal_number;
    if (run->expectation.is_met || (run->ending == ENDING_REACHED && !options->expect))
        return EXIT_DONE;
    if (run->ending == ENDING_TIME && (has_check(options) || options->seconds == 0)) {
        log_line("time ran out after %g emulated seconds", run->seconds);
        log_missed_checks(run);
        log_backtrace(run);
        return EXIT_TIMED_OUT;
    }
    if (!has_check(options))
        return EXIT_DONE;
    if (run->ending == ENDING_STOPPED)
        log_line("%s", stop->text);
    log_missed_checks(run);
    return EXIT_CHECK_FAILED;
}

// Opening the recording has logged its reason, and any divergence.
static int judge_replay(Run *run) {
    Verdict verdict;
    if (!target_replayed_verdict(run->target, &verdict))
        return EXIT_BAD_INPUT;
    if (verdict.status != EXIT_DONE)
        log_backtrace(run);
    return verdict.status;
}

static bool save_recording(const Run *run, int status, Error *error) {
    static const char *const endings[] = {
        [ENDING_NONE] = "a signal cut it short",
        [ENDING_STOPPED] = "the program stopped",
        [ENDING_REACHED] = "the program reached its goal",
        [ENDING_SHOWN] = "the program showed the expected text",
        [ENDING_NO_KEYS] = "the program waited for a key",
        [ENDING_TIME] = "time ran out",
    };
    const Options *options = run->options;
    const Stop *stop = target_last_stop(run->target);
    bool stop_explains =
        !target_is_running(run->target) && *stop->text && run->ending != ENDING_REACHED;
    Buffer reason = {0};
    buffer_append_text(&reason, stop_explains ? stop->text : endings[run->ending]);
    if (status != EXIT_DONE && options->until && run->ending != ENDING_REACHED)
        buffer_printf(&reason, " (it did not reach %s)", options->until);
    if (options->expect && !run->expectation.is_met)
        buffer_printf(&reason, " (it did not show \"%s\")", options->expect);
    Verdict verdict = {(uint8_t)status, buffer_text(&reason)};
    bool ok = reason.failed ? FAIL_OUT_OF_MEMORY(error)
                            : target_save_recording(run->target, options->record, verdict, error);
    buffer_free(&reason);
    return ok;
}

static int report(Run *run) {
    const Machine *machine = target_machine(run->target);
    Error error;
    print_screen(machine);
    int status = is_replay(run) ? judge_replay(run) : judge(run);
    if (run->options->record && !save_recording(run, status, &error))
        status = refuse(&error);
    if (run->options->screenshot && !screenshot_save(machine, run->options->screenshot, &error))
        return refuse(&error);
    return status;
}

static int run_program(Host *host, const Options *options) {
    Run run = {
        .host = host,
        .options = options,
        .target = hosted_machine_target(host->machine),
        .client = {.context = &run,
                   .output = on_output,
                   .catches = 1U << STOP_STUCK | 1U << STOP_UNMAPPED},
        .watcher = {.context = &run, .after_slice = after_slice},
        .expectation = {.text = options->expect},
    };
    Error error;
    target_attach(run.target, &run.client);
    bool prepared =
        prepare(&run, &error) && measurement_start(&run.measurement, options, run.target, &error);
    if (prepared)
        run_to_an_ending(&run);
    int status = prepared ? report(&run) : refuse(&error);
    if (prepared && !measurement_end(&run.measurement, &error))
        status = refuse(&error);
    target_detach(run.target, &run.client);
    expectation_free(&run.expectation);
    return status;
}

int command_run(Options *options) {
    // Nobody can go back in a run, so it has no history unless that is asked for.
    options->launch.has_history = true;
    Pace pace = options->launch.speed == SPEED_REAL ? PACE_REAL : PACE_MAX;
    return host_run(options, pace, stdout, run_program);
}
