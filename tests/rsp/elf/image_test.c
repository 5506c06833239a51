// The image, its addresses and its frame records, for a card whose pages overlap in part.
#include "rsp/elf/image.h"

#include "rsp/elf/frame_record.h"
#include "tests/support/test.h"

enum { CARD_0 = 0x80, CARD_1 = 0x81, CARD_2 = 0x82, RAM_1 = 0x41 };

static const char CARD[] = " org 0xc000\n jp start\n ds 0xc200 - $\n db \"NC100PRG\"\n"
                           " ds 0xc210 - $\n jp start\n db \"T\", 0\n ds 0xc220 - $\n"
                           "start: ld ix, 0x1234\n call near\n call short\n call long\n ret\n"
                           "near: ld ix, 0\n ret\n"
                           " seek 0x4000\n org 0x4000\nshort: ret\n"
                           " seek 0x8000\n org 0x4000\nlong: nop\n nop\n nop\n ret\n";

static Target *target;
static FlatMap map;

static void open_card(void) {
    Launch launch = {0};
    Buffer warnings = {0};
    Error error;
    ck_assert(launch_set_program(&launch, scratch_assemble("card", CARD), &error));
    target = target_open(&launch, &warnings, &error);
    ck_assert_msg(target, "%s", error.message);
    ck_assert_str_eq(buffer_text(&warnings), "");
    buffer_free(&warnings);
    flat_map_init(&map, target);
}

static void close_card(void) {
    target_close(target);
}

static Address bound(uint32_t flat) {
    Address address;
    ck_assert(flat_to_breakpoint_address(&map, flat, &address));
    return address;
}

START_TEST(a_lone_bank_has_plain_addresses) {
    Address address;
    ck_assert_uint_eq(flat_from_address(&map, address_in_bank(CARD_0, 0xc220)), 0xc220);
    ck_assert_uint_eq(flat_from_address(&map, address_in_bank(RAM_1, 0xc220)), 0x42c220);
    ck_assert_uint_eq(bound(0xc220), address_in_bank(CARD_0, 0xc220));
    ck_assert(flat_to_address(&map, 0xc220, &address));
    ck_assert_uint_eq(address, 0xc220);
}
END_TEST

START_TEST(overlapping_routines_have_bank_bits_throughout) {
    ck_assert_uint_eq(flat_from_address(&map, address_in_bank(CARD_1, 0x4000)), 0x824000);
    for (uint16_t offset = 0; offset <= 4; offset++)
        ck_assert_uint_eq(flat_from_address(&map, address_in_bank(CARD_2, 0x4000 + offset)),
                          0x834000 + offset);
    ck_assert_uint_eq(bound(0x4000), 0x4000);
    ck_assert_uint_eq(flat_from_address(&map, address_in_bank(CARD_2, 0x5000)), 0x5000);
}
END_TEST

START_TEST(a_breakpoint_at_any_pc_matches_that_pc) {
    static const int banks[] = {CARD_0, CARD_1, CARD_2, RAM_1};
    for (uint32_t offset = 0; offset < ADDRESS_SPACE; offset++) {
        for (size_t i = 0; i < COUNT_OF(banks); i++) {
            Address pc = address_in_bank(banks[i], offset), address;
            if (!flat_to_breakpoint_address(&map, flat_from_address(&map, pc), &address) ||
                !address_matches(address, pc))
                ck_abort_msg("a breakpoint misses %#x", pc);
        }
    }
}
END_TEST

START_TEST(unknown_banks_are_not_memory) {
    Address address;
    ck_assert(!flat_to_address(&map, FRAME_RECORDS_START, &address));
    ck_assert(!flat_to_breakpoint_address(&map, UINT32_MAX, &address));
}
END_TEST

static uint32_t record_field(uint32_t address) {
    uint8_t bytes[4];
    ck_assert(frame_record_contains(address));
    frame_record_read(&map, address, bytes, sizeof bytes);
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void step_to(uint16_t pc) {
    for (int steps = 0; target_machine(target)->cpu->pc != pc; steps++) {
        ck_assert_int_lt(steps, 10);
        target_resume(target, NULL, (RunRequest){.mode = RUN_INSTRUCTION});
        target_run(target, NEVER);
        target_dispatch(target);
    }
}

START_TEST(records_lead_from_callee_to_caller) {
    uint32_t outer = frame_record_innermost(target);
    uint16_t sp = target_machine(target)->cpu->sp;
    step_to(0xc232);
    uint32_t inner = frame_record_innermost(target);
    ck_assert_uint_lt(inner, outer);
    ck_assert_uint_eq(record_field(inner + FRAME_RECORD_CALLER), outer);
    ck_assert_uint_eq(record_field(inner + FRAME_RECORD_RETURN_ADDRESS), 0xc227);
    ck_assert_uint_eq(record_field(inner + FRAME_RECORD_CALLER_SP), sp);
    ck_assert_uint_eq(record_field(inner + FRAME_RECORD_CALLER_FRAME_POINTER), 0x1234);
    ck_assert_uint_eq(record_field(outer + FRAME_RECORD_RETURN_ADDRESS), FLAT_OUTSIDE);
    ck_assert_uint_eq(record_field(inner - FRAME_RECORD_SIZE), 0);
}
END_TEST

// Saves the image, and has binutils check all of it and describe it in image.txt.
static void describe_image(ElfFlavour flavour) {
    Buffer image = {0};
    ck_assert(elf_image_build(target, flavour, &image));
    scratch_file("image.elf", image.bytes, image.size);
    buffer_free(&image);
    scratch_run("LC_ALL=C readelf --all --wide --debug-dump=info,decodedline,frames image.elf"
                " >image.txt 2>warnings.txt && ! grep . warnings.txt");
}

START_TEST(binutils_reads_the_portable_image) {
    describe_image(ELF_PORTABLE);
    scratch_run("grep -q 'Machine: *Intel 80386' image.txt");
    scratch_run("grep -q '00834000 *4 FUNC .* long$' image.txt");
    scratch_run("grep -q 'card.asm  *9  *0xc220 ' image.txt");
}
END_TEST

START_TEST(binutils_reads_the_z80_image) {
    describe_image(ELF_Z80);
    scratch_run("grep -q 'Machine: *Zilog Z80' image.txt && grep -q 'Flags: *0x1,' image.txt");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, open_card, close_card);
    tcase_add_test(tests, a_lone_bank_has_plain_addresses);
    tcase_add_test(tests, overlapping_routines_have_bank_bits_throughout);
    tcase_add_test(tests, a_breakpoint_at_any_pc_matches_that_pc);
    tcase_add_test(tests, unknown_banks_are_not_memory);
    tcase_add_test(tests, records_lead_from_callee_to_caller);
    tcase_add_test(tests, binutils_reads_the_portable_image);
    tcase_add_test(tests, binutils_reads_the_z80_image);
}
