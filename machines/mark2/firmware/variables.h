// The BIOS's variables, at the addresses and under the names that the 2010 BIOS gives them.
#pragma once

#include "machines/mark2/firmware/routine.h"

typedef enum Mark2Variable {
    VAR_RAM_TOP = 0x8000,
    VAR_SYSTEM_CLOCK = 0x8004,
    VAR_SYSTEM_CLOCK_SPEEDS = 0x8005,
    VAR_SYSTEM_BOOT_ORDER = 0x8015,
    VAR_SYSTEM_FILESYSTEM = 0x8016,
    VAR_SYSTEM_BOOT_DEVICE = 0x8017,
    VAR_SYSTEM_INTERRUPTS = 0x8018,
    VAR_GPU_HEX_LUT = 0x8142,
    VAR_RTC_SECOND = 0x8372,
    VAR_RTC_MINUTE = 0x8373,
    VAR_RTC_HOUR = 0x8374,
    VAR_RTC_DAY = 0x8375,
    VAR_RTC_MONTH = 0x8376,
    VAR_RTC_YEAR = 0x8377,
    VAR_RTC_DOW = 0x8379,
    VAR_SYSTEM_COUNTER = 0x837A,
    VAR_MATHS_OP_A = 0x8699,
    VAR_MATHS_OP_B = 0x869D,
    VAR_MATHS_OP_C = 0x86A1,
    VAR_MATHS_FLAGS = 0x86A9,
    VAR_SD_FLAGS = 0x8965,
    VAR_SD_ERROR = 0x8966,
    VAR_SD_BLOCK = 0x896C,
    VAR_FAT_CLUSTER = 0x8CEB,
    VAR_FAT_BLOCK = 0x8CEF,
    VAR_FAT_LAST_BLOCK = 0x8CF3,
    VAR_FAT_MAX_CLUSTER = 0x8CF7,
    VAR_FAT_START = 0x8CFB,
    VAR_FAT_ROOT_LEN = 0x8CFF,
    VAR_FAT_ROOT_START = 0x8D03,
    VAR_FAT_CLUSTER0 = 0x8D07,
    VAR_FAT_CLUSTER_SIZE = 0x8D0B,
    VAR_FAT_ROOT_DIR_CLUSTER = 0x8D0C,
    VAR_FAT_ACTIVE_FAT = 0x8D10,
    VAR_FAT_FAT_COUNT = 0x8D11,
    VAR_FAT_LEN = 0x8D12,
    VAR_FAT_RESERVED_SEC = 0x8D16,
    VAR_FAT_BLOCK_COUNT = 0x8D18,
    VAR_LAST_KEY = 0x96EF,
    VAR_STACK = 0x9FFF,
} Mark2Variable;

// The sector buffer. It is inside the space that a kernel may fill, so it has no symbol.
enum { MARK2_DISK_BUFFER = 0x7E00 };

// Each of these moves the whole variable, which is at most eight bytes long.
uint64_t mark2_get(Machine *machine, Mark2Variable variable);
void mark2_set(Machine *machine, Mark2Variable variable, uint64_t value);

// The byte of the PIC's image that is copied to this address in the body of the BIOS.
static inline uint8_t *mark2_image_byte(uint8_t *image, uint16_t address) {
    return image + MARK2_BIOS_VECTORS + (address - MARK2_BIOS_BODY);
}

// Gives the variables their first values in the PIC's image.
void mark2_variables_install(uint8_t *image);
void mark2_variable_symbols(FirmwareSymbolVisitor *visit, void *context);
