#include <ctype.h>
#include <stdio.h>

#include "base/file.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/variables.h"
#include "tests/support/nc_caller.h"
#include "tests/support/notepad.h"

#define EXAMPLE SOURCE_DIR "/examples/nc100-hello"

static Machine *start_example(void) {
    char path[4096];
    Program program = {.name = "hello.bin"};
    Error error;
    scratch_run("z80asm -I '" EXAMPLE "' -o hello.bin '" EXAMPLE "/hello.asm'");
    snprintf(path, sizeof path, "%s/hello.bin", scratch_folder());
    ck_assert(file_read(path, ADDRESS_SPACE, &program.bytes, &error));
    MachineConfig config = {.program = &program, .clock = {1992, 9, 1, 12, 0, 0}};
    Machine *machine = machine_create(&nc100_type, &config, &error);
    ck_assert_msg(machine != NULL, "%s", error.message);
    program_free(&program);
    return machine;
}

static void assert_card_entered(const Machine *machine) {
    static const uint8_t pages[] = {0x40, 0x41, 0x42, 0x80};
    const NcBoard *board = nc_board(machine);
    ck_assert_uint_eq(machine->cpu->pc, NC_CARD_ENTRY);
    ck_assert_mem_eq(board->mmu, pages, sizeof pages);
    ck_assert_mem_eq(nc_ram(machine) + 0xB000, pages, sizeof pages);
    ck_assert(board->z80.iff1 && board->z80.im == 1);
    ck_assert_uint_eq(board->interrupt_mask, 0x0F);
    ck_assert_uint_eq(board->display, 0xF0);
    ck_assert_uint_eq(machine->cpu->stack.depth, 1);
    ck_assert_uint_eq(caller_word(machine, machine->cpu->sp), NC_EXIT_ADDRESS);
    ck_assert(machine_peek(machine, 0x66) != 0x00 && machine_peek(machine, 0x66) != 0xF7);
}

START_TEST(the_example_greets_echoes_and_returns) {
    Machine *machine = start_example();
    assert_card_entered(machine);
    caller_type(machine, "Hi\\nyou{up}{stop}");
    for (int again = 0; again < 2; again++) {
        ck_assert_int_eq(caller_run(machine, 500), NOTICE_EXIT);
        ck_assert_uint_eq(machine->cpu->pc, NC_EXIT_ADDRESS);
    }
    caller_assert_screen(machine,
                         "Hello from the NC100!\nType something, or press Stop to leave.\nHi\nyou");
    ck_assert_uint_eq(machine_peek(machine, 0xA000), 6);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_reset_enters_the_card_again) {
    Machine *machine = start_example();
    caller_run(machine, 50);
    machine_apply(machine, (Event){.kind = EVENT_RESET});
    machine_run(machine, machine->cpu->clock + 1, false);
    assert_card_entered(machine);
    caller_assert_screen(machine, "");
    machine_destroy(machine);
}
END_TEST

START_TEST(with_no_card_it_shows_a_banner_and_idles) {
    Machine *machine = caller_start(NULL);
    caller_type(machine, "abc");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_NONE);
    caller_assert_screen(machine,
                         "NC100 with z80dbg's built-in firmware\nThere is no program card.");
    ck_assert(machine->core->wants_key);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_nmi_switches_off) {
    Machine *machine = caller_start("call kmwaitkbd");
    caller_run(machine, 5);
    caller_cpu(machine)->nmi = true;
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_POWER_OFF);
    machine_destroy(machine);
}
END_TEST

static const struct {
    const char *code, *message;
    uint16_t pc;
} faults[] = {
    {"call 0xb947", "0xb947 is not a documented", 0xB947},
};

START_TEST(a_call_that_cannot_be_served_faults) {
    Machine *machine = caller_start(faults[_i].code);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_FAULT);
    ck_assert_contains(machine->notice.text, faults[_i].message);
    ck_assert_uint_eq(machine->cpu->pc, faults[_i].pc);
    machine_destroy(machine);
}
END_TEST

// Each puts LD B,B and RET where the firmware has a trap, and calls it.
static const char *const takeovers[] = {
    "ld hl,0xc940|ld (txtoutput),hl|ld a,'x'|call txtoutput",
    "ld hl,0xc940|ld (0x66),hl|call 0x66",
    ("di|ld sp,0x7000|ld a,0x40|out (0x12),a|ld hl,0x4040|ld (txtoutput),hl|ld h,0xc9|"
     "ld (txtoutput+2),hl|call txtoutput|ld a,0x42|out (0x12),a|ld sp,0xbffe"),
};

START_TEST(code_that_replaces_the_firmware_is_left_alone) {
    Machine *machine = caller_complete_despite_misuse(takeovers[_i], "");
    caller_assert_screen(machine, "");
    machine_destroy(machine);
}
END_TEST

START_TEST(a_program_can_chain_to_the_interrupt_handler) {
    Machine *machine = caller_complete("ld hl,(0x39)|ld (old+1),hl|ld hl,mine|ld (0x39),hl|ld e,0|"
                                       "jp kmwaitkbd|mine: inc e|old: jp 0",
                                       "a");
    ck_assert_uint_eq(low_byte(caller_cpu(machine)->de), machine->cpu->clock / NC_TICK);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_breakpoint_on_a_waiting_call_fires_once) {
    Machine *machine = caller_start("call kmwaitkbd");
    bus_mark(&machine->bus, 0xB80F, 1, ACCESS_EXECUTE);
    caller_type(machine, "{wait 1}a");
    ck_assert(machine_run(machine, NC_HZ, false));
    ck_assert(!machine_run(machine, 2 * NC_HZ, true));
    ck_assert_int_eq(machine->notice.kind, NOTICE_EXIT);
    machine_destroy(machine);
}
END_TEST

START_TEST(any_values_in_the_system_variables_are_survived) {
    uint64_t seed = _i;
    Machine *machine = caller_start(
        "ld hl,0x5000|ld bc,0x100|ld (hl),9|call kmsetexpand|call testescape|call txtcuron|"
        "ld b,200|print: ld a,b|call txtoutput|djnz print|ld b,99|ld a,64|call editbuf");
    for (uint16_t at = NC_SYSTEM_START; at < 0xB400; at++)
        nc_set(machine, at, test_random(&seed));
    caller_type(machine, "{wait 3}a{symbol+b}\\n\\n");
    ck_assert_int_eq(caller_run(machine, 3000), NOTICE_EXIT);
    machine_destroy(machine);
}
END_TEST

static void list_symbol(void *context, const FirmwareSymbol *symbol) {
    for (const char *at = symbol->name; *at; at++)
        ck_assert_msg(isalnum((unsigned char)*at) || *at == '_', "%s", symbol->name);
    buffer_printf(context, "[%s %x:%04x %u %c]", symbol->name, address_bank(symbol->address),
                  address_offset(symbol->address), symbol->size, symbol->is_routine ? 'r' : 'v');
}

START_TEST(symbols_name_every_entry_and_variable) {
    Machine *machine = caller_start(NULL);
    Buffer list = {0};
    machine->type->firmware_symbols(machine, list_symbol, &list);
    const char *symbols = buffer_text(&list);
    ck_assert_contains(symbols, "[firmware_interrupt 40:0038 6 r]");
    ck_assert_contains(symbols, "[firmware_exit 42:ba80 2 r]");
    ck_assert_contains(symbols, "[d_row 42:b202 1 v]");
    ck_assert_contains(symbols, "[tickcount 42:b3bb 4 v]");

    FILE *include = fopen(EXAMPLE "/nc100.inc", "r");
    ck_assert_ptr_nonnull(include);
    char line[200], name[40], address[5];
    int entries = 0;
    while (fgets(line, sizeof line, include)) {
        if (sscanf(line, "%39[a-z0-9_]: equ 0x%4s", name, address) != 2 || address[0] != 'b')
            continue;
        snprintf(line, sizeof line, "[%s 42:%s 3 r]", name, address);
        ck_assert_contains(symbols, line);
        entries++;
    }
    ck_assert_int_eq(entries, 82);
    fclose(include);
    buffer_free(&list);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_users_rom_has_the_documented_symbols) {
    Notepad notepad;
    Buffer list = {0};
    notepad_start(&notepad, "", NULL);
    nc100_type.firmware_symbols(notepad.machine, list_symbol, &list);
    ck_assert_contains(buffer_text(&list), "[txtoutput 42:b833 3 r]");
    ck_assert_contains(buffer_text(&list), "[d_row 42:b202 1 v]");
    ck_assert_ptr_null(strstr(buffer_text(&list), "firmware_exit"));
    buffer_free(&list);
    notepad_free(&notepad);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_example_greets_echoes_and_returns);
    tcase_add_test(tests, a_reset_enters_the_card_again);
    tcase_add_test(tests, with_no_card_it_shows_a_banner_and_idles);
    tcase_add_test(tests, the_nmi_switches_off);
    tcase_add_loop_test(tests, a_call_that_cannot_be_served_faults, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, code_that_replaces_the_firmware_is_left_alone, 0,
                        COUNT_OF(takeovers));
    tcase_add_test(tests, a_program_can_chain_to_the_interrupt_handler);
    tcase_add_test(tests, a_breakpoint_on_a_waiting_call_fires_once);
    tcase_add_loop_test(tests, any_values_in_the_system_variables_are_survived, 0, 20);
    tcase_add_test(tests, symbols_name_every_entry_and_variable);
    tcase_add_test(tests, a_users_rom_has_the_documented_symbols);
}
