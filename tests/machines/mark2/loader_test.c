#include "machines/storage/fat.h"
#include "tests/support/mark2_rig.h"

// After a header of five bytes: ld a,'k'; out (5),a; halt
static const uint8_t executable[] = {2, 5, 0, 0xAA, 0xBB, 0x3E, 'k', 0xD3, 5, 0x76};
static Rig rig;

static void free_rig(void) {
    rig_free(&rig);
}

static void expect_refusal(const char *reason) {
    ck_assert(!rig_create(&rig));
    ck_assert_contains(rig.error.message, reason);
}

START_TEST(programs_start_at_their_own_address) {
    static const char *const names[] = {"a.z8b", "A.Z8P", "a.bin"};
    static const uint16_t entries[] = {0x0000, 0x8000, 0xC000};
    size_t kind = _i % 3;
    size_t skipped = kind == 2 ? 5 : 0;
    rig_set(&rig, "revision", _i < 3 ? "2010" : "2011");
    rig_give_program(&rig, names[kind], executable + skipped, sizeof executable - skipped);
    rig.program.has_origin = rig.program.load_at = kind == 2;
    rig.program.origin = kind == 2 ? entries[kind] : 0;
    ck_assert(rig_create(&rig));
    ck_assert_uint_eq(rig.machine->cpu->pc, entries[kind]);
    ck_assert_uint_eq(mark2_type.place(rig.machine, false, NO_BANK, entries[kind]),
                      bus_locate(&rig.machine->bus, entries[kind]));
    rig_run(&rig, 1000);
    ck_assert_contains(rig_screen(&rig), "k\n");
}

static const struct {
    const char *name, *bytes;
    size_t size;
    const char *reason;
} bad_files[] = {
    {"a.z8l", "\2\3\0\x76", 4, "a.z8l: a .z8l is a library"},
    {"a.z8b", "\1\3\0\x76", 4, "version byte at offset 0 is 0x01"},
    {"a.z8p", "\2\2\0\x76", 4, "header length at offset 1 is 2."},
    {"a.z8b", "\2\0\3\x76", 4, "header length at offset 1 is 768,"},
    {"a.z8b", "\2\3\0", 3, "leaves no code"},
    {"a.z8b", "\2\3", 2, "ends at offset 2"},
};

START_TEST(bad_files_are_recognised_and_refused) {
    rig_give_program(&rig, bad_files[_i].name, bad_files[_i].bytes, bad_files[_i].size);
    ck_assert(mark2_type.recognises(&rig.program));
    expect_refusal(bad_files[_i].reason);
}

START_TEST(another_name_needs_the_usual_header) {
    rig_give_program(&rig, "a.bin", "\2\3\0\x76", 4);
    ck_assert(mark2_type.recognises(&rig.program));
    rig.program.bytes.bytes[0] = 0xC3;
    ck_assert(!mark2_type.recognises(&rig.program));
}

START_TEST(a_bios_finds_the_kernel_on_a_card) {
    rig_give_program(&rig, "kernel.z8b", executable, sizeof executable);
    rig_start(&rig, "");
    Disk disk;
    FatVolume volume;
    FatFile file;
    buffer_clear(&rig.text);
    ck_assert(mark2_disk(rig.machine, &disk) && fat_open(&disk, &volume, &rig.error) &&
              fat_find(&disk, &volume, "BOOT.Z8B", &file, &rig.error) &&
              fat_read(&disk, &volume, &file, ADDRESS_SPACE, &rig.text, &rig.error));
    ck_assert_uint_eq(rig.text.size, sizeof executable);
    ck_assert_mem_eq(rig.text.bytes, executable, sizeof executable);
    ck_assert_int_eq(mark2_type.file_offset(rig.machine, false, 1), 6);
}

START_TEST(a_bios_boots_only_a_kernel_and_needs_the_slot) {
    Disk disk = {0};
    rig_give_bios(&rig, "");
    rig_give_program(&rig, "a.z8p", executable, sizeof executable);
    expect_refusal("a BIOS starts only a kernel");
    rig.program.name = "a.z8b";
    rig.config.disk = &disk;
    expect_refusal("--disk has filled");
}

START_TEST(the_2010_pic_splits_the_bios) {
    rig_start(&rig, " ds 0x9efd-$\n");
    ck_assert_uint_eq(rig.rom.bytes.size, MARK2_BIOS_SIZE - 1);
    ck_assert_uint_eq(machine_peek(rig.machine, 0x0100), 0x00);
    ck_assert_uint_eq(machine_peek(rig.machine, 0x8000), 0x77);
    ck_assert_uint_eq(machine_peek(rig.machine, 0x9EFE), 0x76);
    ck_assert_uint_eq(machine_peek(rig.machine, 0x9EFF), 0xFF);
    ck_assert_uint_eq(machine_peek(rig.machine, 0x9F00), 0x00);
    ck_assert_int_eq(mark2_type.file_offset(rig.machine, true, 0x8000), 0x100);
    ck_assert_int_eq(mark2_type.file_offset(rig.machine, true, 0x0100), -1);
    ck_assert_uint_eq(mark2_type.place(rig.machine, true, 0, 0x8000), address_in_bank(0, 0x8000));
}

START_TEST(a_bios_in_intel_hex_may_give_its_running_addresses) {
    static const char hex[] = ":03000000C30080BA\n:018000007609\n:00000001FF\n";
    ck_assert(program_decode(&rig.rom, "a.hex", (const uint8_t *)hex, strlen(hex), &rig.error));
    rig.config.rom = &rig.rom;
    ck_assert(rig_create(&rig));
    rig_run(&rig, 100);
    ck_assert(machine_is_stuck(rig.machine));
    ck_assert_int_eq(mark2_type.file_offset(rig.machine, true, 0x8000), 0x8000);
}

START_TEST(a_bios_that_is_too_large_is_refused) {
    rig_give_bios(&rig, " ds 0x9eff-$\n");
    expect_refusal("the BIOS is 8193 bytes, and the PIC holds 8192");
}

START_TEST(a_2011_bios_is_refused_by_the_2010_board) {
    Setting *revision = rig_set(&rig, "revision", "2011");
    rig_give_bios(&rig, "");
    revision->value = "2010";
    expect_refusal("Give --revision 2011");
}

static const char *const bad_options[][3] = {
    {"revision", "2012", "give 2010 or 2011"},
    {"ram", "20K", "multiple of 16K"},
    {"ram", "8M", "to 4M"},
    {"ram", "32K", "from 64K"},
    {"ram", "64 bananas", "cannot be fitted"},
    {"uart", "1200,8N1", "no jumper gives"},
    {"uart", "9600,9N1", "'9N1' is not"},
    {"uart", "9600,8", "'8' is not"},
    {"uart", "9600,8N1.5", "'8N1.5' is not"},
};

START_TEST(bad_options_are_refused) {
    rig_set(&rig, bad_options[_i][0], bad_options[_i][1]);
    if (strcmp(bad_options[_i][0], "ram") == 0)
        rig_set(&rig, "revision", "2011");
    expect_refusal(bad_options[_i][2]);
}

static bool keep_file(void *context, const char *flag, const char *name, const uint8_t *bytes,
                      size_t size, Error *error) {
    (void)name, (void)error;
    ck_assert_str_eq(flag, "eeprom");
    buffer_append(context, bytes, size);
    return true;
}

START_TEST(the_eeprom_is_read_and_saved) {
    buffer_append(&rig_set(&rig, "eeprom", "pic.bin")->contents, "\0\1", 2);
    rig_start(&rig, " ld a,0x0b\n out (2),a\n ld a,2\n out (2),a\n out (2),a\n");
    ck_assert_uint_eq(rig.machine->core->hz, 2500000);
    rig_run(&rig, 1000);
    buffer_clear(&rig.text);
    Saver saver = {.put = keep_file, .context = &rig.text};
    ck_assert(mark2_type.save(rig.machine, &saver, &rig.error));
    ck_assert_uint_eq(rig.text.size, 256);
    ck_assert_mem_eq(rig.text.bytes, "\0\1\2\xFF", 4);
}

START_TEST(an_eeprom_file_that_is_too_large_is_refused) {
    ck_assert_ptr_nonnull(buffer_extend(&rig_set(&rig, "eeprom", "pic.bin")->contents, 257));
    expect_refusal("pic.bin: it is 257 bytes");
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, free_rig);
    tcase_add_loop_test(tests, programs_start_at_their_own_address, 0, 6);
    tcase_add_loop_test(tests, bad_files_are_recognised_and_refused, 0, COUNT_OF(bad_files));
    tcase_add_test(tests, another_name_needs_the_usual_header);
    tcase_add_test(tests, a_bios_finds_the_kernel_on_a_card);
    tcase_add_test(tests, a_bios_boots_only_a_kernel_and_needs_the_slot);
    tcase_add_test(tests, the_2010_pic_splits_the_bios);
    tcase_add_test(tests, a_bios_in_intel_hex_may_give_its_running_addresses);
    tcase_add_test(tests, a_bios_that_is_too_large_is_refused);
    tcase_add_test(tests, a_2011_bios_is_refused_by_the_2010_board);
    tcase_add_loop_test(tests, bad_options_are_refused, 0, COUNT_OF(bad_options));
    tcase_add_test(tests, the_eeprom_is_read_and_saved);
    tcase_add_test(tests, an_eeprom_file_that_is_too_large_is_refused);
}
