// The FAT reader against mkfs.fat and mtools, and the boot disk against mtools and fsck.fat.
#include "machines/storage/fat.h"

#include <stdio.h>

#include "debug/target/host_files.h"
#include "machines/mark2/storage/boot_disk.h"
#include "tests/support/test.h"

#define MKFS "PATH=$PATH:/usr/sbin:/sbin mkfs.fat >/dev/null 2>&1 "

static uint8_t kernel[20000];
static Disk image;
static Error error;
static struct {
    uint64_t offset;
    uint8_t value;
} patches[8];
static size_t patch_count;

static bool read_patched(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    bool is_read = image.read(context, offset, bytes, size);
    for (size_t i = 0; i < patch_count; i++)
        if (patches[i].offset - offset < size)
            bytes[patches[i].offset - offset] = patches[i].value;
    return is_read;
}

static void patch(uint64_t offset, uint32_t value, int size) {
    for (int i = 0; i < size; i++, value >>= 8) {
        patches[patch_count].offset = offset + (uint64_t)i;
        patches[patch_count++].value = (uint8_t)value;
    }
}

static void make_kernel(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof kernel; i++)
        kernel[i] = (uint8_t)test_random(&seed);
    scratch_file("boot.z8b", kernel, sizeof kernel);
    patch_count = 0;
}

static void make_image(const char *command) {
    make_kernel();
    scratch_run(command);
    char path[512];
    (void)snprintf(path, sizeof path, "%s/card", scratch_folder());
    ck_assert_msg(disk_open(&image, NULL, path, &error), "%s", error.message);
}

// The error, or a verdict on what was read.
static const char *load(const char *name) {
    Disk disk = {"card", image.size, read_patched, image.context};
    FatVolume volume;
    FatFile file = {0};
    Buffer contents = {0};
    bool is_read = fat_open(&disk, &volume, &error) &&
                   fat_find(&disk, &volume, name, &file, &error) &&
                   fat_read(&disk, &volume, &file, 65536, &contents, &error);
    ck_assert_uint_eq(contents.size, is_read ? file.size : 0);
    bool is_same =
        contents.size == sizeof kernel && memcmp(contents.bytes, kernel, sizeof kernel) == 0;
    buffer_free(&contents);
    return !is_read ? error.message : is_same ? "the kernel" : "something else";
}

static const char *const PLAIN[] = {
    MKFS "-C -F 16 card 16384 && mcopy -i card boot.z8b ::",
    MKFS "-C -F 32 -s 1 card 40000 && mcopy -i card boot.z8b ::",
};

START_TEST(a_fragmented_file_late_in_the_root) {
    make_image(PLAIN[_i]);
    scratch_run("mdel -i card ::boot.z8b && mlabel -i card '::BOOT    Z8B' && "
                "for i in $(seq 10 49); do echo $i >long-file-name-$i; done && "
                "mcopy -i card long-* :: && mdel -i card '::long*[13579]' && "
                "for i in $(seq 60); do : >E$i; done && mcopy -i card E* boot.z8b ::");
    ck_assert_str_eq(load("Boot.Z8B"), "the kernel");
    ck_assert_str_eq(load("E1"), "something else");
    ck_assert_str_eq(load("NONE"), "card: the root directory has no file NONE");
    disk_close(&image);
}

START_TEST(a_partition_past_four_gibibytes) {
    make_image("truncate -s 6G card && " MKFS "-F 32 -s 8 --offset 10000000 card && "
               "mcopy -i card@@10000000S boot.z8b ::");
    ck_assert_contains(load("BOOT.Z8B"), "no FAT16 or FAT32 volume");
    patch(446 + 4, 0x83, 1);
    patch(462 + 4, 0x0C, 1);
    patch(462 + 8, 10000000, 4);
    ck_assert_str_eq(load("BOOT.Z8B"), "the kernel");
    disk_close(&image);
}

START_TEST(fat12_is_named) {
    make_image(MKFS "-C card 1440");
    ck_assert_contains(load("BOOT.Z8B"), "is FAT12");
    disk_close(&image);
}

START_TEST(damage_is_named_or_survived) {
    make_image(PLAIN[_i]);
    FatVolume volume;
    FatFile file;
    ck_assert(fat_open(&image, &volume, &error));
    ck_assert(fat_find(&image, &volume, "BOOT.Z8B", &file, &error));
    int width = volume.is_fat32 ? 4 : 2;
    uint64_t fat = (uint64_t)volume.fat_sector * 512;
    uint64_t root = (uint64_t)(volume.is_fat32 ? volume.data_sector : volume.root_sector) * 512;
    for (uint32_t cluster = file.first_cluster; cluster < file.first_cluster + 9; cluster++) {
        const uint32_t links[] = {file.first_cluster, cluster, 0, 0x0FFFFFF7, 0x0FFFFFFF};
        const char *faults[] = {"loops", "loops", "not on the", "not on the", "clusters for only"};
        for (size_t i = 0; i < COUNT_OF(links); i++, patch_count = 0) {
            patch(fat + (uint64_t)cluster * (uint64_t)width, links[i], width);
            const char *verdict = load("BOOT.Z8B");
            ck_assert_contains(verdict, faults[i]);
        }
    }

    uint64_t seed = 5;
    const uint64_t places[] = {0, 446, fat, root};
    for (int round = 0; round < 2000; round++, patch_count = 0) {
        for (int i = 0; i < 4; i++) {
            uint64_t place = places[test_random(&seed) % COUNT_OF(places)];
            place += test_random(&seed) % 48;
            patch(place, test_random(&seed), 2);
        }
        ck_assert_str_ne(load("BOOT.Z8B"), "");
    }
    image.size = (uint64_t)volume.data_sector * 512 + 2048;
    ck_assert_contains(load("BOOT.Z8B"), "past the end");
    disk_close(&image);
}

START_TEST(other_tools_accept_the_boot_disk) {
    static const size_t sizes[] = {0, 2048, sizeof kernel};
    make_kernel();
    BootFile file = {kernel, sizes[_i]};
    image = boot_disk(&file);
    Buffer bytes = {0};
    ck_assert(image.read(image.context, 0, buffer_extend(&bytes, image.size), image.size));
    scratch_file("card", bytes.bytes, bytes.size);
    scratch_file("boot.z8b", kernel, file.size);
    scratch_run("mtype -i card@@1M ::BOOT.Z8B >copy && cmp copy boot.z8b && "
                "tail -c +1048577 card >volume && "
                "PATH=$PATH:/usr/sbin:/sbin fsck.fat -n volume >/dev/null");
    ck_assert_str_eq(load("BOOT.Z8B"), _i == 2 ? "the kernel" : "something else");

    // The original BIOS needs this type, and zeroes before the table.
    static const uint8_t zeroes[446];
    ck_assert_mem_eq(bytes.bytes, zeroes, sizeof zeroes);
    ck_assert_uint_eq(bytes.bytes[450], 0x06);
    uint8_t part[100];
    ck_assert(image.read(image.context, 450, part, sizeof part));
    ck_assert_mem_eq(part, bytes.bytes + 450, sizeof part);
    ck_assert(!image.read(image.context, image.size - 1, part, 2));
    buffer_free(&bytes);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_fragmented_file_late_in_the_root, 0, COUNT_OF(PLAIN));
    tcase_add_test(tests, a_partition_past_four_gibibytes);
    tcase_add_test(tests, fat12_is_named);
    tcase_add_loop_test(tests, damage_is_named_or_survived, 0, COUNT_OF(PLAIN));
    tcase_add_loop_test(tests, other_tools_accept_the_boot_disk, 0, 3);
}
