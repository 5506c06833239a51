// Writing a recording. read.c has the same parts in the same order.
#include "base/file.h"
#include "debug/recording/envelope.h"
#include "debug/recording/events.h"
#include "debug/recording/recording.h"

static void put_date(Buffer *out, DateTime date) {
    const uint8_t rest[] = {date.month, date.day, date.hour, date.minute, date.second};
    field_put(out, U16, date.year);
    buffer_append(out, rest, sizeof rest);
}

static void put_program(Buffer *out, const Program *program) {
    field_put_text(out, program ? program->name : "");
    if (!program)
        return;
    field_put_bytes(out, &program->bytes);
    field_put(out, U8, program->has_origin);
    field_put(out, U32, program->origin);
    field_put(out, U8, program->has_entry);
    field_put(out, U16, program->entry);
    field_put(out, U8, program->load_at);
}

static void put_rom(Buffer *out, const Program *rom) {
    uint8_t digest[SHA256_SIZE];
    field_put_text(out, rom ? path_base_name(rom->name) : "");
    if (!rom)
        return;
    sha256(rom->bytes.bytes, rom->bytes.size, digest);
    buffer_append(out, digest, sizeof digest);
}

static void put_settings(Buffer *out, const MachineConfig *config) {
    field_put(out, U32, config->setting_count);
    for (size_t i = 0; i < config->setting_count; i++) {
        const Setting *setting = &config->settings[i];
        field_put_text(out, setting->flag);
        field_put_text(out, setting->value);
        field_put(out, U8, setting->exists);
        field_put_bytes(out, &setting->contents);
    }
}

static void put_folder(Buffer *out, const Folder *folder) {
    field_put_text(out, folder ? folder->name : "");
    if (!folder)
        return;
    field_put(out, U32, folder->count);
    for (size_t i = 0; i < folder->count; i++) {
        field_put_text(out, folder->files[i].name);
        put_date(out, folder->files[i].modified);
        field_put_bytes(out, &folder->files[i].bytes);
    }
}

static bool put_disk(Buffer *out, const SparseDisk *sparse, Error *error) {
    const Disk *disk = &sparse->disk;
    field_put_text(out, disk->name ? disk->name : "");
    if (!disk->name)
        return true;
    field_put(out, U64, disk->size);
    field_put(out, U32, sparse->count);
    for (size_t i = 0; i < sparse->count; i++)
        field_put(out, U64, sparse->numbers[i]);
    // A body that has passed the limit is refused when it is sealed.
    for (size_t i = 0; i < sparse->count && out->size <= MAX_RECORDING_BYTES; i++) {
        uint8_t block[DISK_BLOCK_SIZE] = {0};
        uint64_t offset = sparse->numbers[i] * DISK_BLOCK_SIZE;
        if (!disk->read(disk->context, offset, block, MIN(sizeof block, disk->size - offset)))
            return FAIL(error, "%s can no longer be read", disk->name);
        buffer_append(out, block, sizeof block);
    }
    return true;
}

static void put_events(Buffer *out, const MachineType *type, const StampedEvent *events,
                       size_t count) {
    field_put(out, U32, count);
    for (size_t i = 0; i < count; i++) {
        field_put(out, U64, events[i].clock - (i > 0 ? events[i - 1].clock : 0));
        event_put(out, type, events[i].event);
    }
}

static void put_end(Buffer *out, const Machine *machine, Verdict verdict) {
    const CpuType *cpu = machine->type->cpu;
    uint8_t digest[SHA256_SIZE];
    field_put(out, U64, machine->cpu->clock);
    field_put(out, U8, verdict.status);
    field_put_text(out, verdict.reason);
    field_put(out, U32, cpu->register_count);
    for (size_t i = 0; i < cpu->register_count; i++) {
        field_put_text(out, cpu->registers[i].name);
        field_put(out, U16, cpu_get(machine->cpu, &cpu->registers[i]));
    }
    recording_digest_memory(machine, digest);
    buffer_append(out, digest, sizeof digest);
}

bool recording_write(const char *path, const Machine *machine, const SparseDisk *disk,
                     const StampedEvent *events, size_t event_count, Verdict verdict,
                     Error *error) {
    if (machine->cpu->clock > MAX_RECORDING_CLOCK)
        return FAIL(error, "%s: a recording holds 2^40 T-states at most; record a shorter run",
                    path);
    Buffer body = {0};
    Buffer file = {0};
    field_put_text(&body, machine->type->name);
    put_date(&body, machine->config.clock);
    put_program(&body, machine->config.program);
    put_rom(&body, machine->config.rom);
    put_settings(&body, &machine->config);
    put_folder(&body, machine->config.files);
    bool ok = put_disk(&body, disk, error);
    put_events(&body, machine->type, events, event_count);
    put_end(&body, machine, verdict);
    ok = ok && envelope_seal(&body, &file, error);
    if (!ok)
        error_prefix(error, "%s", path);
    ok = ok && file_replace(path, file.bytes, file.size, error);
    buffer_free(&body);
    buffer_free(&file);
    return ok;
}
