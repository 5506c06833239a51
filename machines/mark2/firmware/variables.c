#include "machines/mark2/firmware/variables.h"

#include <string.h>

typedef struct Variable {
    const char *name;
    Mark2Variable address;
    uint8_t size;
} Variable;

static const Variable variables[] = {
    {"ram_top", VAR_RAM_TOP, 4},
    {"system_clock", VAR_SYSTEM_CLOCK, 1},
    {"system_clock_speeds", VAR_SYSTEM_CLOCK_SPEEDS, 16},
    {"system_boot_order", VAR_SYSTEM_BOOT_ORDER, 1},
    {"system_filesystem", VAR_SYSTEM_FILESYSTEM, 1},
    {"system_boot_device", VAR_SYSTEM_BOOT_DEVICE, 1},
    {"system_interrupts", VAR_SYSTEM_INTERRUPTS, 1},
    {"gpu_hex_lut", VAR_GPU_HEX_LUT, 16},
    {"rtc_second", VAR_RTC_SECOND, 1},
    {"rtc_minute", VAR_RTC_MINUTE, 1},
    {"rtc_hour", VAR_RTC_HOUR, 1},
    {"rtc_day", VAR_RTC_DAY, 1},
    {"rtc_month", VAR_RTC_MONTH, 1},
    {"rtc_year", VAR_RTC_YEAR, 2},
    {"rtc_dow", VAR_RTC_DOW, 1},
    {"system_counter", VAR_SYSTEM_COUNTER, 1},
    {"maths_op_a", VAR_MATHS_OP_A, 4},
    {"maths_op_b", VAR_MATHS_OP_B, 4},
    {"maths_op_c", VAR_MATHS_OP_C, 8},
    {"maths_flags", VAR_MATHS_FLAGS, 1},
    {"sd_flags", VAR_SD_FLAGS, 1},
    {"sd_error", VAR_SD_ERROR, 1},
    {"sd_block", VAR_SD_BLOCK, 4},
    {"fat_cluster", VAR_FAT_CLUSTER, 4},
    {"fat_block", VAR_FAT_BLOCK, 4},
    {"fat_last_block", VAR_FAT_LAST_BLOCK, 4},
    {"fat_max_cluster", VAR_FAT_MAX_CLUSTER, 4},
    {"fat_start", VAR_FAT_START, 4},
    {"fat_root_len", VAR_FAT_ROOT_LEN, 4},
    {"fat_root_start", VAR_FAT_ROOT_START, 4},
    {"fat_cluster0", VAR_FAT_CLUSTER0, 4},
    {"fat_cluster_size", VAR_FAT_CLUSTER_SIZE, 1},
    {"fat_root_dir_cluster", VAR_FAT_ROOT_DIR_CLUSTER, 4},
    {"fat_active_fat", VAR_FAT_ACTIVE_FAT, 1},
    {"fat_fat_count", VAR_FAT_FAT_COUNT, 1},
    {"fat_len", VAR_FAT_LEN, 4},
    {"fat_reserved_sec", VAR_FAT_RESERVED_SEC, 2},
    {"fat_block_count", VAR_FAT_BLOCK_COUNT, 4},
    {"last_key", VAR_LAST_KEY, 1},
    {"stack", VAR_STACK, 1},
};

static unsigned size_of(Mark2Variable address) {
    const Variable *variable = variables;
    while (variable->address != address)
        variable++;
    return MIN(variable->size, sizeof(uint64_t));
}

uint64_t mark2_get(Machine *machine, Mark2Variable variable) {
    return mark2_load(machine, variable, size_of(variable));
}

void mark2_set(Machine *machine, Mark2Variable variable, uint64_t value) {
    mark2_store(machine, variable, size_of(variable), value);
}

void mark2_variables_install(uint8_t *image) {
    static const uint32_t speeds[] = {250000, 2500000, 3333333, 5000000};
    static const char digits[] = "0123456789ABCDEF";
    for (const Variable *at = variables; at < variables + COUNT_OF(variables); at++) {
        // The stack is beyond the image.
        if (at->address != VAR_STACK)
            memset(mark2_image_byte(image, at->address), 0, at->size);
    }
    for (size_t i = 0; i < sizeof speeds; i++)
        *mark2_image_byte(image, VAR_SYSTEM_CLOCK_SPEEDS + i) =
            (uint8_t)(speeds[i / sizeof *speeds] >> 8 * (i % sizeof *speeds));
    memcpy(mark2_image_byte(image, VAR_GPU_HEX_LUT), digits, sizeof digits - 1);
}

void mark2_variable_symbols(FirmwareSymbolVisitor *visit, void *context) {
    for (const Variable *at = variables; at < variables + COUNT_OF(variables); at++)
        visit(context, &(FirmwareSymbol){at->name, at->address, at->size, false});
}
