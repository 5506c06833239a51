// A target's life: loading it, and its clients.
#include <stdlib.h>

#include "debug/keys.h"
#include "debug/target/state.h"

void target_wake(Target *target) {
    if (target->wake)
        target->wake(target->wake_context);
}

static void collect_output(void *context, Channel channel, uint8_t byte) {
    Target *target = context;
    if (!target->timeline.is_replaying)
        buffer_append_byte(&target->news.output[channel], byte);
}

// Puts a new machine in place, stopped at its start with the launch's keys to type.
static bool install_machine(Target *target, Machine *machine, Error *error) {
    target->news.restarted = target->machine && !target->running;
    machine_destroy(target->machine);
    target->machine = machine;
    target->entry = target_pc(target);
    const Launch *launch = &target->launch;
    rewind_free(&target->rewind);
    timeline_free(&target->timeline);
    timeline_init(&target->timeline, machine,
                  (size_t)(launch->has_history ? launch->history_mib : DEFAULT_HISTORY_MIB) << 20,
                  launch->keeps_all_events);
    machine->output = collect_output;
    machine->output_context = target;
    machine->speaker.is_wanted = launch->sound != NULL;
    machine->bus.observer = breakpoints_observe;
    machine->bus.observer_context = target;
    target->breakpoints.marks_are_stale = true;
    target->warned_count = 0;
    annotations_restart(target);
    buffer_clear(&target->key_backlog);
    buffer_clear(&target->serial_backlog);

    target->news.stopped |= target->running;
    target->running = false;
    target->stop = (Stop){.reason = STOP_ENTRY};
    target_wake(target);
    if (target->launch.keys && !keys_type(target, target->launch.keys, error)) {
        error_prefix(error, "--keys");
        return false;
    }
    return replay_adopt(target, error);
}

static DebugInfo *load_debug_info(const Launch *launch, const Machine *machine, Buffer *warnings,
                                  Error *error) {
    DebugInfoRequest request = {
        .machine = machine,
        .program_path = launch->program,
        .rom_path = launch->rom,
        .symbol_paths = (const char *const *)launch->symbols.items,
        .symbol_path_count = launch->symbols.count,
        .source_folders = (const char *const *)launch->source_folders.items,
        .source_folder_count = launch->source_folders.count,
        .root = launch_confinement(launch),
    };
    return debug_info_load(&request, warnings, error);
}

// Clients have learnt the machine's registers and keys, so its kind must stay.
static bool keeps_machine_type(const Target *target, const Media *media, Error *error) {
    if (!target->machine || target->machine->type == media->type)
        return true;
    return FAIL(error, "%s: is now for the %s, not the %s; start a new session",
                target->launch.replay ? target->launch.replay : target->launch.program,
                media->type->name, target->machine->type->name);
}

bool target_reload(Target *target, Buffer *warnings, Error *error) {
    Media *media = media_read(&target->launch, error);
    Machine *machine = NULL;
    DebugInfo *info = NULL;
    if (media && keeps_machine_type(target, media, error))
        machine = media_create_machine(media, error);
    if (machine && replay_find_program(&target->launch, media, error))
        info = load_debug_info(&target->launch, machine, warnings, error);
    if (!info) {
        machine_destroy(machine);
        media_free(media);
        return false;
    }
    target->news.reloaded = target->machine != NULL;
    target->reload_count += target->news.reloaded;
    media_free(target->media);
    target->media = media;
    if (target->info)
        debug_info_free(target->info);
    target->info = info;
    bool is_installed = install_machine(target, machine, error);
    annotations_load(target, warnings);
    if (!is_installed)
        return false;
    replay_go_to_end(target, warnings);
    return true;
}

uint32_t target_reload_count(const Target *target) {
    return target->reload_count;
}

bool target_restart(Target *target, Error *error) {
    Machine *machine = media_create_machine(target->media, error);
    return machine && install_machine(target, machine, error);
}

Target *target_open(Launch *launch, Buffer *warnings, Error *error) {
    Target *target = calloc(1, sizeof *target);
    if (!target) {
        launch_free(launch);
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    target->launch = *launch;
    *launch = (Launch){0};
    if (!target_reload(target, warnings, error)) {
        target_close(target);
        return NULL;
    }
    return target;
}

void target_close(Target *target) {
    if (!target)
        return;
    call_log_stop(target);
    breakpoints_free(target);
    annotations_free(target);
    rewind_free(&target->rewind);
    timeline_free(&target->timeline);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        buffer_free(&target->news.output[channel]);
    buffer_free(&target->key_backlog);
    buffer_free(&target->serial_backlog);
    if (target->info)
        debug_info_free(target->info);
    machine_destroy(target->machine);
    media_free(target->media);
    launch_free(&target->launch);
    free(target);
}

void target_attach(Target *target, Client *client) {
    client->next = target->clients;
    target->clients = client;
}

void target_detach(Target *target, Client *client) {
    for (Client **link = &target->clients; *link; link = &(*link)->next) {
        if (*link == client) {
            *link = client->next;
            break;
        }
    }
    if (target->news.resumed_by == client)
        target->news.resumed_by = NULL;
    breakpoints_remove_owned(target, client);
}

bool target_is_shared(const Target *target) {
    for (const Client *client = target->clients; client; client = client->next)
        if (client->stopped)
            return target_has_other_debugger(target, client);
    return false;
}

bool target_has_other_debugger(const Target *target, const Client *client) {
    for (const Client *other = target->clients; other; other = other->next)
        if (other != client && other->stopped)
            return true;
    return false;
}

const Launch *target_launch(const Target *target) {
    return &target->launch;
}

const Machine *target_machine(const Target *target) {
    return target->machine;
}

const DebugInfo *target_debug_info(const Target *target) {
    return target->info;
}

void target_set_waker(Target *target, void (*wake)(void *context), void *context) {
    target->wake = wake;
    target->wake_context = context;
}

static void tell(Client *client, const News *news) {
    if (news->reloaded && client->reloaded)
        client->reloaded(client->context);
    if (news->restarted && !news->resumed && !news->stopped && client->restarted)
        client->restarted(client->context);
    if (news->resumed && client->resumed)
        client->resumed(client->context, news->resumed_by);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        const Buffer *output = &news->output[channel];
        if (output->size > 0 && client->output)
            client->output(client->context, channel, output->bytes, output->size);
    }
}

void target_dispatch(Target *target) {
    // A client may make requests as it hears, so the news is taken away first.
    News news = target->news;
    Stop stop = target->stop;
    target->news = (News){0};
    for (Client *client = target->clients, *next; client; client = next) {
        next = client->next;
        tell(client, &news);
    }
    // Whoever hears of the stop may look at once for the output that another client saves.
    for (Client *client = target->clients, *next; client && news.stopped; client = next) {
        next = client->next;
        if (client->stopped)
            client->stopped(client->context, &stop);
    }
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        buffer_free(&news.output[channel]);
}

Address target_entry(const Target *target) {
    return target->entry;
}

Address target_pc(const Target *target) {
    return bus_locate(&target->machine->bus, target->machine->cpu->pc);
}

void target_read_memory(const Target *target, Address start, uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        bytes[i] = machine_peek(target->machine, address_add(start, (int)(i % ADDRESS_SPACE)));
}
