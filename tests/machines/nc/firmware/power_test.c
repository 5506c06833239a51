#include <stdio.h>

#include "machines/nc/firmware/variables.h"
#include "tests/support/nc_caller.h"

enum { MINUTE = 6000, STARTS = 0xA000 };

#define COUNT_START "ld hl,0xA000|inc (hl)|"

static void press_power(Machine *machine) {
    ck_assert_str_eq(machine->type->controls[0].name, "power");
    machine_apply(machine, (Event){.kind = EVENT_CONTROL});
}

static void switch_off(Machine *machine) {
    press_power(machine);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_POWER_OFF);
    // Registers do not last without power.
    Z80 *z80 = caller_cpu(machine);
    z80->bc = z80->de = z80->hl = z80->ix = z80->iy = 0;
    z80->af2 = z80->bc2 = z80->de2 = z80->hl2 = 0;
}

static void switch_off_and_on(Machine *machine) {
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_NONE);
    switch_off(machine);
    press_power(machine);
}

static void assert_same_registers(const Z80 *now, const Z80 *before) {
    for (size_t i = 0; i < z80_type.register_count; i++) {
        const Register *reg = &z80_type.registers[i];
        if (reg->role == REGISTER_MAIN || reg->role == REGISTER_SHADOW)
            ck_assert_msg(cpu_get(&now->cpu, reg) == cpu_get(&before->cpu, reg), "%s", reg->name);
    }
    ck_assert_uint_eq(high_byte(now->ir), high_byte(before->ir));
    ck_assert_uint_eq(now->iff1, before->iff1);
    ck_assert_uint_eq(now->im, before->im);
    ck_assert_uint_eq(now->cpu.stack.depth, before->cpu.stack.depth);
}

START_TEST(the_program_goes_on_as_it_was) {
    Machine *machine = caller_start(
        "ld a,0x81|out (0x13),a|ld (0xB003),a|ld a,0xE6|out (0x30),a|ld a,0x4E|out (0xC1),a|"
        "ld a,0x15|out (0xC1),a|ld i,a|ld bc,1|ld de,2|ld hl,3|exx|scf|ex af,af'|ld bc,4|ld de,5|"
        "ld hl,6|ld ix,7|ld iy,8|ld a,9|call spin|spin: jr spin");
    machine_run(machine, machine->cpu->clock + NC_TICK / 2, false);
    const NcBoard before = *nc_board(machine);
    const NcBoard *board = nc_board(machine);
    switch_off(machine);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_GOTCONTEXT), 1);
    ck_assert_uint_eq(nc_get_word(machine, NC_VAR_SAVEAF), before.z80.af);
    press_power(machine);
    machine_run(machine, machine->cpu->clock + NC_TICK / 2, false);
    assert_same_registers(&board->z80, &before.z80);
    ck_assert_mem_eq(board->mmu, before.mmu, NC_SLOTS);
    ck_assert_uint_eq(board->display, before.display);
    ck_assert_uint_eq(board->control, before.control);
    ck_assert_uint_eq(board->interrupt_mask, before.interrupt_mask);
    ck_assert_uint_eq(board->serial.uart.command, before.serial.uart.command);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_JUSTSWITCHEDON), 1);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_waiting_call_goes_on_waiting) {
    Machine *machine = caller_start("ld a,'>'|call txtoutput|call kmwaitkbd|ld a,c|call txtoutput|"
                                    "call kmgetyellow");
    switch_off_and_on(machine);
    switch_off_and_on(machine);
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_EXIT);
    caller_assert_screen(machine, ">x");
    ck_assert(!caller_flag(machine, Z80_FLAG_C));
    machine_destroy(machine);
}
END_TEST

START_TEST(the_nc200_resumes_from_its_interrupt) {
    // This turns the backlight on, and jumps to kmwaitkbd.
    static const uint8_t code[] = {0x3E, NC_POWER_ON, 0xD3, NC_PORT_POWER, 0xC3, 0x0F, 0xB8};
    Program program = {.name = "wait", .has_origin = true, .origin = 0x4000, .load_at = true};
    MachineConfig config = {.program = &program, .clock = {1993, 1, 2, 3, 4, 5}};
    Error error;
    buffer_append(&program.bytes, code, sizeof code);
    Machine *machine = machine_create(&nc200_type, &config, &error);
    ck_assert_msg(machine != NULL, "%s", error.message);
    ck_assert_uint_eq(nc_board(machine)->interrupt_mask, 0x1C);
    switch_off_and_on(machine);
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_EXIT);
    ck_assert_uint_eq(caller_cpu(machine)->bc, 'x');
    ck_assert_uint_eq(nc_get(machine, NC_VAR_JUSTSWITCHEDON), 1);
    ck_assert(nc_board(machine)->backlight);
    ck_assert_str_eq((char *)nc_system_byte(machine, NC_VAR_D_DATEBUF), "2 January 1993");
    machine_destroy(machine);
    program_free(&program);
}
END_TEST

START_TEST(without_preserved_context_there_is_a_yellow_event) {
    Machine *machine =
        caller_start("xor a|ld (0xB137),a|call kmwaitkbd|ld d,b|ld e,c|call kmgetyellow");
    switch_off_and_on(machine);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_EXIT);
    ck_assert_uint_eq(caller_cpu(machine)->de, 0x02FC);
    ck_assert_uint_eq(caller_cpu(machine)->bc, 0x0386);
    ck_assert(caller_flag(machine, Z80_FLAG_C));
    machine_destroy(machine);
}
END_TEST

START_TEST(a_reset_calls_a_loaded_program_again) {
    Machine *machine = caller_start(COUNT_START "call kmwaitkbd");
    switch_off_and_on(machine);
    caller_run(machine, 5);
    ck_assert_uint_eq(machine_peek(machine, STARTS), 1);
    machine_apply(machine, (Event){.kind = EVENT_RESET});
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_EXIT);
    ck_assert_uint_eq(machine_peek(machine, STARTS), 2);
    machine_destroy(machine);
}
END_TEST

START_TEST(a_program_can_refuse_to_be_resumed) {
    Machine *machine = caller_start(COUNT_START "ld a,1|ld (0xB138),a|call kmwaitkbd");
    switch_off_and_on(machine);
    caller_run(machine, 5);
    ck_assert_uint_eq(machine_peek(machine, STARTS), 2);
    machine_destroy(machine);
}
END_TEST

START_TEST(the_rom_entries_save_and_resume) {
    static const unsigned entries[][2] = {{0xC0BD, 0x0077}, {0xC0C2, 0x007D}};
    char code[300];
    snprintf(code, sizeof code,
             "di|ld a,0x80|ld (0xB005),a|ld hl,back|push hl|ld a,0x55|push af|ld hl,0x1234|"
             "xor a|out (0x13),a|jp %u|back:",
             entries[_i][0]);
    Machine *machine = caller_start(code);
    const Z80 *z80 = caller_cpu(machine);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_POWER_OFF);
    press_power(machine);
    machine_run(machine, machine->cpu->clock + 1, false);
    ck_assert_uint_eq(z80->cpu.pc, entries[_i][1]);
    ck_assert_uint_eq(high_byte(z80->af), NC_CARD);
    ck_assert_mem_eq(nc_board(machine)->mmu, "\x40\x41\x42\x00", NC_SLOTS);
    ck_assert_int_eq(caller_run(machine, 5), NOTICE_EXIT);
    ck_assert_uint_eq(high_byte(z80->af), 0x55);
    ck_assert_uint_eq(z80->hl, 0x1234);
    ck_assert_uint_eq(nc_board(machine)->mmu[NC_SLOTS - 1], NC_CARD);
    machine_destroy(machine);
}
END_TEST

START_TEST(an_idle_machine_switches_itself_off) {
    Machine *machine = caller_start("ld a,2|ld (0xB132),a|call kmwaitkbd|call kmwaitkbd");
    ck_assert_int_eq(caller_run(machine, MINUTE), NOTICE_NONE);
    caller_type(machine, "x");
    ck_assert_int_eq(caller_run(machine, 2 * MINUTE - 50), NOTICE_NONE);
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_POWER_OFF);
    press_power(machine);
    caller_type(machine, "y");
    ck_assert_int_eq(caller_run(machine, 100), NOTICE_EXIT);
    ck_assert_uint_eq(caller_cpu(machine)->bc, 'y');
    machine_destroy(machine);
}
END_TEST

START_TEST(an_alarm_that_passed_while_off_rings_at_power_on) {
    Machine *machine = caller_start("ld hl,alarm|call padsetalarm|jp kmwaitkbd|alarm: db 1,12,1");
    caller_run(machine, 5);
    switch_off(machine);
    caller_run(machine, 3 * MINUTE);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), 0);
    press_power(machine);
    caller_run(machine, 5);
    ck_assert_uint_eq(nc_get(machine, NC_VAR_ALARMHAPPENED), 1);
    ck_assert_str_eq((char *)nc_system_byte(machine, NC_VAR_D_ASCIITIME), "12:03:00 pm");
    machine_destroy(machine);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_program_goes_on_as_it_was);
    tcase_add_test(tests, a_waiting_call_goes_on_waiting);
    tcase_add_test(tests, the_nc200_resumes_from_its_interrupt);
    tcase_add_test(tests, without_preserved_context_there_is_a_yellow_event);
    tcase_add_test(tests, a_reset_calls_a_loaded_program_again);
    tcase_add_test(tests, a_program_can_refuse_to_be_resumed);
    tcase_add_loop_test(tests, the_rom_entries_save_and_resume, 0, 2);
    tcase_add_test(tests, an_idle_machine_switches_itself_off);
    tcase_add_test(tests, an_alarm_that_passed_while_off_rings_at_power_on);
}
