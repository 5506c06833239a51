// What neither the single-step cases nor libz80ex can check.
#include "tests/support/flat_z80.h"
#include "tests/support/test.h"

static FlatZ80 flat;

static Z80 *start(const char *code, size_t size) {
    flat_z80_init(&flat);
    memcpy(flat.ram, code, size);
    flat.z80.cpu.sp = 0x8000;
    return &flat.z80;
}

START_TEST(an_interrupt_waits_for_the_instruction_after_the_last_ei) {
    Z80 *z80 = start("\xFB\xFB\x04\x04", 4);
    z80->im = 1;
    z80->irq = true;
    while (z80->cpu.pc != 0x38)
        z80_run(&z80->cpu, &flat.bus, z80->cpu.clock + 1000, false);
    ck_assert_uint_eq(high_byte(z80->bc), 1);
    ck_assert_uint_eq(z80->cpu.clock, 4 + 4 + 4 + 13);
}
END_TEST

START_TEST(an_nmi_does_not_wait_for_ei_and_retn_restores_interrupts) {
    Z80 *z80 = start("\xFB", 1);
    flat.ram[0x66] = 0xED;
    flat.ram[0x67] = 0x45;
    flat_z80_step(&flat);
    z80->nmi = true;
    ck_assert_uint_eq(flat_z80_step(&flat), 11);
    ck_assert(z80->cpu.pc == 0x66 && !z80->iff1 && z80->iff2);
    flat_z80_step(&flat);
    ck_assert(z80->cpu.pc == 1 && z80->iff1);
}
END_TEST

START_TEST(mode_0_runs_the_opcode_on_the_bus) {
    Z80 *z80 = start("", 0);
    z80->iff1 = z80->irq = true;
    z80->irq_vector = 0x04;
    ck_assert_uint_eq(flat_z80_step(&flat), 6);
    ck_assert(z80->bc == 0x100 && z80->cpu.pc == 0 && !z80->iff1);
}
END_TEST

START_TEST(memory_full_of_prefixes_still_stops_at_the_limit) {
    Z80 *z80 = start("", 0);
    memset(flat.ram, 0xDD, sizeof flat.ram);
    flat_z80_step(&flat);
    z80->nmi = true;
    ck_assert_uint_eq(flat_z80_step(&flat), 4);
    ck_assert(z80->cpu.pc == 2 && z80->nmi);
}
END_TEST

static void run_to(FlatZ80 *machine, uint64_t limit) {
    while (machine->z80.cpu.clock < limit)
        z80_run(&machine->z80.cpu, &machine->bus, limit, false);
}

START_TEST(a_run_does_not_depend_on_how_it_is_sliced) {
    static FlatZ80 sliced;
    uint64_t seed = (uint64_t)_i;
    flat_z80_init(&flat);
    flat_z80_init(&sliced);
    for (size_t i = 0; i < ADDRESS_SPACE; i++) {
        uint8_t byte = test_random(&seed);
        flat.ram[i] = sliced.ram[i] = byte == 0x76 ? 0xED : byte;
    }
    const uint64_t end = 100000;
    run_to(&flat, end);
    while (sliced.z80.cpu.clock < end) {
        uint64_t limit = sliced.z80.cpu.clock + 1 + test_random(&seed) % 30;
        run_to(&sliced, MIN(limit, end));
    }
    ck_assert_mem_eq(&flat.z80, &sliced.z80, sizeof flat.z80);
    ck_assert_mem_eq(flat.ram, sliced.ram, sizeof flat.ram);
}
END_TEST

// Near itself, its source or the edge of a page, a block move has most ways to go wrong.
START_TEST(a_long_block_move_is_the_same_as_its_rounds_one_by_one) {
    static FlatZ80 stepped;
    uint64_t seed = (uint64_t)_i;
    uint16_t pc = 0x2000 + test_random(&seed) % 64 - 32;
    flat_z80_init(&flat);
    for (size_t i = 0; i < ADDRESS_SPACE; i++)
        flat.ram[i] = test_random(&seed) % 0x40;
    flat.ram[pc] = 0xED;
    flat.ram[pc + 1] = _i % 2 ? 0xB8 : 0xB0;
    flat.z80.cpu.pc = pc;
    flat.z80.bc = test_random(&seed) % 1000;
    flat.z80.de = (_i % 4 < 2 ? pc : 0) + test_random(&seed) % 600 - 300;
    flat.z80.hl = flat.z80.de + test_random(&seed) % (_i % 3 ? 16 : 2000) - 8;
    flat_z80_init(&stepped);
    stepped.z80 = flat.z80;
    memcpy(stepped.ram, flat.ram, sizeof flat.ram);

    uint64_t end = 1 + test_random(&seed) % 30000;
    run_to(&flat, end);
    while (stepped.z80.cpu.clock < end)
        flat_z80_step(&stepped);
    ck_assert_mem_eq(&flat.z80, &stepped.z80, sizeof flat.z80);
    ck_assert_mem_eq(flat.ram, stepped.ram, sizeof flat.ram);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_long_block_move_is_the_same_as_its_rounds_one_by_one, 0, 200);
    tcase_add_test(tests, an_interrupt_waits_for_the_instruction_after_the_last_ei);
    tcase_add_test(tests, an_nmi_does_not_wait_for_ei_and_retn_restores_interrupts);
    tcase_add_test(tests, mode_0_runs_the_opcode_on_the_bus);
    tcase_add_test(tests, memory_full_of_prefixes_still_stops_at_the_limit);
    tcase_add_loop_test(tests, a_run_does_not_depend_on_how_it_is_sliced, 0, 40);
}
