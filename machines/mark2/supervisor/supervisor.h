// The supervisor PIC as the Z80 sees it on port 02: the EEPROM, the SD card and system reset.
//
// Replies are ready at once. `card` is the image in the socket, or NULL. `now` is the CPU's clock.
// All zeroes, then supervisor_init() and supervisor_reset(), is a PIC that has just been powered.
#pragma once

#include "machines/config.h"
#include "machines/report.h"

enum {
    SUPERVISOR_EEPROM_SIZE = 256,
    SUPERVISOR_FLASH_SIZE = 8192,
    SUPERVISOR_MAX_REQUEST = 5,
    SUPERVISOR_MAX_REPLY = 515,
};

// EEPROM addresses. Only the low two bits of each byte count.
enum { EEPROM_BOOT_ORDER = 0, EEPROM_CLOCK_SPEED = 1 };

typedef enum SupervisorCommand {
    SUPERVISOR_READ_EEPROM = 0x0A,
    SUPERVISOR_WRITE_EEPROM = 0x0B,
    SUPERVISOR_READ_CID = 0x20,
    SUPERVISOR_READ_CSD = 0x21,
    SUPERVISOR_READ_BLOCK = 0x22,
    SUPERVISOR_RESET = 0x3F,
} SupervisorCommand;

typedef enum CardFault {
    CARD_WORKING,
    CARD_REMOVED,
    CARD_ERROR,   // The card is ready, and refuses every command.
    CARD_TIMEOUT, // The card is ready, and answers no command.
} CardFault;

typedef struct Supervisor {
    uint8_t eeprom[SUPERVISOR_EEPROM_SIZE]; // The board fills and saves these two.
    uint8_t flash[SUPERVISOR_FLASH_SIZE];   // The BIOS image, which a system reset copies to RAM.
    uint8_t request[SUPERVISOR_MAX_REQUEST];
    uint8_t request_size;
    uint8_t reply[SUPERVISOR_MAX_REPLY];
    uint8_t latch;
    uint16_t reply_size, reply_position;
    CardFault fault;
    uint64_t card_ready_at; // Built-in firmware may zero this, to skip the wait.
    uint32_t hz;
    uint32_t blocks_read, last_block;
} Supervisor;

// Erases the EEPROM and the flash.
void supervisor_init(Supervisor *pic);

// Drops any command and starts to initialise the card. `hz` is the CPU's speed from now on.
// The EEPROM, the flash and the fault stay.
void supervisor_reset(Supervisor *pic, uint64_t now, uint32_t hz);

// Leaving CARD_REMOVED inserts the card, which then takes time to initialise.
void supervisor_set_fault(Supervisor *pic, CardFault fault, uint64_t now);

// Returns true if the Z80 has asked for a system reset, which the board must carry out.
bool supervisor_write(Supervisor *pic, const Disk *card, uint64_t now, uint8_t value);

// With no reply waiting, repeats the last byte.
uint8_t supervisor_read(Supervisor *pic);

// SD_TXE, SD_RXF (also the interrupt request) and SD_RDY. True is asserted, which is low.
bool supervisor_can_write(const Supervisor *pic);
bool supervisor_can_read(const Supervisor *pic);
bool supervisor_card_ready(const Supervisor *pic, const Disk *card, uint64_t now);

void supervisor_report(const Supervisor *pic, const Disk *card, uint64_t now, DeviceReport *report);
