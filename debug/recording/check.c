// Whether a replay has what the recorded run had, and ends as it did.
#include <inttypes.h>
#include <string.h>

#include "debug/recording/recording.h"

bool recording_check_rom(const Recording *recording, const Program *rom, Error *error) {
    if (!recording->rom_name)
        return !rom || FAIL(error, "was recorded with the built-in firmware; leave out --rom");
    uint8_t digest[SHA256_SIZE];
    char wanted[SHA256_TEXT_SIZE];
    sha256_format(recording->rom_digest, wanted);
    if (!rom)
        return FAIL(error, "needs the ROM %s (SHA-256 %s); give it with --rom", recording->rom_name,
                    wanted);
    sha256(rom->bytes.bytes, rom->bytes.size, digest);
    return memcmp(digest, recording->rom_digest, SHA256_SIZE) == 0 ||
           FAIL(error, "needs the ROM %s (SHA-256 %s), and %s is another", recording->rom_name,
                wanted, rom->name);
}

void recording_digest_memory(const Machine *machine, uint8_t digest[SHA256_SIZE]) {
    uint8_t pair[2 * SHA256_SIZE];
    memset(digest, 0, SHA256_SIZE);
    for (int number = 0; number < machine->type->bank_limit; number++) {
        Bank bank;
        if (!machine->type->bank(machine, number, &bank) || bank.read_only)
            continue;
        memcpy(pair, digest, SHA256_SIZE);
        sha256(bank.bytes, bank.size, pair + SHA256_SIZE);
        sha256(pair, sizeof pair, digest);
    }
}

bool recording_check_end(const Recording *recording, const Machine *machine, Error *error) {
    if (machine->cpu->clock != recording->end_clock)
        return FAIL(error, "it ends at T-state %" PRIu64 ", not %" PRIu64, machine->cpu->clock,
                    recording->end_clock);
    for (size_t i = 0; i < recording->register_count; i++) {
        const RegisterValue *recorded = &recording->registers[i];
        uint16_t value = cpu_get(machine->cpu, recorded->reg);
        if (value != recorded->value)
            return FAIL(error, "%s is 0x%04x, not 0x%04x", recorded->reg->name, value,
                        recorded->value);
    }
    uint8_t digest[SHA256_SIZE];
    recording_digest_memory(machine, digest);
    return memcmp(digest, recording->memory_digest, SHA256_SIZE) == 0 ||
           FAIL(error, "memory differs");
}
