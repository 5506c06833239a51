#include <stdio.h>

#include "tests/support/mark2_caller.h"

enum { CARRY = 1, ZERO = 2, OTHER_FLAGS = 0xA4 };

typedef struct Case {
    uint16_t routine;
    uint8_t a;
    uint32_t op_a, op_b;
    uint32_t target;
    uint32_t result;
    unsigned flags;
} Case;

static const Case cases[] = {
    {0x8447, 0, 0x00FFFFFF, 1, 0x8699, 0x01000000, 0},
    {0x8447, 0, 0xFFFFFFFF, 1, 0x8699, 0, CARRY | ZERO},
    {0x843B, 0, 2, 3, 0x869D, 5, 0},
    {0x8441, 0, 2, 3, 0x86A1, 5, 0},
    {0x849A, 0, 2, 3, 0x8699, 0xFFFFFFFF, CARRY},
    {0x848E, 0, 7, 7, 0x869D, 0, ZERO},
    {0x8494, 0, 7, 3, 0x86A1, 4, 0},
    {0x841D, 0, 0x80000001, 0, 0x8699, 2, CARRY},
    {0x83FB, 0, 0x80000001, 0, 0x8699, 0xC0000000, CARRY},
    {0x8425, 12, 0x12345678, 0, 0x8699, 0x45678000, CARRY},
    {0x8425, 0, 5, 0, 0x8699, 5, 0},
    {0x8425, 40, 5, 0, 0x8699, 0, ZERO},
    {0x8403, 36, 0x87654328, 0, 0x8699, 0xF8765432, CARRY},
    {0x8403, 31, 0x3FFFFFFF, 0, 0x8699, 0, ZERO},
};

static Machine *call(const char *setup, uint16_t routine, uint32_t op_a, uint32_t op_b) {
    char code[200];
    snprintf(code, sizeof code, "ld bc,$1234|ld de,$5678|ld hl,$8699|%s|call %u", setup, routine);
    Machine *machine = mark2_caller_start(code, NULL);
    mark2_store(machine, 0x8699, 4, op_a);
    mark2_store(machine, 0x869D, 4, op_b);
    mark2_store(machine, 0x86A9, 1, OTHER_FLAGS | CARRY | ZERO);
    ck_assert_int_eq(mark2_caller_run(machine, 100), NOTICE_EXIT);
    ck_assert_uint_eq(mark2_cpu(machine)->de, 0x5678);
    return machine;
}

START_TEST(arithmetic_sets_its_target_and_flags) {
    const Case *test = &cases[_i];
    char setup[20];
    snprintf(setup, sizeof setup, "ld a,%u", test->a);
    Machine *machine = call(setup, test->routine, test->op_a, test->op_b);
    ck_assert_uint_eq(mark2_load(machine, test->target, 4), test->result);
    ck_assert_uint_eq(mark2_load(machine, 0x86A9, 1), OTHER_FLAGS | test->flags);
    ck_assert_uint_eq(mark2_cpu(machine)->bc, 0x1234);
    ck_assert_uint_eq(mark2_cpu(machine)->hl, 0x8699);
    machine_destroy(machine);
}

START_TEST(division_gives_quotient_and_remainder) {
    Machine *machine = call("scf", 0x84DE, 4000000007, _i ? 1000 : 0);
    ck_assert_uint_eq(mark2_load(machine, 0x86A1, 8), _i ? 4000000 : UINT32_MAX);
    ck_assert_uint_eq(mark2_load(machine, 0x8699, 4), _i ? 7 : UINT32_MAX);
    ck_assert_uint_eq(mark2_cpu(machine)->af & Z80_FLAG_C, !_i);
    machine_destroy(machine);
}

START_TEST(byte_routines_answer_in_registers) {
    Machine *machine = call("ld a,$97|call $83B7|ld b,10", 0x83C9, 0, 0);
    ck_assert_uint_eq(mark2_a(machine), 7);
    ck_assert_uint_eq(mark2_cpu(machine)->bc, make_pair(10, 9));
    machine_destroy(machine);
}

START_TEST(modulo_zero_is_a_misuse) {
    Machine *machine = mark2_caller_start("ld b,0|call $83C9", NULL);
    ck_assert_int_eq(mark2_caller_run(machine, 10), NOTICE_MISUSE);
    ck_assert_int_eq(mark2_caller_run(machine, 10), NOTICE_EXIT);
    machine_destroy(machine);
}

START_TEST(zero_tests_change_one_bit) {
    Machine *machine = call("ld a,$81|call $85ED|ld b,a|ld c,l|ld l,$99", 0x85E4, 0, 1);
    ck_assert_uint_eq(mark2_cpu(machine)->bc, 0x839D);
    ck_assert_uint_eq(mark2_a(machine), 0x81);
    ck_assert_uint_eq(mark2_cpu(machine)->hl, 0x86A1);
    machine_destroy(machine);
}

START_TEST(binary_becomes_bcd) {
    static const uint64_t expected[] = {0x255, 0x65535, 0x16777215, 0x4294967295};
    char setup[20];
    snprintf(setup, sizeof setup, "ld a,%d", _i + 1);
    Machine *machine = call(setup, 0x8605, UINT32_MAX, 0);
    ck_assert_uint_eq(mark2_load(machine, 0x86A1, 8), expected[_i]);
    machine_destroy(machine);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, arithmetic_sets_its_target_and_flags, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, division_gives_quotient_and_remainder, 0, 2);
    tcase_add_test(tests, byte_routines_answer_in_registers);
    tcase_add_test(tests, modulo_zero_is_a_misuse);
    tcase_add_test(tests, zero_tests_change_one_bit);
    tcase_add_loop_test(tests, binary_becomes_bcd, 0, 4);
}
