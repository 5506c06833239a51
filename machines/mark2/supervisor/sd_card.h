// An SD card that holds a disk image: its registers and its blocks.
//
// It is the smallest card that the image fits, and is zero past the image's end. Up to 2 GiB it is
// a standard card, addressed by byte; above that it has high capacity and is addressed by block.
#pragma once

#include "machines/config.h"

enum { SD_BLOCK_SIZE = 512, SD_REGISTER_SIZE = 16 };

// The card's one-byte response to a command in SPI mode.
typedef enum SdResponse {
    SD_ACCEPTED = 0x00,
    SD_ILLEGAL_COMMAND = 0x04,
    SD_ADDRESS_ERROR = 0x20,
    SD_PARAMETER_ERROR = 0x40,
    SD_NO_RESPONSE = 0xFF,
} SdResponse;

bool sd_card_is_high_capacity(const Disk *image);
uint64_t sd_card_capacity(const Disk *image);

void sd_card_cid(uint8_t cid[SD_REGISTER_SIZE]);
void sd_card_csd(const Disk *image, uint8_t csd[SD_REGISTER_SIZE]);

// The block that a read command's argument falls in.
uint32_t sd_card_block_number(const Disk *image, uint32_t address);
SdResponse sd_card_read(const Disk *image, uint32_t address, uint8_t block[SD_BLOCK_SIZE]);

uint8_t sd_crc7(const uint8_t *bytes, size_t size);
uint16_t sd_crc16(const uint8_t *bytes, size_t size);
