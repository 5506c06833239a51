#include "machines/mark2/firmware/fat_driver.h"

#include "machines/mark2/firmware/pic.h"
#include "machines/mark2/firmware/variables.h"

// Offsets in a volume's boot sector.
enum {
    BOOT_SECTOR_SIZE = 0x0B,
    BOOT_CLUSTER_SIZE = 0x0D,
    BOOT_RESERVED = 0x0E,
    BOOT_FAT_COUNT = 0x10,
    BOOT_ROOT_ENTRIES = 0x11,
    BOOT_BLOCKS_16 = 0x13,
    BOOT_FAT_LENGTH_16 = 0x16,
    BOOT_BLOCKS_32 = 0x20,
    BOOT_FAT_LENGTH_32 = 0x24,
    BOOT_FAT_FLAGS = 0x28,
    BOOT_ROOT_CLUSTER = 0x2C,
};

enum {
    FILESYSTEM_FAT16 = 0x06,
    FILESYSTEM_FAT32 = 0x0B,
    ACTIVE_FAT_MASK = 0x0F,
    FAT32_CLUSTER_MASK = 0x0FFFFFFF,
    ENTRIES_PER_BLOCK = 16,
    FAT16_ROOT_CLUSTER = 1, // The BIOS's name for the root directory, which is in no cluster.
    FIRST_CLUSTER = 2,
};

static uint32_t number_at(const uint8_t *block, size_t offset, unsigned size) {
    uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | block[offset + size];
    return value;
}

static bool is_fat16(Machine *machine) {
    return mark2_get(machine, VAR_SYSTEM_FILESYSTEM) == FILESYSTEM_FAT16;
}

// Says that there is no such block, though the card is not at fault.
static bool no_block(Machine *machine) {
    mark2_set(machine, VAR_SD_ERROR, 0);
    return false;
}

bool mark2_fat_mount(Machine *machine) {
    uint8_t boot[MARK2_BLOCK_SIZE];
    uint32_t first = mark2_get(machine, VAR_SD_BLOCK);
    mark2_sd_identify(machine);
    if (!mark2_sd_read(machine, first, boot))
        return false;
    for (size_t i = 0; i < sizeof boot; i++)
        bus_write(&machine->bus, MARK2_DISK_BUFFER + i, boot[i]);

    bool fat16 = number_at(boot, BOOT_FAT_LENGTH_16, 2) != 0;
    uint32_t cluster_size = boot[BOOT_CLUSTER_SIZE];
    uint32_t reserved = number_at(boot, BOOT_RESERVED, 2);
    uint32_t length =
        fat16 ? number_at(boot, BOOT_FAT_LENGTH_16, 2) : number_at(boot, BOOT_FAT_LENGTH_32, 4);
    uint32_t active = fat16 ? 0 : boot[BOOT_FAT_FLAGS] & ACTIVE_FAT_MASK;
    uint32_t root_length =
        (number_at(boot, BOOT_ROOT_ENTRIES, 2) + ENTRIES_PER_BLOCK - 1) / ENTRIES_PER_BLOCK;
    uint32_t blocks = number_at(boot, BOOT_BLOCKS_16, 2);
    if (blocks == 0)
        blocks = number_at(boot, BOOT_BLOCKS_32, 4);
    uint64_t root = reserved + (uint64_t)length * boot[BOOT_FAT_COUNT];
    uint64_t data = root + root_length;
    if (number_at(boot, BOOT_SECTOR_SIZE, 2) != MARK2_BLOCK_SIZE || cluster_size == 0 ||
        active >= boot[BOOT_FAT_COUNT] || data >= blocks)
        return no_block(machine);

    mark2_set(machine, VAR_SYSTEM_FILESYSTEM, fat16 ? FILESYSTEM_FAT16 : FILESYSTEM_FAT32);
    mark2_set(machine, VAR_FAT_CLUSTER_SIZE, cluster_size);
    mark2_set(machine, VAR_FAT_RESERVED_SEC, reserved);
    mark2_set(machine, VAR_FAT_FAT_COUNT, boot[BOOT_FAT_COUNT]);
    mark2_set(machine, VAR_FAT_ACTIVE_FAT, active);
    mark2_set(machine, VAR_FAT_LEN, length);
    mark2_set(machine, VAR_FAT_BLOCK_COUNT, blocks);
    mark2_set(machine, VAR_FAT_START, first + reserved + active * length);
    mark2_set(machine, VAR_FAT_ROOT_START, fat16 ? first + root : 0);
    mark2_set(machine, VAR_FAT_ROOT_LEN, root_length);
    mark2_set(machine, VAR_FAT_ROOT_DIR_CLUSTER,
              fat16 ? FAT16_ROOT_CLUSTER : number_at(boot, BOOT_ROOT_CLUSTER, 4));
    mark2_set(machine, VAR_FAT_CLUSTER0, first + data - (uint64_t)FIRST_CLUSTER * cluster_size);
    mark2_set(machine, VAR_FAT_MAX_CLUSTER, (blocks - data) / cluster_size + FIRST_CLUSTER - 1);
    return true;
}

static bool is_data_cluster(Machine *machine, uint32_t cluster) {
    return cluster >= FIRST_CLUSTER && cluster <= mark2_get(machine, VAR_FAT_MAX_CLUSTER);
}

// Points fat_block and fat_last_block at the ends of fat_cluster.
static bool find_cluster(Machine *machine) {
    uint32_t cluster = mark2_get(machine, VAR_FAT_CLUSTER);
    bool is_root = cluster == FAT16_ROOT_CLUSTER && is_fat16(machine);
    if (!is_root && !is_data_cluster(machine, cluster))
        return no_block(machine);
    uint64_t size = mark2_get(machine, is_root ? VAR_FAT_ROOT_LEN : VAR_FAT_CLUSTER_SIZE);
    uint64_t first = is_root ? mark2_get(machine, VAR_FAT_ROOT_START)
                             : mark2_get(machine, VAR_FAT_CLUSTER0) + cluster * size;
    mark2_set(machine, VAR_FAT_BLOCK, first);
    mark2_set(machine, VAR_FAT_LAST_BLOCK, first + size - 1);
    return true;
}

static bool find_next_cluster(Machine *machine) {
    uint8_t table[MARK2_BLOCK_SIZE];
    uint32_t cluster = mark2_get(machine, VAR_FAT_CLUSTER);
    if (!is_data_cluster(machine, cluster))
        return no_block(machine);
    unsigned size = is_fat16(machine) ? sizeof(uint16_t) : sizeof(uint32_t);
    uint64_t offset = (uint64_t)cluster * size;
    if (!mark2_sd_read(machine, mark2_get(machine, VAR_FAT_START) + offset / sizeof table, table))
        return false;
    cluster = number_at(table, offset % sizeof table, size) & FAT32_CLUSTER_MASK;
    mark2_set(machine, VAR_FAT_CLUSTER, cluster);
    return is_data_cluster(machine, cluster) ? find_cluster(machine) : no_block(machine);
}

static bool find_next_block(Machine *machine) {
    uint64_t block = mark2_get(machine, VAR_FAT_BLOCK);
    if (block >= mark2_get(machine, VAR_FAT_LAST_BLOCK))
        return find_next_cluster(machine);
    mark2_set(machine, VAR_FAT_BLOCK, block + 1);
    return true;
}

// Reads to HL the block that `find` leaves in fat_block.
static Mark2Outcome fetch(Machine *machine, bool (*find)(Machine *machine)) {
    if (!mark2_pic_is_idle(machine))
        return MARK2_WAIT;
    if (!find(machine)) {
        mark2_set_carry(machine, true);
        return MARK2_RETURN;
    }
    mark2_set(machine, VAR_SD_BLOCK, mark2_get(machine, VAR_FAT_BLOCK));
    return mark2_sd_read_for_caller(machine);
}

Mark2Outcome mark2_fat_init(Machine *machine) {
    if (!mark2_pic_is_idle(machine) || mark2_sd_is_starting(machine))
        return MARK2_WAIT;
    mark2_set_carry(machine, !mark2_fat_mount(machine));
    return MARK2_RETURN;
}

Mark2Outcome mark2_fat_select_cluster(Machine *machine) {
    return fetch(machine, find_cluster);
}

Mark2Outcome mark2_fat_next_block(Machine *machine) {
    return fetch(machine, find_next_block);
}

Mark2Outcome mark2_fat_next_cluster(Machine *machine) {
    return fetch(machine, find_next_cluster);
}
