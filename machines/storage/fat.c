#include "machines/storage/fat.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "base/little_endian.h"

enum {
    MIN_FAT16_CLUSTERS = 4085,
    MAX_FAT16_CLUSTERS = 65524,
    FAT12_CHAIN_END = 0xFF8,
    FAT12_CLUSTER_BITS = 0xFFF,
    FAT16_CHAIN_END = 0xFFF8,
    FAT32_CHAIN_END = 0x0FFFFFF8,
    FAT32_CLUSTER_BITS = 0x0FFFFFFF,
    MAX_DIRECTORY_ENTRIES = 65536,
    ENTRIES_PER_SECTOR = FAT_SECTOR_SIZE / ENTRY_SIZE,
};

// A walk along a chain of clusters, a sector at a time.
typedef struct Chain {
    const Disk *disk;
    const FatVolume *volume;
    uint32_t cluster;
    uint32_t sectors_used; // Of this cluster.
    uint32_t length;       // Links followed so far.
    uint32_t landmark;     // An earlier cluster. Meeting it again shows a loop.
    bool ended;
} Chain;

static bool read_sector(const Disk *disk, uint64_t sector, uint8_t *bytes, Error *error) {
    if (sector >= disk->size / FAT_SECTOR_SIZE)
        return FAIL(error, "%s: sector %" PRIu64 " is past the end; copy the whole image again",
                    disk->name, sector);
    if (!disk->read(disk->context, sector * FAT_SECTOR_SIZE, bytes, FAT_SECTOR_SIZE))
        return FAIL(error, "%s: cannot read sector %" PRIu64, disk->name, sector);
    return true;
}

static bool is_boot_sector(const uint8_t *sector) {
    unsigned per_cluster = sector[BPB_SECTORS_PER_CLUSTER];
    return read_le16(sector + BPB_SECTOR_SIZE) == FAT_SECTOR_SIZE && per_cluster != 0 &&
           (per_cluster & (per_cluster - 1)) == 0 &&
           read_le16(sector + BPB_RESERVED_SECTORS) != 0 && sector[BPB_FAT_COUNT] != 0;
}

// Returns the partition's first sector, or 0 if there is none.
static uint32_t find_partition(const uint8_t *mbr) {
    static const uint8_t types[] = {TYPE_FAT16_SMALL, TYPE_FAT16, TYPE_FAT16_LBA, TYPE_FAT32,
                                    TYPE_FAT32_LBA};
    for (size_t i = 0; i < MBR_PARTITION_COUNT; i++) {
        const uint8_t *partition = mbr + MBR_PARTITIONS + i * PARTITION_SIZE;
        if (memchr(types, partition[PARTITION_TYPE], sizeof types))
            return read_le32(partition + PARTITION_START);
    }
    return 0;
}

static unsigned link_bits(const FatVolume *volume) {
    return volume->is_fat32 ? 32 : volume->is_fat12 ? 12 : 16;
}

static bool parse_boot_sector(const Disk *disk, const uint8_t *boot, uint32_t start,
                              FatVolume *volume, Error *error) {
    uint64_t fat_sectors = read_le16(boot + BPB_FAT_SECTORS_16);
    uint64_t sectors = read_le16(boot + BPB_SECTORS_16);
    *volume = (FatVolume){.is_fat32 = fat_sectors == 0,
                          .sectors_per_cluster = boot[BPB_SECTORS_PER_CLUSTER],
                          .first_sector = start};
    if (sectors == 0)
        sectors = read_le32(boot + BPB_SECTORS_32);
    if (volume->is_fat32) {
        fat_sectors = read_le32(boot + BPB_FAT_SECTORS_32);
        volume->root_cluster = read_le32(boot + BPB_ROOT_CLUSTER);
    } else {
        volume->root_entries = read_le16(boot + BPB_ROOT_ENTRIES);
    }

    uint64_t fat = (uint64_t)start + read_le16(boot + BPB_RESERVED_SECTORS);
    uint64_t root = fat + boot[BPB_FAT_COUNT] * fat_sectors;
    uint64_t data = root + (volume->root_entries + ENTRIES_PER_SECTOR - 1) / ENTRIES_PER_SECTOR;
    uint64_t end = start + sectors;
    uint64_t clusters = data < end ? (end - data) / volume->sectors_per_cluster : 0;
    volume->is_fat12 = !volume->is_fat32 && clusters < MIN_FAT16_CLUSTERS;
    if (clusters == 0 || end > UINT32_MAX ||
        clusters > (volume->is_fat32 ? FAT32_CHAIN_END - FAT_FIRST_CLUSTER : MAX_FAT16_CLUSTERS) ||
        (clusters + FAT_FIRST_CLUSTER) * link_bits(volume) >
            fat_sectors * FAT_SECTOR_SIZE * CHAR_BIT)
        return FAIL(error, "%s: the sizes in boot sector %" PRIu32 " disagree; run fsck.fat",
                    disk->name, start);
    volume->cluster_count = (uint32_t)clusters;
    volume->fat_sector = (uint32_t)fat;
    volume->root_sector = (uint32_t)root;
    volume->data_sector = (uint32_t)data;
    return true;
}

static bool open_card(const Disk *disk, FatVolume *volume, Error *error) {
    uint8_t first[FAT_SECTOR_SIZE];
    uint8_t boot[FAT_SECTOR_SIZE];
    if (!read_sector(disk, 0, first, error))
        return false;
    // A card that was partitioned after being formatted whole keeps its old boot sector's fields,
    // so a partition comes first.
    uint32_t start = find_partition(first);
    if (start != 0 && read_sector(disk, start, boot, error) && is_boot_sector(boot))
        return parse_boot_sector(disk, boot, start, volume, error);
    if (is_boot_sector(first))
        return parse_boot_sector(disk, first, 0, volume, error);
    return FAIL(error,
                "%s: no FAT16 or FAT32 volume with 512-byte sectors at sector %" PRIu32
                "; make one with mkfs.fat",
                disk->name, start);
}

bool fat_open(const Disk *disk, FatVolume *volume, Error *error) {
    return open_card(disk, volume, error) &&
           (!volume->is_fat12 ||
            FAIL(error, "%s: the volume is FAT12; make it with mkfs.fat -F 16 or -F 32",
                 disk->name));
}

bool fat_open_floppy(const Disk *disk, FatVolume *volume, Error *error) {
    uint8_t boot[FAT_SECTOR_SIZE];
    if (!read_sector(disk, 0, boot, error) ||
        (is_boot_sector(boot) && !parse_boot_sector(disk, boot, 0, volume, error)))
        return false;
    return (is_boot_sector(boot) && volume->is_fat12) ||
           FAIL(error, "%s: sector 0 describes no FAT12 volume; make one with mkfs.fat",
                disk->name);
}

static bool is_wanted(const FatSearch *search) {
    enum { SPECIAL = ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM | ATTRIBUTE_LABEL | ATTRIBUTE_DIRECTORY };
    uint8_t attributes = search->entry[ENTRY_ATTRIBUTES];
    return search->entry[0] != ENTRY_DELETED && attributes != ATTRIBUTES_OF_LONG_NAME &&
           !(attributes & SPECIAL & ~search->attributes) &&
           fat_name_matches(search->entry, search->pattern);
}

bool fat_search(const Disk *disk, const FatVolume *volume, FatSearch *search, Error *error) {
    uint8_t sector[FAT_SECTOR_SIZE];
    search->found = false;
    for (; !search->found && search->next_slot < volume->root_entries; search->next_slot++) {
        size_t slot = search->next_slot;
        if (!read_sector(disk, volume->root_sector + slot / ENTRIES_PER_SECTOR, sector, error))
            return false;
        memcpy(search->entry, sector + slot % ENTRIES_PER_SECTOR * ENTRY_SIZE, ENTRY_SIZE);
        if (search->entry[0] == 0)
            break;
        search->found = is_wanted(search);
    }
    return true;
}

static bool check_cluster(const Chain *chain, Error *error) {
    if (chain->cluster - FAT_FIRST_CLUSTER >= chain->volume->cluster_count)
        return FAIL(error,
                    "%s: a chain leads to cluster %" PRIu32 ", which is not on the volume; "
                    "run fsck.fat",
                    chain->disk->name, chain->cluster);
    return true;
}

static bool follow_link(Chain *chain, Error *error) {
    const FatVolume *volume = chain->volume;
    uint8_t sectors[2 * FAT_SECTOR_SIZE]; // A link of FAT12 can lie across two.
    uint64_t bit = (uint64_t)chain->cluster * link_bits(volume);
    uint64_t offset = bit / CHAR_BIT;
    uint64_t first = volume->fat_sector + offset / FAT_SECTOR_SIZE;
    if (!read_sector(chain->disk, first, sectors, error) ||
        ((offset + 1) % FAT_SECTOR_SIZE == 0 &&
         !read_sector(chain->disk, first + 1, sectors + FAT_SECTOR_SIZE, error)))
        return false;
    // Moving the landmark at each power of two finds any loop within three times its chain's size.
    if ((chain->length & (chain->length - 1)) == 0)
        chain->landmark = chain->cluster;
    const uint8_t *link = sectors + offset % FAT_SECTOR_SIZE;
    chain->cluster = volume->is_fat32 ? read_le32(link) & FAT32_CLUSTER_BITS : read_le16(link);
    if (volume->is_fat12)
        chain->cluster = chain->cluster >> bit % CHAR_BIT & FAT12_CLUSTER_BITS;
    chain->ended = chain->cluster >= (volume->is_fat32   ? FAT32_CHAIN_END
                                      : volume->is_fat12 ? FAT12_CHAIN_END
                                                         : FAT16_CHAIN_END);
    chain->sectors_used = 0;
    chain->length++;
    if (chain->cluster == chain->landmark)
        return FAIL(error, "%s: a chain loops at cluster %" PRIu32 "; run fsck.fat",
                    chain->disk->name, chain->cluster);
    return chain->ended || check_cluster(chain, error);
}

// Reads the next sector, or sets `ended`.
static bool read_chain(Chain *chain, uint8_t *bytes, Error *error) {
    const FatVolume *volume = chain->volume;
    bool is_used_up = chain->sectors_used == volume->sectors_per_cluster;
    if (!(is_used_up ? follow_link(chain, error) : check_cluster(chain, error)))
        return false;
    if (chain->ended)
        return true;
    uint64_t start = (uint64_t)(chain->cluster - FAT_FIRST_CLUSTER) * volume->sectors_per_cluster;
    return read_sector(chain->disk, volume->data_sector + start + chain->sectors_used++, bytes,
                       error);
}

bool fat_find(const Disk *disk, const FatVolume *volume, const char *name, FatFile *file,
              Error *error) {
    uint8_t packed[ENTRY_NAME_SIZE];
    if (!fat_pack_name(name, packed))
        return FAIL(error, "%s: \"%s\" is not an 8.3 name", disk->name, name);
    Chain root = {.disk = disk, .volume = volume, .cluster = volume->root_cluster};
    size_t count = volume->is_fat32 ? MAX_DIRECTORY_ENTRIES : volume->root_entries;
    uint8_t sector[FAT_SECTOR_SIZE] = {0};
    for (size_t i = 0; i < count; i++) {
        const uint8_t *entry = sector + i % ENTRIES_PER_SECTOR * ENTRY_SIZE;
        if (entry == sector &&
            !(volume->is_fat32
                  ? read_chain(&root, sector, error)
                  : read_sector(disk, volume->root_sector + i / ENTRIES_PER_SECTOR, sector, error)))
            return false;
        if (root.ended || entry[0] == 0)
            break;
        // The pieces of a long name count as labels.
        if (entry[ENTRY_ATTRIBUTES] & (ATTRIBUTE_LABEL | ATTRIBUTE_DIRECTORY) ||
            memcmp(entry, packed, sizeof packed) != 0)
            continue;
        uint32_t high = volume->is_fat32 ? read_le16(entry + ENTRY_CLUSTER_HIGH) : 0;
        *file = (FatFile){high << 16 | read_le16(entry + ENTRY_CLUSTER_LOW),
                          read_le32(entry + ENTRY_FILE_SIZE)};
        return true;
    }
    return FAIL(error, "%s: the root directory has no file %s", disk->name, name);
}

static bool read_file(Chain *chain, uint32_t size, Buffer *contents, Error *error) {
    for (uint32_t left = size; left > 0;) {
        uint8_t sector[FAT_SECTOR_SIZE];
        if (!read_chain(chain, sector, error))
            return false;
        if (chain->ended)
            return FAIL(error,
                        "%s: a file of %" PRIu32 " bytes has clusters for only %" PRIu32
                        "; run fsck.fat",
                        chain->disk->name, size, size - left);
        uint32_t count = MIN(left, FAT_SECTOR_SIZE);
        buffer_append(contents, sector, count);
        left -= count;
    }
    if (contents->failed)
        return FAIL_OUT_OF_MEMORY(error);
    // A loop may not have shown itself yet. Spare clusters after the file's end do no harm.
    uint32_t enough_links = size > 0 ? 3 * (chain->length + 1) : 0;
    while (!chain->ended && chain->length < enough_links) {
        if (!follow_link(chain, error))
            return false;
    }
    return true;
}

bool fat_read(const Disk *disk, const FatVolume *volume, const FatFile *file, size_t limit,
              Buffer *contents, Error *error) {
    if (file->size > limit)
        return FAIL(error, "%s: the file has %" PRIu32 " bytes, and the limit is %zu", disk->name,
                    file->size, limit);
    Chain chain = {.disk = disk, .volume = volume, .cluster = file->first_cluster};
    size_t size_before = contents->size;
    if (read_file(&chain, file->size, contents, error))
        return true;
    buffer_truncate(contents, size_before);
    return false;
}
