// Damaged disks and senseless commands. tests/e2e/test_nc_disk.py has the proper uses.
#include <stdlib.h>

#include "base/file.h"
#include "machines/nc/board.h"
#include "machines/nc/firmware/system.h"
#include "machines/storage/fat_layout.h"
#include "tests/support/test.h"

enum { FAT_START = 0x200, ROOT_START = 0xE00 };

static bool read_image(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    memcpy(bytes, ((Buffer *)context)->bytes + offset, size);
    return true;
}

static void make_image(Buffer *image, bool with_call_file) {
    Error error;
    const char *path = scratch_text("a.img", "");
    scratch_run(
        "rm a.img && mkfs.fat -C a.img 720 >/dev/null && head -c 9000 /dev/zero >AUTO.PRG && "
        "mcopy -i a.img AUTO.PRG ::");
    if (with_call_file)
        scratch_run(
            "mcopy -i a.img AUTO.PRG ::LOAD4000.80 && mcopy -i a.img AUTO.PRG ::CALL4000.80");
    ck_assert_msg(file_read(path, UPD765_DISK_SIZE, image, &error), "%s", error.message);
}

START_TEST(damaged_disk_starts_or_says_why_not) {
    static const unsigned areas[][2] = {{BPB_SECTOR_SIZE, 28}, {FAT_START, 32}, {ROOT_START, 96}};
    Buffer image = {0};
    make_image(&image, _i);
    Disk disk = {"a.img", image.size, read_image, &image};
    MachineConfig config = {.disk = &disk, .clock = {1992, 9, 1, 12, 0, 0}};
    uint64_t seed = _i;
    unsigned refused = 0;
    enum { ROUNDS = 200 };
    for (unsigned round = 0; round < ROUNDS; round++) {
        const unsigned *area = areas[round % COUNT_OF(areas)];
        uint8_t *byte = image.bytes + area[0] + test_random(&seed) % area[1];
        uint8_t sound = *byte;
        *byte = test_random(&seed) % (round % 2 ? 16 : 256);
        Error error;
        Machine *machine = machine_create(&nc200_type, &config, &error);
        ck_assert_msg(machine != NULL, "%s", error.message);
        if (machine->cpu->pc == NC_IDLE_ADDRESS) {
            Buffer text = {0};
            machine->type->screen_text(machine, &text);
            ck_assert_contains(buffer_text(&text), "cannot start a program from this disk");
            buffer_free(&text);
            refused++;
        } else {
            ck_assert_uint_eq(nc_board(machine)->mmu[NC_SLOTS - 1], NC_DISK_ROM_PAGE);
        }
        ck_assert(memcmp(nc_floppy_disk(machine), image.bytes, image.size) == 0);
        machine_destroy(machine);
        *byte = sound;
    }
    ck_assert(refused > 0 && refused < ROUNDS);
    buffer_free(&image);
}
END_TEST

START_TEST(no_sequence_of_accesses_writes_a_protected_disk) {
    static const uint8_t likely[] = {0, 0, 0, 1, 1, 2, 2, 4, 7, 8, 9, 0x0F, 0x45, 0x46, 0x4D, 0xC5};
    uint8_t *disk = calloc(1, UPD765_DISK_SIZE);
    uint64_t seed = 1;
    unsigned transfers = 0;
    Upd765 chip;
    upd765_init(&chip, 1000);
    chip.motor_on = true;
    chip.write_protected = _i;
    for (uint64_t now = 0; now < 2000000; now++) {
        uint32_t choice = test_random(&seed);
        upd765_advance(&chip, disk, now);
        transfers += chip.phase == UPD765_TRANSFER;
        if (chip.phase == UPD765_COMMAND && chip.command_size == 0 && choice % 16 == 0) {
            const uint8_t write[] = {
                choice & 16 ? 0xC5 : 0xC6, 0, chip.head_cylinder, 0, 8, 2, choice >> 8 & 15, 0, 0};
            for (size_t i = 0; i < sizeof write; i++)
                upd765_write(&chip, disk, now, write[i]);
        } else if (choice % 2048 == 1) {
            upd765_terminal_count(&chip, disk);
        } else if (choice % 2 == 0) {
            upd765_write(&chip, disk, now, likely[(choice >> 8) % sizeof likely]);
        } else {
            upd765_read(&chip, disk, now);
        }
    }
    bool is_blank = disk[0] == 0 && memcmp(disk, disk + 1, UPD765_DISK_SIZE - 1) == 0;
    ck_assert_uint_gt(transfers, 0);
    ck_assert_int_eq(is_blank, chip.write_protected);
    free(disk);
}
END_TEST

START_TEST(patterns_match_as_in_dos) {
    const uint8_t *name = (const uint8_t *)"NOTES   TX ";
    static const char *const matching[] = {"*.*", "notes.tx", "N*.T??", "NOTES???.TX?*"};
    static const char *const others[] = {"*", "", "NOTE.TX", "NOTES.TXT", "NOTES????.TX"};
    for (size_t i = 0; i < COUNT_OF(matching); i++)
        ck_assert_msg(fat_name_matches(name, matching[i]), "%s", matching[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        ck_assert_msg(!fat_name_matches(name, others[i]), "%s", others[i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, damaged_disk_starts_or_says_why_not, 0, 2);
    tcase_add_loop_test(tests, no_sequence_of_accesses_writes_a_protected_disk, 0, 2);
    tcase_add_test(tests, patterns_match_as_in_dos);
}
