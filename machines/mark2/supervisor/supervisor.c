#include "machines/mark2/supervisor/supervisor.h"

#include <inttypes.h>
#include <string.h>

#include "base/little_endian.h"
#include "machines/mark2/supervisor/sd_card.h"

enum {
    COMMAND_BITS = 0x3F,
    ERASED = 0xFF,
    CARD_START_MILLISECONDS = 800,
    REGISTER_REPLY_SIZE = 1 + SD_REGISTER_SIZE,
};

// The first byte of what the PIC sends to the card, which a failed reply quotes.
enum { CARD_SEND_CSD = 0x49, CARD_SEND_CID = 0x4A, CARD_READ_BLOCK = 0x51 };

void supervisor_init(Supervisor *pic) {
    memset(pic->eeprom, ERASED, sizeof pic->eeprom);
    memset(pic->flash, ERASED, sizeof pic->flash);
}

static void start_card(Supervisor *pic, uint64_t now) {
    pic->card_ready_at = now + (uint64_t)pic->hz * CARD_START_MILLISECONDS / 1000;
}

void supervisor_reset(Supervisor *pic, uint64_t now, uint32_t hz) {
    pic->request_size = 0;
    pic->reply_size = pic->reply_position = 0;
    pic->blocks_read = pic->last_block = 0;
    pic->hz = hz;
    start_card(pic, now);
}

void supervisor_set_fault(Supervisor *pic, CardFault fault, uint64_t now) {
    if (pic->fault == CARD_REMOVED && fault != CARD_REMOVED)
        start_card(pic, now);
    pic->fault = fault;
}

bool supervisor_can_read(const Supervisor *pic) {
    return pic->reply_position < pic->reply_size;
}

bool supervisor_can_write(const Supervisor *pic) {
    return !supervisor_can_read(pic);
}

bool supervisor_card_ready(const Supervisor *pic, const Disk *card, uint64_t now) {
    return card && pic->fault != CARD_REMOVED && now >= pic->card_ready_at;
}

uint8_t supervisor_read(Supervisor *pic) {
    if (supervisor_can_read(pic))
        pic->latch = pic->reply[pic->reply_position++];
    return pic->latch;
}

static void start_reply(Supervisor *pic, uint16_t size) {
    memset(pic->reply, 0, size);
    pic->reply_size = size;
    pic->reply_position = 0;
}

static SdResponse read_block(Supervisor *pic, const Disk *card, uint8_t *data) {
    uint32_t address = read_le32(pic->request + 1);
    SdResponse response = sd_card_read(card, address, data);
    if (response == SD_ACCEPTED) {
        uint16_t crc = sd_crc16(data, SD_BLOCK_SIZE);
        data[SD_BLOCK_SIZE] = (uint8_t)(crc >> 8);
        data[SD_BLOCK_SIZE + 1] = (uint8_t)crc;
        pic->blocks_read++;
        pic->last_block = sd_card_block_number(card, address);
    }
    return response;
}

static void ask_card(Supervisor *pic, const Disk *card, uint64_t now, uint8_t command) {
    start_reply(pic, command == CARD_READ_BLOCK ? SUPERVISOR_MAX_REPLY : REGISTER_REPLY_SIZE);
    uint8_t *data = pic->reply + 1;
    SdResponse response = SD_ACCEPTED;
    if (!supervisor_card_ready(pic, card, now) || pic->fault == CARD_TIMEOUT)
        response = SD_NO_RESPONSE;
    else if (pic->fault == CARD_ERROR)
        response = SD_ILLEGAL_COMMAND;
    else if (command == CARD_SEND_CID)
        sd_card_cid(data);
    else if (command == CARD_SEND_CSD)
        sd_card_csd(card, data);
    else
        response = read_block(pic, card, data);

    if (response == SD_ACCEPTED) {
        pic->reply[0] = 'O';
        return;
    }
    pic->reply[0] = response == SD_NO_RESPONSE ? 'T' : 'E';
    data[0] = command;
    data[1] = (uint8_t)response;
}

static unsigned argument_count(unsigned command) {
    switch (command) {
    case SUPERVISOR_READ_EEPROM:
        return 1;
    case SUPERVISOR_WRITE_EEPROM:
        return 2;
    case SUPERVISOR_READ_BLOCK:
        return 4;
    default:
        return 0;
    }
}

bool supervisor_write(Supervisor *pic, const Disk *card, uint64_t now, uint8_t value) {
    if (!supervisor_can_write(pic))
        return false;
    pic->request[pic->request_size++] = value;
    unsigned command = pic->request[0] & COMMAND_BITS;
    if (pic->request_size <= argument_count(command))
        return false;
    pic->request_size = 0;

    switch (command) {
    case SUPERVISOR_READ_EEPROM:
        start_reply(pic, 1);
        pic->reply[0] = pic->eeprom[pic->request[1]];
        break;
    case SUPERVISOR_WRITE_EEPROM:
        pic->eeprom[pic->request[1]] = pic->request[2];
        break;
    case SUPERVISOR_READ_CID:
        ask_card(pic, card, now, CARD_SEND_CID);
        break;
    case SUPERVISOR_READ_CSD:
        ask_card(pic, card, now, CARD_SEND_CSD);
        break;
    case SUPERVISOR_READ_BLOCK:
        ask_card(pic, card, now, CARD_READ_BLOCK);
        break;
    default:
        break;
    }
    return command == SUPERVISOR_RESET;
}

static const char *card_state(const Supervisor *pic, const Disk *card, uint64_t now) {
    static const char *const states[] = {
        [CARD_WORKING] = "ready",
        [CARD_ERROR] = "refusing commands",
        [CARD_TIMEOUT] = "not answering",
    };
    if (!card || pic->fault == CARD_REMOVED)
        return "none";
    return supervisor_card_ready(pic, card, now) ? states[pic->fault] : "initialising";
}

void supervisor_report(const Supervisor *pic, const Disk *card, uint64_t now,
                       DeviceReport *report) {
    report->device = "pic";
    if (supervisor_can_read(pic))
        report_field(report, "state", "%d of %d reply bytes unread",
                     pic->reply_size - pic->reply_position, pic->reply_size);
    else if (pic->request_size > 0)
        report_field(report, "state", "taking the arguments of command 0x%02X", pic->request[0]);
    else
        report_field(report, "state", "idle");
    report_field(report, "boot order byte", "0x%02X", pic->eeprom[EEPROM_BOOT_ORDER]);
    report_field(report, "clock speed byte", "0x%02X", pic->eeprom[EEPROM_CLOCK_SPEED]);

    report->device = "sd";
    report_field(report, "card", "%s", card_state(pic, card, now));
    if (card)
        report_field(report, "capacity", "%s, %" PRIu64 " blocks",
                     sd_card_is_high_capacity(card) ? "high" : "standard",
                     sd_card_capacity(card) / SD_BLOCK_SIZE);
    report_field(report, "blocks read", "%" PRIu32, pic->blocks_read);
    if (pic->blocks_read > 0)
        report_field(report, "last block", "%" PRIu32, pic->last_block);
}
