#include "server/config_roster.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "base/file.h"
#include "server/log.h"

// A machine's ports, a peer on each and its output files; then the DAP and web clients.
enum { DESCRIPTORS_PER_MACHINE = 10, SHARED_DESCRIPTORS = 256 };

// If this falls short, whatever cannot be opened says so.
static void raise_descriptor_limit(size_t machine_count) {
    rlim_t wanted = machine_count * DESCRIPTORS_PER_MACHINE + SHARED_DESCRIPTORS;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
        return;
    limit.rlim_cur = MIN(wanted, limit.rlim_max);
    if (setrlimit(RLIMIT_NOFILE, &limit) != 0)
        log_line("warning: cannot raise the limit on open files; try 'ulimit -n'");
}

static void log_warnings(const char *name, const char *lines) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        log_line("%s: %.*s", name, (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static bool open_machine(MachinePlan *plan, uv_loop_t *loop, const char *root,
                         NamedMachine *machine, Error *error) {
    if (!launch_set_root(&plan->launch, root, error))
        return false;
    Buffer warnings = {0};
    *machine = (NamedMachine){.name = plan->name, .wiring.console = stderr};
    machine->hosted = hosted_machine_open(loop, &plan->launch, pace_for_debugger(&plan->launch),
                                          &warnings, error);
    log_warnings(plan->name, buffer_text(&warnings));
    buffer_free(&warnings);
    return machine->hosted != NULL;
}

static const Launch *launch_of(const NamedMachine *machine) {
    return target_launch(hosted_machine_target(machine->hosted));
}

// A file that is not there yet is found when its second writer is checked, since the first has
// made it by then.
static bool check_output(const Config *config, const Roster *roster, size_t writer,
                         const char *path, Error *error) {
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return true;
    if (file_is_same(path, config->file.path))
        return FAIL(error, "%s: is the config file; give another file for the output", path);
    for (size_t i = 0; i < roster->count; i++) {
        const Launch *other = launch_of(&roster->machines[i]);
        if (i != writer &&
            (!launch_check_output(other, path, error) || file_is_same(path, other->serial) ||
             file_is_same(path, other->printer) || file_is_same(path, other->sound)))
            return FAIL(error, "%s: '%s' uses this file too; give another for the output", path,
                        roster->machines[i].name);
    }
    return true;
}

static bool check_write_back(const Roster *roster, size_t writer, Error *error) {
    const Launch *own = launch_of(&roster->machines[writer]);
    for (size_t i = 0; own->write_back && i < writer; i++) {
        const Launch *other = launch_of(&roster->machines[i]);
        const char *pairs[][2] = {
            {own->disk, other->disk}, {own->files, other->files}, {own->program, other->program}};
        for (size_t pair = 0; other->write_back && pair < COUNT_OF(pairs); pair++)
            if (file_is_same(pairs[pair][0], pairs[pair][1]))
                return FAIL(error, "%s: '%s' may write this back too; give each its own copy",
                            pairs[pair][0], roster->machines[i].name);
    }
    return true;
}

static bool wire_machine(const Config *config, uv_loop_t *loop, const Roster *roster, size_t index,
                         Error *error) {
    NamedMachine *machine = &roster->machines[index];
    const Launch *launch = launch_of(machine);
    const MachinePlan *joined = config->machines[index].joined;
    if (joined)
        serial_cable_plug(&machine->wiring.cable, machine->hosted, machine->name,
                          &roster->machines[joined - config->machines].wiring.cable);
    return check_write_back(roster, index, error) &&
           check_output(config, roster, index, launch->serial, error) &&
           check_output(config, roster, index, launch->printer, error) &&
           check_output(config, roster, index, launch->sound, error) &&
           wiring_open(&machine->wiring, loop, machine->hosted, error);
}

bool config_open_roster(Config *config, uv_loop_t *loop, const char *root, Roster *roster,
                        Error *error) {
    raise_descriptor_limit(config->count);
    *roster = (Roster){.machines = calloc(config->count, sizeof *roster->machines)};
    if (!roster->machines)
        return FAIL_OUT_OF_MEMORY(error);
    // Every machine is loaded before any output file is made, so that a bad entry destroys nothing.
    for (size_t i = 0; i < config->count; i++) {
        if (!open_machine(&config->machines[i], loop, root, &roster->machines[i], error)) {
            config_blame(config, i, error);
            return false;
        }
        roster->count++;
    }
    for (size_t i = 0; i < config->count; i++) {
        if (!wire_machine(config, loop, roster, i, error)) {
            config_blame(config, i, error);
            return false;
        }
    }
    return true;
}

bool config_close_roster(Roster *roster) {
    bool ok = true;
    for (size_t i = 0; i < roster->count; i++)
        ok = wiring_close(&roster->machines[i].wiring) && ok;
    for (size_t i = 0; i < roster->count; i++)
        hosted_machine_close(roster->machines[i].hosted);
    free(roster->machines);
    *roster = (Roster){0};
    return ok;
}
