#include "debug/launch.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/file.h"
#include "base/number.h"
#include "machines/catalog.h"

enum { MAX_HISTORY_MIB = 2048 };

static const DateTime default_start = {.year = 1992, .month = 9, .day = 1, .hour = 12};

static bool set_text(char **field, const char *value, Error *error) {
    char *copy = strdup(value);
    if (!copy)
        return FAIL_OUT_OF_MEMORY(error);
    free(*field);
    *field = copy;
    return true;
}

static bool add_text(TextList *list, const char *value, Error *error) {
    if (!array_reserve(&list->items, &list->capacity, list->count + 1, sizeof *list->items))
        return FAIL_OUT_OF_MEMORY(error);
    list->items[list->count] = NULL;
    if (!set_text(&list->items[list->count], value, error))
        return false;
    list->count++;
    return true;
}

static void free_texts(TextList *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
}

static bool set_machine(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->machine, value, error);
}

static bool set_rom(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->rom, value, error);
}

static bool set_load_at(Launch *launch, const char *value, Error *error) {
    uint32_t address;
    if (!number_parse(value, &address) || address > UINT16_MAX)
        return FAIL(error, "'%s' is not an address from 0 to 0xFFFF", value);
    launch->has_load_at = true;
    launch->load_at = (uint16_t)address;
    return true;
}

static bool add_symbols(Launch *launch, const char *value, Error *error) {
    return add_text(&launch->symbols, value, error);
}

static bool add_source_folder(Launch *launch, const char *value, Error *error) {
    return add_text(&launch->source_folders, value, error);
}

static bool set_keys(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->keys, value, error);
}

static bool set_serial(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->serial, value, error);
}

static bool set_printer(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->printer, value, error);
}

static bool set_sound(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->sound, value, error);
}

static bool set_clock(Launch *launch, const char *value, Error *error) {
    DateTime date;
    if (strcmp(value, "now") != 0 && !calendar_parse(value, &date))
        return FAIL(error, "'%s' is not 'now' or a date such as 1992-09-01T12:00:00", value);
    return set_text(&launch->clock, value, error);
}

static bool set_speed(Launch *launch, const char *value, Error *error) {
    if (strcmp(value, "real") != 0 && strcmp(value, "max") != 0)
        return FAIL(error, "'%s' is not 'real' or 'max'", value);
    launch->speed = strcmp(value, "real") == 0 ? SPEED_REAL : SPEED_MAX;
    return true;
}

static bool set_disk(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->disk, value, error);
}

static bool set_files(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->files, value, error);
}

static bool set_write_back(Launch *launch, const char *value, Error *error) {
    (void)error;
    launch->write_back = strcmp(value, "true") == 0;
    return true;
}

static bool set_replay(Launch *launch, const char *value, Error *error) {
    return set_text(&launch->replay, value, error);
}

static bool set_history(Launch *launch, const char *value, Error *error) {
    if (!number_parse(value, &launch->history_mib) || launch->history_mib > MAX_HISTORY_MIB)
        return FAIL(error, "'%s' is not a number of MiB from 0 to %d", value, MAX_HISTORY_MIB);
    launch->has_history = true;
    return true;
}

static const struct {
    LaunchOption option;
    bool (*set)(Launch *launch, const char *value, Error *error); // NULL for a setting.
} options[] = {
    {{"machine", "machine", OPTION_TEXT, "NAME", "The machine, if the program does not say"},
     set_machine},
    {{"rom", "rom", OPTION_PATH, "FILE", "Your ROM or BIOS, in place of the built-in firmware"},
     set_rom},
    {{"load-at", "loadAt", OPTION_NUMBER, "ADDRESS", "Put a raw binary there and call it"},
     set_load_at},
    {{"symbols", "symbols", OPTION_PATHS, "FILE",
      "Debug information, besides the files found beside the program"},
     add_symbols},
    {{"source-dir", "sourceDir", OPTION_PATHS, "DIR",
      "Another folder in which to look for sources"},
     add_source_folder},
    {{"disk", "disk", OPTION_PATH, "FILE", "A floppy or SD card image"}, set_disk},
    {{"files", "files", OPTION_PATH, "DIR",
      "A folder to offer as the machine's files or USB stick"},
     set_files},
    {{"write-back", "writeBack", OPTION_SWITCH, NULL,
      "At the end, save the machine's changes to your files"},
     set_write_back},
    {{"keys", "keys", OPTION_TEXT, "TEXT", "Keys to type: text, \\n, {stop}, {ctrl+c}, {wait 2}"},
     set_keys},
    {{"serial", "serial", OPTION_LINK, "WHERE",
      "Where the serial port leads: tcp:PORT, pty, stdio or a file"},
     set_serial},
    {{"printer", "printer", OPTION_PATH, "FILE", "Where printed text goes"}, set_printer},
    {{"sound", "sound", OPTION_PATH, "FILE", "A WAV file for the machine's sound"}, set_sound},
    {{"clock", "clock", OPTION_TEXT, "DATE", "The start date: 1992-09-01T12:00:00, or now"},
     set_clock},
    {{"history", "history", OPTION_NUMBER, "MIB",
      "Memory for running backwards (64); 0 turns it off"},
     set_history},
    {{"replay", "replay", OPTION_PATH, "FILE", "Open a recorded run at its end, with its past"},
     set_replay},
    {{STRICT_FLAG, "strict", OPTION_SWITCH, NULL,
      "Stop at a misuse of the firmware, not just warn"},
     NULL},
    {{"speed", "speed", OPTION_TEXT, "real|max", "The machine's own speed, or the host's"},
     set_speed},
};

// True if one of the first `count` machines has this flag, since machines may share an option.
static bool is_offered(const char *flag, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const MachineType *type = machine_type_at(i);
        for (size_t own = 0; own < type->option_count; own++)
            if (strcmp(type->options[own].flag, flag) == 0)
                return true;
    }
    return false;
}

const LaunchOption *launch_option_at(size_t index) {
    const MachineType *type;
    if (index < COUNT_OF(options))
        return &options[index].option;
    index -= COUNT_OF(options);
    for (size_t i = 0; (type = machine_type_at(i)); i++)
        for (size_t own = 0; own < type->option_count; own++)
            if (!is_offered(type->options[own].flag, i) && index-- == 0)
                return &type->options[own];
    return NULL;
}

static size_t find_setting(const Launch *launch, const char *flag) {
    size_t index = 0;
    while (index < launch->setting_values.count &&
           strcmp(launch->setting_flags.items[index], flag) != 0)
        index++;
    return index;
}

bool launch_set(Launch *launch, const LaunchOption *option, const char *value, Error *error) {
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (option == &options[i].option && options[i].set)
            return options[i].set(launch, value, error);
    size_t index = find_setting(launch, option->flag);
    if (index < launch->setting_values.count)
        return set_text(&launch->setting_values.items[index], value, error);
    return add_text(&launch->setting_flags, option->flag, error) &&
           add_text(&launch->setting_values, value, error);
}

const char *launch_setting(const Launch *launch, const char *flag) {
    size_t index = find_setting(launch, flag);
    return index < launch->setting_values.count ? launch->setting_values.items[index] : NULL;
}

bool launch_set_program(Launch *launch, const char *path, Error *error) {
    return set_text(&launch->program, path, error);
}

bool launch_set_root(Launch *launch, const char *folder, Error *error) {
    return set_text(&launch->root, folder, error);
}

const char *launch_confinement(const Launch *launch) {
    return launch->is_remote ? launch->root : NULL;
}

bool launch_check_output(const Launch *launch, const char *path, Error *error) {
    const char *inputs[] = {launch->program, launch->rom, launch->disk, launch->replay};
    bool is_input = false;
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        is_input |= file_is_same(inputs[i], path);
    for (size_t i = 0; i < launch->symbols.count; i++)
        is_input |= file_is_same(launch->symbols.items[i], path);
    return !is_input || FAIL(error, "%s: is also an input; give another file for the output", path);
}

DateTime launch_start_time(const Launch *launch) {
    DateTime date;
    struct tm local;
    time_t now = time(NULL);
    if (launch->clock && calendar_parse(launch->clock, &date))
        return date;
    if (!launch->clock || !localtime_r(&now, &local))
        return default_start;
    return calendar_from_fields(&local);
}

void launch_free(Launch *launch) {
    free(launch->program);
    free(launch->machine);
    free(launch->rom);
    free_texts(&launch->symbols);
    free_texts(&launch->source_folders);
    free(launch->keys);
    free(launch->serial);
    free(launch->printer);
    free(launch->sound);
    free(launch->clock);
    free(launch->disk);
    free(launch->files);
    free(launch->replay);
    free_texts(&launch->setting_flags);
    free_texts(&launch->setting_values);
    free(launch->root);
    *launch = (Launch){0};
}
