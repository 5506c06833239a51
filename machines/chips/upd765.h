// The NEC uPD765A floppy disk controller without DMA, and one 720K drive as unit 0.
//
// The disk is a raw image that the caller owns and passes in, or NULL for an empty drive. Its
// sectors all have the standard IDs and no errors or deleted marks. Seeks and the search for a
// sector take time; bytes then move as fast as the CPU takes them, so there is never an overrun.
// Times are in the caller's clock ticks.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    UPD765_CYLINDERS = 80,
    UPD765_HEADS = 2,
    UPD765_SECTORS = 9, // In a track, numbered from 1.
    UPD765_SECTOR_SIZE = 512,
    UPD765_DISK_SIZE = UPD765_CYLINDERS * UPD765_HEADS * UPD765_SECTORS * UPD765_SECTOR_SIZE,
    UPD765_UNITS = 4,
};

// The main status register. Its low bits are set for each unit that is seeking.
enum {
    UPD765_BUSY = 1 << 4,
    UPD765_EXECUTING = 1 << 5,
    UPD765_TO_CPU = 1 << 6,
    UPD765_REQUEST = 1 << 7,
};

typedef enum Upd765Phase {
    UPD765_COMMAND,
    UPD765_SEARCH,   // Waiting for a sector to come round.
    UPD765_TRANSFER, // Its bytes are moving.
    UPD765_GAP,      // They have moved, and a terminal count can still end the command.
    UPD765_RESULT,
} Upd765Phase;

typedef struct Upd765Id {
    uint8_t cylinder, head, sector, size_code;
} Upd765Id;

typedef struct Upd765Unit {
    uint8_t cylinder;    // Where the controller believes the head to be.
    uint8_t seek_status; // ST0 for Sense Interrupt, or 0 if there is nothing to tell.
    uint64_t seek_end;
} Upd765Unit;

typedef struct Upd765 {
    uint32_t hz;
    uint8_t phase; // An Upd765Phase.
    uint8_t command[9], command_size;
    uint8_t result[7], result_size, result_read;
    uint8_t side;
    Upd765Id id;
    uint16_t position; // Bytes moved of this sector, or of the IDs given to Format.
    uint64_t due;      // When the search or the gap ends.
    uint8_t step_ms;
    Upd765Unit units[UPD765_UNITS];
    uint8_t head_cylinder; // Where the drive's head is.
    bool result_interrupt;

    // The owner sets these two.
    bool motor_on;
    bool write_protected;
} Upd765;

void upd765_init(Upd765 *chip, uint32_t hz);

// Abandons any command. The head stays where it is.
void upd765_reset(Upd765 *chip);

// Brings the chip up to `now`, as each access below needs first.
void upd765_advance(Upd765 *chip, const uint8_t *disk, uint64_t now);

// When the chip next changes by itself, or UINT64_MAX.
uint64_t upd765_deadline(const Upd765 *chip, uint64_t now);

uint8_t upd765_status(const Upd765 *chip);
uint8_t upd765_read(Upd765 *chip, uint8_t *disk, uint64_t now);
void upd765_write(Upd765 *chip, uint8_t *disk, uint64_t now, uint8_t value);
void upd765_terminal_count(Upd765 *chip, uint8_t *disk);

// The INT pin: a byte is due, a result is ready, or a seek has ended.
bool upd765_interrupt(const Upd765 *chip, uint64_t now);

// The name of the command in progress, or else of the last one.
const char *upd765_command_name(const Upd765 *chip);
