// Reading a recording. A checksum can be mended, so no field is trusted.
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "debug/recording/envelope.h"
#include "debug/recording/events.h"
#include "debug/recording/recording.h"
#include "machines/catalog.h"

enum { MAX_LIST = 4096, MIN_EVENT_SIZE = 12 };

// Reads a count, and allocates that many zeroed items. The count is 0 after a failure.
static void *get_list(FieldReader *reader, size_t limit, size_t item_size, size_t *count) {
    size_t wanted = field_get(reader, U32);
    void *items =
        field_require(reader, wanted <= limit, "a count") ? calloc(wanted + 1, item_size) : NULL;
    field_require_memory(reader, items != NULL);
    *count = items ? wanted : 0;
    return items;
}

// NULL for a part that the run did not have.
static const char *get_name(FieldReader *reader) {
    const char *name = field_get_text(reader);
    return *name ? name : NULL;
}

static void get_digest(FieldReader *reader, uint8_t digest[SHA256_SIZE]) {
    const uint8_t *bytes = field_take(reader, SHA256_SIZE);
    if (bytes)
        memcpy(digest, bytes, SHA256_SIZE);
}

static DateTime get_date(FieldReader *reader) {
    DateTime date = {.year = field_get(reader, U16)};
    date.month = field_get(reader, U8);
    date.day = field_get(reader, U8);
    date.hour = field_get(reader, U8);
    date.minute = field_get(reader, U8);
    date.second = field_get(reader, U8);
    field_require(reader,
                  date.month >= 1 && date.month <= 12 && date.day >= 1 &&
                      date.day <= calendar_days_in_month(date.year, date.month) && date.hour < 24 &&
                      date.minute < 60 && date.second <= 60,
                  "a date");
    return date;
}

static const Program *get_program(FieldReader *reader, Program *program) {
    program->name = get_name(reader);
    if (!program->name)
        return NULL;
    field_get_bytes(reader, &program->bytes);
    program->has_origin = field_get_flag(reader);
    program->origin = field_get(reader, U32);
    program->has_entry = field_get_flag(reader);
    program->entry = field_get(reader, U16);
    program->load_at = field_get_flag(reader);
    field_require(reader, program->bytes.size > 0, "the program's size");
    field_require(reader,
                  program->has_origin ? !program->load_at || program->origin < ADDRESS_SPACE
                                      : !program->load_at && program->origin == 0,
                  "the program's origin");
    return program;
}

static bool has_option(const MachineType *type, const char *flag) {
    for (size_t i = 0; i < type->option_count; i++)
        if (strcmp(type->options[i].flag, flag) == 0)
            return true;
    return strcmp(flag, STRICT_FLAG) == 0;
}

static void get_settings(FieldReader *reader, Recording *recording) {
    size_t *count = &recording->config.setting_count;
    recording->config.settings = recording->settings =
        get_list(reader, MAX_LIST, sizeof(Setting), count);
    for (size_t i = 0; i < *count; i++) {
        Setting *setting = &recording->settings[i];
        setting->flag = field_get_text(reader);
        field_require(reader, has_option(recording->type, setting->flag), "an option's name");
        setting->value = field_get_text(reader);
        setting->exists = field_get_flag(reader);
        field_get_bytes(reader, &setting->contents);
    }
}

static const Folder *get_folder(FieldReader *reader, const MachineType *type, Folder *folder) {
    folder->name = get_name(reader);
    if (!folder->name || !field_require(reader, type->takes_files, "the folder"))
        return NULL;
    folder->files = get_list(reader, MAX_LIST, sizeof(FolderFile), &folder->count);
    for (size_t i = 0; i < folder->count; i++) {
        FolderFile *file = &folder->files[i];
        const char *name = field_get_text(reader);
        field_require(reader, *name && *name != '.' && !strchr(name, '/'), "a file's name");
        file->name = strdup(name);
        field_require_memory(reader, file->name != NULL);
        file->modified = get_date(reader);
        field_get_bytes(reader, &file->bytes);
    }
    return folder;
}

static const Disk *get_disk(FieldReader *reader, const MachineType *type, SparseDisk *sparse) {
    const char *name = get_name(reader);
    if (!name)
        return NULL;
    uint64_t size = field_get(reader, U64);
    uint64_t count = field_get(reader, U32);
    field_require(reader, type->takes_disk && size > 0 && size <= INT64_MAX, "the disk");
    for (size_t i = 0; i < count && !reader->failed; i++) {
        uint64_t number = field_get(reader, U64);
        bool is_in_order = i == 0 || number > sparse->numbers[i - 1];
        if (field_require(reader, is_in_order && number <= (size - 1) / DISK_BLOCK_SIZE,
                          "a block's number"))
            field_require_memory(reader, sparse_disk_add(sparse, number));
    }
    sparse_disk_serve(sparse, name, size, field_take(reader, count * DISK_BLOCK_SIZE));
    return &sparse->disk;
}

// Returns the clock of the last.
static uint64_t get_events(FieldReader *reader, Recording *recording) {
    uint64_t clock = 0;
    recording->events = get_list(reader, (reader->size - reader->offset) / MIN_EVENT_SIZE,
                                 sizeof(StampedEvent), &recording->event_count);
    for (size_t i = 0; i < recording->event_count && !reader->failed; i++) {
        uint64_t delay = field_get(reader, U64);
        field_require(reader, delay <= MAX_RECORDING_CLOCK - clock, "an event's clock");
        clock += delay;
        recording->events[i] = (StampedEvent){clock, event_get(reader, recording->type)};
    }
    return clock;
}

static void get_end(FieldReader *reader, Recording *recording, uint64_t last_event) {
    recording->end_clock = field_get(reader, U64);
    field_require(reader,
                  recording->end_clock >= last_event && recording->end_clock <= MAX_RECORDING_CLOCK,
                  "the final clock");
    recording->verdict.status = field_get(reader, U8);
    recording->verdict.reason = field_get_text(reader);
    recording->registers =
        get_list(reader, MAX_LIST, sizeof(RegisterValue), &recording->register_count);
    for (size_t i = 0; i < recording->register_count; i++) {
        recording->registers[i].reg = event_get_register(reader, recording->type);
        recording->registers[i].value = field_get(reader, U16);
    }
    get_digest(reader, recording->memory_digest);
}

static bool get_body(Recording *recording, Error *error) {
    FieldReader reader = {
        .bytes = recording->body.bytes, .size = recording->body.size, .error = error};
    MachineConfig *config = &recording->config;
    const char *machine = field_get_text(&reader);
    recording->type = reader.failed ? NULL : machine_type_choose(machine, NULL, error);
    if (!recording->type)
        return false;
    config->clock = get_date(&reader);
    config->program = get_program(&reader, &recording->program);
    recording->rom_name = get_name(&reader);
    if (recording->rom_name)
        get_digest(&reader, recording->rom_digest);
    get_settings(&reader, recording);
    config->files = get_folder(&reader, recording->type, &recording->files);
    config->disk = get_disk(&reader, recording->type, &recording->disk);
    get_end(&reader, recording, get_events(&reader, recording));
    return field_require(&reader, reader.offset == reader.size, "the body's length");
}

Recording *recording_read(const char *path, Error *error) {
    Buffer file = {0};
    Recording *recording = calloc(1, sizeof *recording);
    bool ok =
        recording ? file_read(path, MAX_RECORDING_BYTES, &file, error) : FAIL_OUT_OF_MEMORY(error);
    if (ok && !(envelope_open(&file, &recording->body, error) && get_body(recording, error))) {
        error_prefix(error, "%s", path);
        ok = false;
    }
    buffer_free(&file);
    if (ok)
        return recording;
    recording_free(recording);
    return NULL;
}

void recording_free(Recording *recording) {
    if (!recording)
        return;
    program_free(&recording->program);
    settings_free(recording->settings, recording->config.setting_count);
    folder_free(&recording->files);
    sparse_disk_free(&recording->disk);
    free(recording->events);
    free(recording->registers);
    buffer_free(&recording->body);
    free(recording);
}
