#include "tests/support/mark2_caller.h"

enum { HEADER = 5, OPCODE_RET = 0xC9 };

// Longer than the 32K that is loaded. It returns at once.
static uint8_t kernel[HEADER + 40000];
static FolderFile usb_file = {.name = "boot.z8b",
                              .bytes = {.bytes = kernel, .size = sizeof kernel}};
static const Folder stick = {"stick", &usb_file, 1};

static void make_kernel(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof kernel; i++)
        kernel[i] = (uint8_t)test_random(&seed);
    memcpy(kernel, (uint8_t[]){2, HEADER, 0, 0, 0, OPCODE_RET}, HEADER + 1);
}

static void assert_memory(const Machine *machine, uint16_t start, const uint8_t *bytes,
                          size_t size) {
    size_t same = 0;
    while (same < size && machine_peek(machine, start + same) == bytes[same])
        same++;
    ck_assert_uint_eq(same, size);
}

START_TEST(the_whole_kernel_boots_from_a_card) {
    MachineConfig config = {.disk = mark2_caller_card(_i, kernel, sizeof kernel)};
    Machine *machine = mark2_caller_complete(NULL, &config);
    assert_memory(machine, 0, kernel + HEADER, 0x8000);
    ck_assert_uint_eq(mark2_load(machine, 0x8000, 4), 0xFFFF);
    ck_assert_uint_eq(machine_peek(machine, 0x8016), _i ? 0x0B : 0x06);
    ck_assert_uint_eq(machine_peek(machine, 0x8017), 1);
    machine_destroy(machine);
}

START_TEST(the_stored_order_picks_the_device) {
    Setting eeprom = {"eeprom", "eeprom.bin", true, {.bytes = (uint8_t[256]){_i, 3}, .size = 256}};
    MachineConfig config = {.disk = mark2_caller_card(false, kernel, sizeof kernel),
                            .files = &stick,
                            .settings = &eeprom,
                            .setting_count = 1};
    Machine *machine = mark2_caller_complete(NULL, &config);
    assert_memory(machine, 0, kernel + HEADER, 0x8000);
    ck_assert_uint_eq(machine_peek(machine, 0x8015), _i);
    ck_assert_uint_eq(machine_peek(machine, 0x8017), 1 + _i % 2);
    machine_destroy(machine);
}

START_TEST(a_failed_search_says_why_and_a_key_repeats_it) {
    FolderFile file = {.name = "BOOT.Z8B", .bytes = {.bytes = (uint8_t[]){1, 3, 0, 0}, .size = 4}};
    MachineConfig config = {.disk = mark2_caller_card(false, kernel, sizeof kernel),
                            .files = &(Folder){"stick", &file, 1}};
    Machine *machine = mark2_caller_start(NULL, &config);
    mark2_board(machine)->pic.fault = _i;
    ck_assert_int_eq(mark2_caller_run(machine, 3000), NOTICE_NONE);
    ck_assert_contains(mark2_caller_screen(machine), "USB: BOOT.Z8B has version byte 1");
    ck_assert_contains(mark2_caller_screen(machine), "No OS found");
    ck_assert(machine->core->wants_key);
    mark2_board(machine)->pic.fault = CARD_WORKING;
    machine_apply(machine, key_event((KeyStroke){.key = ' '}));
    ck_assert_int_eq(mark2_caller_run(machine, 9000), NOTICE_EXIT);
    ck_assert(!machine->core->wants_key);
    machine_destroy(machine);
}

START_TEST(a_given_kernel_starts_as_the_bios_leaves_it) {
    Program program = {.name = "a.z8b", .bytes = {.bytes = kernel, .size = sizeof kernel}};
    Setting revision = {.flag = "revision", .value = _i ? "2011" : "2010"};
    MachineConfig config = {.program = &program, .settings = &revision, .setting_count = 1};
    Machine *machine = mark2_caller_start(NULL, &config);
    const Z80 *z80 = mark2_cpu(machine);
    ck_assert_uint_eq(z80->cpu.pc, 0);
    ck_assert_uint_eq(z80->cpu.sp, 0x9FFD);
    ck_assert(z80->im == 1 && !z80->iff1);
    ck_assert_uint_eq(mark2_board(machine)->pie, 0xFE);
    ck_assert_int_eq(mark2_caller_run(machine, 1), NOTICE_EXIT);
    ck_assert_int_eq(mark2_caller_run(machine, 1), NOTICE_EXIT);
    machine_destroy(machine);
}

static void count_symbol(void *context, const FirmwareSymbol *symbol) {
    *(unsigned *)context += symbol->address >= 0x8000;
}

START_TEST(an_application_replaces_the_bios_unharmed) {
    // EI, HALT and RET: one clock tick passes.
    memcpy(kernel + HEADER, (uint8_t[]){0xFB, 0x76, OPCODE_RET}, 3);
    Program program = {.name = "a.z8p", .bytes = {.bytes = kernel, .size = sizeof kernel}};
    Machine *machine = mark2_caller_complete(NULL, &(MachineConfig){.program = &program});
    assert_memory(machine, 0x8000, kernel + HEADER, 0x8000);
    unsigned symbols = 0;
    machine->type->firmware_symbols(machine, count_symbol, &symbols);
    ck_assert_uint_eq(symbols, 0);
    machine_destroy(machine);
}

// Mounts the partition, and reads the root directory to `data`. The file is its first entry.
#define OPEN_FILE                                                                                  \
    "ld hl,64|ld ($896C),hl|call $8974|ret c|ld hl,($8D0C)|ld ($8CEB),hl|ld hl,data|call $8B0A|"   \
    "ret c|ld hl,(data+26)|ld ($8CEB),hl|ld hl,data|call $8B0A|"

START_TEST(fat_routines_follow_a_file_to_its_end) {
    enum { SIZE = 5 * 1024 };
    MachineConfig config = {.disk = mark2_caller_card(_i, kernel, SIZE)};
    Machine *machine = mark2_caller_complete(OPEN_FILE "more: call $8BF3|jr nc,more", &config);
    assert_memory(machine, MARK2_CALLER_DATA, kernel, SIZE);
    ck_assert_uint_eq(mark2_cpu(machine)->hl, MARK2_CALLER_DATA + SIZE);
    ck_assert_uint_eq(machine_peek(machine, 0x8966), 0);
    machine_destroy(machine);
}

START_TEST(next_cluster_skips_the_rest_of_this_one) {
    MachineConfig config = {.disk = mark2_caller_card(false, kernel, sizeof kernel)};
    Machine *machine = mark2_caller_complete(OPEN_FILE "call $8C36|ld hl,data|call $87E1", &config);
    assert_memory(machine, MARK2_CALLER_DATA + 512, kernel + 1024, 512);
    assert_memory(machine, MARK2_CALLER_DATA, kernel + 1024, 512);
    ck_assert_uint_gt(mark2_load(machine, 0x8CEB, 4), 600);
    machine_destroy(machine);
}

START_TEST(fat_init_refuses_what_it_cannot_use) {
    MachineConfig config = {.disk = mark2_caller_card(false, kernel, 1)};
    Machine *machine = mark2_caller_start("or a|call $8974", &config);
    mark2_board(machine)->pic.fault = _i ? CARD_TIMEOUT : CARD_WORKING;
    ck_assert_int_eq(mark2_caller_run(machine, 2000), NOTICE_EXIT);
    ck_assert(mark2_cpu(machine)->af & Z80_FLAG_C);
    ck_assert_uint_eq(machine_peek(machine, 0x8966), _i ? 'T' : 0);
    machine_destroy(machine);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, make_kernel, NULL);
    tcase_add_loop_test(tests, the_whole_kernel_boots_from_a_card, 0, 2);
    tcase_add_loop_test(tests, the_stored_order_picks_the_device, 0, 4);
    tcase_add_loop_test(tests, a_failed_search_says_why_and_a_key_repeats_it, CARD_REMOVED,
                        CARD_TIMEOUT + 1);
    tcase_add_loop_test(tests, a_given_kernel_starts_as_the_bios_leaves_it, 0, 2);
    tcase_add_test(tests, an_application_replaces_the_bios_unharmed);
    tcase_add_loop_test(tests, fat_routines_follow_a_file_to_its_end, 0, 2);
    tcase_add_test(tests, next_cluster_skips_the_rest_of_this_one);
    tcase_add_loop_test(tests, fat_init_refuses_what_it_cannot_use, 0, 2);
}
