// Text and lengths are checked against binutils, and flow against what libz80ex does.
#include "machines/cpu/z80_disassemble.h"

#include <stdio.h>
#include <stdlib.h>
#include <z80ex/z80ex.h>

#include "tests/support/test.h"

enum { OPCODES = 7 * 256, SLOT = 8, ORIGIN = 0x4000 };

// Gives each opcode of each prefix in turn, with the operand bytes 0x85 and 0x12.
static void encode(int number, uint8_t bytes[MAX_INSTRUCTION_LENGTH]) {
    uint8_t op = number % 256;
    const uint8_t forms[][MAX_INSTRUCTION_LENGTH] = {{op, 0x85, 0x12, 0x00}, {0xCB, op, 0x85, 0x12},
                                                     {0xED, op, 0x85, 0x12}, {0xDD, op, 0x85, 0x12},
                                                     {0xFD, op, 0x12, 0x85}, {0xDD, 0xCB, 0x85, op},
                                                     {0xFD, 0xCB, 0x12, op}};
    memcpy(bytes, forms[number / 256], MAX_INSTRUCTION_LENGTH);
}

static Instruction decode(int number, uint8_t bytes[MAX_INSTRUCTION_LENGTH]) {
    Instruction instruction;
    encode(number, bytes);
    z80_disassemble(bytes, ORIGIN, &instruction);
    return instruction;
}

// Rewrites numbers in decimal and drops spaces, so that the two styles can be compared.
static void normalise(const char *text, char out[64]) {
    for (char *end; *text; text = end) {
        end = (char *)text + 1;
        if (*text >= '0' && *text <= '9')
            out += snprintf(out, 8, "%ld", strtol(text, &end, 0));
        else if (*text != ' ' && *text != '\n')
            *out++ = *text;
    }
    *out = '\0';
}

static void compare_with_binutils(const uint8_t *bytes, unsigned address, const char *listed) {
    static const char *const spellings[][2] = {{"defb", "db"}, {"sli", "sll"}, {"inf,", "in"}};
    Instruction instruction;
    char ours[64], theirs[64];
    z80_disassemble(bytes, address, &instruction);
    // Binutils does not know the second encodings of these, which the next test covers.
    if (strncmp(listed, "defb 0xed", 9) == 0 && bytes[1] >> 6 == 1 && (bytes[1] & 7) >= 4 &&
        (bytes[1] & 7) <= 6)
        return;
    normalise(instruction.text, ours);
    normalise(listed, theirs);
    const char *our_rest = ours, *their_rest = theirs;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (strncmp(theirs, spellings[i][0], strlen(spellings[i][0])) == 0) {
            ck_assert_int_eq(strncmp(ours, spellings[i][1], strlen(spellings[i][1])), 0);
            their_rest += strlen(spellings[i][0]);
            our_rest += strlen(spellings[i][1]);
        }
    }
    ck_assert_msg(strcmp(our_rest, their_rest) == 0, "%s is not %s", instruction.text, listed);
}

START_TEST(every_opcode_reads_as_in_binutils) {
    uint8_t image[OPCODES][SLOT] = {0};
    for (int number = 0; number < OPCODES; number++)
        encode(number, image[number]);
    scratch_file("all.bin", image, sizeof image);
    const char *path = scratch_text("all.txt", "");
    scratch_run("z80-unknown-coff-objdump -Dz -b binary -m z80-full all.bin > all.txt");

    FILE *listing = fopen(path, "r");
    ck_assert_ptr_nonnull(listing);
    int compared = 0;
    for (char line[128]; fgets(line, sizeof line, listing);) {
        char *end;
        unsigned long address = strtoul(line, &end, 16);
        if (strncmp(end, ":\t", 2) != 0 || address % SLOT != 0 || address >= sizeof image)
            continue;
        const char *text = strrchr(line, '\t') + 1;
        uint8_t bytes[MAX_INSTRUCTION_LENGTH] = {0};
        encode((int)(address / SLOT), bytes);
        Instruction instruction;
        z80_disassemble(bytes, address, &instruction);
        int length = 0;
        for (const char *byte = end + 2; *byte != ' ' && *byte != '\t'; byte += 3)
            length++;
        ck_assert_msg(instruction.length == length, "%d bytes for %s", instruction.length, line);
        compare_with_binutils(bytes, address, text);
        compared++;
    }
    fclose(listing);
    ck_assert_int_eq(compared, OPCODES);
}
END_TEST

START_TEST(spells_unusual_forms) {
    static const struct {
        uint8_t bytes[MAX_INSTRUCTION_LENGTH];
        const char *text;
    } cases[] = {{{0xED, 0x4C}, "neg"},
                 {{0xED, 0x7D}, "retn"},
                 {{0xED, 0x4E}, "im 0"},
                 {{0xED, 0x76}, "im 1"},
                 {{0xED, 0x7E}, "im 2"},
                 {{0xED, 0x70}, "in (c)"},
                 {{0xED, 0x77}, "db 0xed,0x77"},
                 {{0xDD, 0xEB}, "db 0xdd"},
                 {{0xFD, 0x66, 0x80}, "ld h,(iy-0x80)"},
                 {{0xDD, 0xCB, 0x7F, 0x34}, "sll (ix+0x7f),h"},
                 {{0x18, 0xFC}, "jr 0xfffe"},
                 {{0xFF}, "rst 0x38"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Instruction instruction;
        z80_disassemble(cases[i].bytes, 0, &instruction);
        ck_assert_str_eq(instruction.text, cases[i].text);
    }
}
END_TEST

START_TEST(the_operand_is_marked_in_the_text) {
    for (int number = 0; number < OPCODES; number++) {
        uint8_t bytes[MAX_INSTRUCTION_LENGTH];
        Instruction instruction = decode(number, bytes);
        bool has_word = strstr(instruction.text, "0x1285") || strstr(instruction.text, "0x8512");
        ck_assert_int_eq(instruction.has_operand, has_word || instruction.flow == FLOW_JUMP ||
                                                      instruction.flow == FLOW_CALL);
        if (!instruction.has_operand)
            continue;
        char *start = instruction.text + instruction.operand_start, *end;
        ck_assert_mem_eq(start, "0x", 2);
        ck_assert_uint_eq(strtoul(start, &end, 16), instruction.operand);
        ck_assert_int_eq(end - start, instruction.operand_length);
    }
}
END_TEST

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *bytes) {
    (void)cpu, (void)m1;
    return address >= ORIGIN && address < ORIGIN + MAX_INSTRUCTION_LENGTH
               ? ((uint8_t *)bytes)[address - ORIGIN]
               : 0x77;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context) {
    (void)cpu, (void)port, (void)context;
    return 0;
}

static void ignore_write(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *context) {
    (void)cpu, (void)address, (void)value, (void)context;
}

// Runs the instruction and names what it did.
static Flow observe(uint8_t *bytes, const Instruction *instruction, uint8_t flags, uint16_t bc) {
    enum { STACK = 0x9000, POINTER = 0x6000, STACKED = 0x7777 };
    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, bytes, ignore_write, NULL, read_port, NULL,
                                      ignore_write, NULL, NULL, NULL);
    const uint16_t values[][2] = {{regPC, ORIGIN},  {regSP, STACK},   {regAF, flags},  {regBC, bc},
                                  {regHL, POINTER}, {regIX, POINTER}, {regIY, POINTER}};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        z80ex_set_reg(cpu, values[i][0], values[i][1]);
    do
        z80ex_step(cpu);
    while (z80ex_last_op_type(cpu) != 0);
    uint16_t pc = z80ex_get_reg(cpu, regPC), sp = z80ex_get_reg(cpu, regSP);
    bool halted = z80ex_doing_halt(cpu);
    z80ex_destroy(cpu);

    if (pc == ORIGIN)
        return halted ? FLOW_HALT : FLOW_REPEAT;
    if (pc == STACKED)
        return FLOW_RETURN;
    if (pc == POINTER)
        return FLOW_JUMP_INDIRECT;
    if (pc == ORIGIN + instruction->length)
        return FLOW_NEXT;
    ck_assert_uint_eq(pc, instruction->operand);
    return sp == STACK ? FLOW_JUMP : FLOW_CALL;
}

START_TEST(flow_is_what_the_instruction_does) {
    for (int number = 0; number < OPCODES; number++) {
        uint8_t bytes[MAX_INSTRUCTION_LENGTH];
        Instruction instruction = decode(number, bytes);
        if (instruction.length == 1 && strncmp(instruction.text, "db", 2) == 0)
            continue;
        Flow clear = observe(bytes, &instruction, 0x00, 0x0202);
        Flow set = observe(bytes, &instruction, 0xFF, bytes[0] == 0x10 ? 0x0100 : 0x0202);
        ck_assert_msg(instruction.flow == (clear == FLOW_NEXT ? set : clear), "%s",
                      instruction.text);
        ck_assert_msg(instruction.conditional == (clear != set), "%s", instruction.text);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_opcode_reads_as_in_binutils);
    tcase_add_test(tests, spells_unusual_forms);
    tcase_add_test(tests, the_operand_is_marked_in_the_text);
    tcase_add_test(tests, flow_is_what_the_instruction_does);
}
