#include "base/file.h"
#include "machines/catalog.h"
#include "tests/support/notepad.h"

#define SIGNATURE " db \"NC100PRG\"\n ds 8\n"
#define ENTRY " jp 0xc220\n db \"TEST\"\n ds 9\n"
#define CODE " ld a,(0xc200)\n ld (0xa000),a\n ld (0xf000),a\n ret\n"

enum { RAW = -1, LOAD_AT = 1 << 24 };

// `origin` is RAW, an address as Intel HEX gives it, or one with LOAD_AT added.
static Program assemble(const char *source, int origin) {
    Error error;
    Program program = {.name = "test.bin", .has_origin = origin != RAW};
    ck_assert(file_read(scratch_assemble("test", source), SIZE_MAX / 2, &program.bytes, &error));
    if (program.has_origin) {
        program.origin = origin % LOAD_AT;
        program.load_at = origin >= LOAD_AT;
    }
    return program;
}

static Machine *create(const Program *program, const Program *rom, Error *error) {
    MachineConfig config = {.program = program, .rom = rom, .clock = {1992, 9, 1, 12, 0, 0}};
    return machine_create(&nc100_type, &config, error);
}

static Machine *load(const char *source, int origin) {
    Error error;
    Program program = assemble(source, origin);
    Machine *machine = create(&program, NULL, &error);
    ck_assert_msg(machine, "%s", error.message);
    if (machine->cpu->pc == NC_CARD_ENTRY)
        ck_assert_ptr_eq(machine_type_choose(NULL, &program, &error), &nc100_type);
    program_free(&program);
    return machine;
}

static void run_to_exit(Machine *machine) {
    machine_run(machine, machine->cpu->clock + NOTEPAD_SECOND, false);
    ck_assert_int_eq(machine->notice.kind, NOTICE_EXIT);
}

static const struct {
    const char *source;
    int origin;
} shapes[] = {
    {" ds 0x200\n" SIGNATURE ENTRY CODE, RAW},
    {" jp 0xc220\n ds 509\n" SIGNATURE ENTRY CODE, RAW},
    {SIGNATURE ENTRY CODE, RAW},
    {ENTRY CODE, RAW},
    {ENTRY CODE " db \"NC100PRG\"\n", RAW},
    {" ds 0xc200\n" SIGNATURE ENTRY CODE, RAW},
    {" ds 0xc200,0xff\n" SIGNATURE ENTRY CODE " ds 0x10000-$\n", RAW},
    {" ds 0x200\n" SIGNATURE ENTRY CODE, 0xC000},
    {" ds 0x100\n" SIGNATURE ENTRY CODE, 0xC100},
    {SIGNATURE ENTRY CODE, 0xC200},
    {ENTRY CODE, 0xC210},
    {" ds 0x200\n" SIGNATURE ENTRY CODE, 0},
    {" ds 0xc200\n" SIGNATURE ENTRY CODE, 0},
};

START_TEST(every_shape_of_file_gives_the_same_card) {
    Machine *machine = load(shapes[_i].source, shapes[_i].origin);
    Bank bank;
    ck_assert_uint_eq(machine->cpu->pc, NC_CARD_ENTRY);
    run_to_exit(machine);
    ck_assert_int_eq(machine_peek(machine, address_in_bank(NC_RAM + 2, 0xA000)), 'N');
    ck_assert_int_eq(machine_peek(machine, address_in_bank(NC_CARD, 0xF000)), 'N');
    ck_assert(nc100_type.bank(machine, NC_BANK_LIMIT - 1, &bank));
    ck_assert_uint_eq(nc100_type.place(machine, false, NO_BANK, 0xC220),
                      address_in_bank(NC_CARD, 0xC220));
    ck_assert_uint_eq(nc100_type.place(machine, false, NO_BANK, 0x8220), 0x8220);
    machine_destroy(machine);
}
END_TEST

static const struct {
    int origin, bank;
} calls[] = {
    {LOAD_AT + 0x6000, NC_RAM + 1},
    {LOAD_AT + 0x7FFE, NC_RAM + 1},
    {LOAD_AT + 0xD000, NC_CARD},
    {0x8C00, NC_RAM + 2},
};

START_TEST(a_program_with_an_address_is_called_there) {
    Machine *machine = load(" ld a,42\n ld (0xa000),a\n ret\n", calls[_i].origin);
    uint16_t address = calls[_i].origin;
    ck_assert_uint_eq(machine->cpu->pc, address);
    run_to_exit(machine);
    ck_assert_int_eq(machine_peek(machine, address_in_bank(NC_RAM + 2, 0xA000)), 42);
    ck_assert_int_eq(address_bank(nc100_type.place(machine, false, 0, address)), calls[_i].bank);
    ck_assert_uint_eq(nc100_type.place(machine, false, 0, address + 6), address + 6);
    machine_destroy(machine);
}
END_TEST

START_TEST(later_pages_are_counted_from_the_card) {
    Machine *machine = load(_i ? " ds 0xc200\n" SIGNATURE ENTRY " ds 0x3de0\n db 7\n"
                               : " ds 0x200\n" SIGNATURE ENTRY " ds 0x3de0\n db 7\n",
                            RAW);
    Address address = nc100_type.place(machine, false, _i ? 4 : 1, 0x4000);
    ck_assert_uint_eq(address, address_in_bank(NC_CARD + 1, 0x4000));
    ck_assert_int_eq(machine_peek(machine, address), 7);
    ck_assert_uint_eq(nc100_type.place(machine, false, 5, 0x4000), 0x4000);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *source;
    int origin;
    const char *message;
} refusals[] = {
    {"", RAW, "the file is empty"},
    {" ret\n", RAW, "\"NC100PRG\" at 0xC200, but there it has nothing"},
    {" ds 0x200\n db \"NC100PRX\"\n ds 8\n" ENTRY, RAW, "52 58 (file offset 0x200)"},
    {" db \"nc100prg\"\n ds 8\n" ENTRY, RAW, "has 6E 63 31 30 30 70 72 67 (file offset 0x0)"},
    {" jp 0xc220\n ds 509+16\n" ENTRY, RAW, "\"NC100PRG\" at 0xC200, but there it has 00 00"},
    {" ds 0x200\n" SIGNATURE " jp 0xc100\n", RAW, "0xC210, but there it has C3 00 C1"},
    {SIGNATURE " db 0xc3\n", RAW, "has C3 and then the end of the file (file offset 0x10)"},
    {" jp 0xc220\n ds 512\n" SIGNATURE ENTRY, RAW, "is at file offset 0x203"},
    {" db \"NC100PRG\"\n" ENTRY, RAW, "\"jp 0xC220\" (C3 20 C2) at 0xC210"},
    {" ds 0x8000\n ret\n ds 0xc200-$\n" SIGNATURE ENTRY, RAW, "the byte C9 at 0x8000"},
    {SIGNATURE ENTRY, 0xC300, "is at 0xC300, and belongs at 0xC200"},
    {" ret\n", 0xC210, "at 0xC210, but there it has C9"},
    {" ret\n", 0xD000, "\"NC100PRG\" at 0xC200"},
    {" ds 0x101\n", LOAD_AT + 0xFF00, "257 bytes at 0xFF00 would run past 0xFFFF"},
};

START_TEST(a_bad_file_is_refused_with_what_is_wrong_and_where) {
    Error error;
    Program program = assemble(refusals[_i].source, refusals[_i].origin);
    ck_assert_ptr_null(create(&program, NULL, &error));
    ck_assert_contains(error.message, "test.bin: ");
    ck_assert_contains(error.message, refusals[_i].message);
    program_free(&program);
}
END_TEST

START_TEST(a_card_holds_a_megabyte) {
    Error error;
    Program card = notepad_card(0x100001);
    ck_assert_ptr_null(create(&card, NULL, &error));
    ck_assert_contains(error.message, "a card of 1048577 bytes");
    program_free(&card);
}
END_TEST

static const struct {
    size_t size;
    const char *message;
} roms[] = {
    {0x40000, NULL},
    {0x4000, NULL},
    {0, "is 0 bytes"},
    {0x3FFFF, "dump is whole"},
    {0x80000, "rom.bin: the ROM is 524288 bytes, but the NC100's is 262144"},
};

START_TEST(a_rom_of_whole_pages_starts_from_reset_with_any_whole_card) {
    Error error;
    Program rom = {.name = "rom.bin"}, card = notepad_card(0x20000);
    buffer_extend(&rom.bytes, roms[_i].size);
    card.bytes.bytes[0x205] = 0;
    Machine *machine = create(&card, &rom, &error);
    if (roms[_i].message) {
        ck_assert_ptr_null(machine);
        ck_assert_contains(error.message, roms[_i].message);
    } else {
        ck_assert_ptr_nonnull(machine);
        ck_assert_uint_eq(machine->cpu->pc, 0);
        ck_assert_int_eq(machine_peek(machine, address_in_bank(NC_CARD, 0xC200)), 'N');
        ck_assert_int_eq(address_bank(nc100_type.place(machine, true, 3, 0xC000)), NC_ROM + 3);
        card.has_origin = card.load_at = true;
        buffer_truncate(&card.bytes, 1);
        ck_assert_ptr_null(create(&card, &rom, &error));
        ck_assert_contains(error.message, "Leave out --rom");
    }
    machine_destroy(machine);
    program_free(&rom);
    program_free(&card);
}
END_TEST

static void count_serial(void *context, Channel channel, uint8_t byte) {
    *(int *)context += channel == CHANNEL_SERIAL && byte == 0x37;
}

START_TEST(bytes_still_in_the_uart_are_sent_when_the_program_returns) {
    int sent = 0;
    Machine *machine = load(ENTRY " ld a,0xff\n out (0x30),a\n ld a,0xe6\n out (0x30),a\n"
                                  " ld a,0x4e\n out (0xc1),a\n ld a,0x37\n out (0xc1),a\n"
                                  " out (0xc0),a\nwait: djnz wait\n out (0xc0),a\n ret\n",
                            RAW);
    machine->output = count_serial;
    machine->output_context = &sent;
    run_to_exit(machine);
    ck_assert_int_eq(sent, 2);
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_shape_of_file_gives_the_same_card, 0, COUNT_OF(shapes));
    tcase_add_loop_test(tests, a_program_with_an_address_is_called_there, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, later_pages_are_counted_from_the_card, 0, 2);
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_what_is_wrong_and_where, 0,
                        COUNT_OF(refusals));
    tcase_add_test(tests, a_card_holds_a_megabyte);
    tcase_add_loop_test(tests, a_rom_of_whole_pages_starts_from_reset_with_any_whole_card, 0,
                        COUNT_OF(roms));
    tcase_add_test(tests, bytes_still_in_the_uart_are_sent_when_the_program_returns);
}
