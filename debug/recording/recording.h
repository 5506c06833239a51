// A run as a file: what its machine was made from, every event, and how it ended.
// docs/recordings.md gives the format.
#pragma once

#include "debug/history.h"
#include "debug/recording/sha256.h"
#include "debug/recording/sparse_disk.h"
#include "debug/replay.h"

// About 76 hours at 4 MHz. It bounds the time that opening a file can take.
#define MAX_RECORDING_CLOCK (UINT64_C(1) << 40)

typedef struct RegisterValue {
    const Register *reg;
    uint16_t value;
} RegisterValue;

typedef struct Recording {
    Buffer body; // Texts and disk blocks point into it.
    const MachineType *type;
    MachineConfig config; // Of the fields below. It lacks the ROM.
    Program program;
    const char *rom_name; // NULL for the built-in firmware.
    uint8_t rom_digest[SHA256_SIZE];
    Setting *settings;
    Folder files;
    SparseDisk disk;
    StampedEvent *events;
    size_t event_count;

    Verdict verdict;
    uint64_t end_clock;
    RegisterValue *registers;
    size_t register_count;
    uint8_t memory_digest[SHA256_SIZE];
} Recording;

// Replaces the file atomically with the run that brought the machine to where it is.
bool recording_write(const char *path, const Machine *machine, const SparseDisk *disk,
                     const StampedEvent *events, size_t event_count, Verdict verdict, Error *error);

Recording *recording_read(const char *path, Error *error);
void recording_free(Recording *recording);

// Succeeds if this is the ROM that the run had. NULL is the built-in firmware.
bool recording_check_rom(const Recording *recording, const Program *rom, Error *error);

// Succeeds if the machine is as the run left it. The error is the first difference.
bool recording_check_end(const Recording *recording, const Machine *machine, Error *error);

// Of the banks that can be written. It does not depend on the host or the layout of any struct.
void recording_digest_memory(const Machine *machine, uint8_t digest[SHA256_SIZE]);
