#include "machines/mark2/storage/boot_disk.h"

#include <string.h>

#include "base/little_endian.h"
#include "machines/storage/fat_layout.h"

enum {
    SECTORS_PER_CLUSTER = 4,
    CLUSTER_SIZE = SECTORS_PER_CLUSTER * FAT_SECTOR_SIZE,
    RESERVED_SECTORS = 4,
    FAT_COUNT = 2,
    FAT_SECTORS = 32,
    ROOT_ENTRIES = 512,
    LINKS_PER_SECTOR = FAT_SECTOR_SIZE / 2,

    VOLUME_START = 2048,
    VOLUME_SECTORS = 32768,
    FAT_START = VOLUME_START + RESERVED_SECTORS,
    ROOT_START = FAT_START + FAT_COUNT * FAT_SECTORS,
    DATA_START = ROOT_START + ROOT_ENTRIES * ENTRY_SIZE / FAT_SECTOR_SIZE,
    DISK_SIZE = (VOLUME_START + VOLUME_SECTORS) * FAT_SECTOR_SIZE,

    SECTORS_PER_TRACK = 32,
    HEADS = 2,
    FIXED_MEDIA = 0xF8,
    MEDIA_LINK = 0xFF00 | FIXED_MEDIA,
    LAST_LINK = 0xFFFF,
    SIGNATURE = 0xAA55,
};

// The original BIOS looks for the file's next cluster in this sector by mistake. The zeroes before
// the partition table end the chain for it.
static void make_mbr(uint8_t *sector) {
    uint8_t *partition = sector + MBR_PARTITIONS;
    partition[PARTITION_TYPE] = TYPE_FAT16;
    write_le32(partition + PARTITION_START, VOLUME_START);
    write_le32(partition + PARTITION_SECTORS, VOLUME_SECTORS);
    write_le16(sector + MBR_SIGNATURE, SIGNATURE);
}

static void make_boot_sector(uint8_t *sector) {
    static const char jump_and_maker[] = "\xEB\x3C\x90Z80DBG  ";
    // The drive number, the extension's signature, a serial number, the label and the type.
    static const char extension[] = "\x80\0\x29MK2\0NO NAME    FAT16   ";
    memcpy(sector, jump_and_maker, sizeof jump_and_maker - 1);
    write_le16(sector + BPB_SECTOR_SIZE, FAT_SECTOR_SIZE);
    sector[BPB_SECTORS_PER_CLUSTER] = SECTORS_PER_CLUSTER;
    write_le16(sector + BPB_RESERVED_SECTORS, RESERVED_SECTORS);
    sector[BPB_FAT_COUNT] = FAT_COUNT;
    write_le16(sector + BPB_ROOT_ENTRIES, ROOT_ENTRIES);
    write_le16(sector + BPB_SECTORS_16, VOLUME_SECTORS);
    sector[BPB_MEDIA] = FIXED_MEDIA;
    write_le16(sector + BPB_FAT_SECTORS_16, FAT_SECTORS);
    write_le16(sector + BPB_SECTORS_PER_TRACK, SECTORS_PER_TRACK);
    write_le16(sector + BPB_HEADS, HEADS);
    write_le32(sector + BPB_HIDDEN_SECTORS, VOLUME_START);
    memcpy(sector + BPB_EXTENSION, extension, sizeof extension - 1);
    write_le16(sector + MBR_SIGNATURE, SIGNATURE);
}

static uint16_t link_from(const BootFile *file, size_t cluster) {
    size_t end = FAT_FIRST_CLUSTER + (file->size + CLUSTER_SIZE - 1) / CLUSTER_SIZE;
    if (cluster == 0)
        return MEDIA_LINK;
    if (cluster < FAT_FIRST_CLUSTER || cluster + 1 == end)
        return LAST_LINK;
    return cluster < end ? (uint16_t)(cluster + 1) : 0;
}

static void make_root(const BootFile *file, uint8_t *entry) {
    static const DateTime modified = {.year = 2010, .month = 3, .day = 22};
    (void)fat_pack_name("BOOT.Z8B", entry);
    entry[ENTRY_ATTRIBUTES] = ATTRIBUTE_ARCHIVE;
    write_le32(entry + ENTRY_MODIFIED, fat_pack_time(&modified));
    write_le16(entry + ENTRY_CLUSTER_LOW, file->size > 0 ? FAT_FIRST_CLUSTER : 0);
    write_le32(entry + ENTRY_FILE_SIZE, (uint32_t)file->size);
}

static void make_sector(const BootFile *file, size_t number, uint8_t *sector) {
    memset(sector, 0, FAT_SECTOR_SIZE);
    if (number == 0) {
        make_mbr(sector);
    } else if (number == VOLUME_START) {
        make_boot_sector(sector);
    } else if (number >= FAT_START && number < ROOT_START) {
        size_t first = (number - FAT_START) % FAT_SECTORS * LINKS_PER_SECTOR;
        for (size_t i = 0; i < LINKS_PER_SECTOR; i++)
            write_le16(sector + 2 * i, link_from(file, first + i));
    } else if (number == ROOT_START) {
        make_root(file, sector);
    } else if (number >= DATA_START) {
        size_t offset = (number - DATA_START) * FAT_SECTOR_SIZE;
        if (offset < file->size)
            memcpy(sector, file->bytes + offset, MIN(file->size - offset, FAT_SECTOR_SIZE));
    }
}

static bool read_boot_disk(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    if (offset > DISK_SIZE || size > DISK_SIZE - offset)
        return false;
    for (size_t done = 0; done < size;) {
        uint8_t sector[FAT_SECTOR_SIZE];
        size_t position = (size_t)offset + done;
        size_t skipped = position % FAT_SECTOR_SIZE;
        size_t count = MIN(size - done, FAT_SECTOR_SIZE - skipped);
        make_sector(context, position / FAT_SECTOR_SIZE, sector);
        memcpy(bytes + done, sector + skipped, count);
        done += count;
    }
    return true;
}

Disk boot_disk(BootFile *file) {
    return (Disk){"the boot disk", DISK_SIZE, read_boot_disk, file};
}
