// An opcode is three fields, xxyyyzzz: the quarter of the opcode map, the row and the column. Each
// decodes to a pattern in which capitals stand for operands:
//
//   N  a byte          W  a word                   J  the destination of a relative jump
//   X  hl, ix or iy    M  (hl), (ix+d) or (iy+d)   H, L  the halves of X
//   R  the destination of a restart
#include "machines/cpu/z80_disassemble.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PREFIX_BITS = 0xCB, PREFIX_IX = 0xDD, PREFIX_EXTENDED = 0xED, PREFIX_IY = 0xFD };
enum { MEMORY = 6, RESTART_SPACING = 8 };

typedef struct Opcode {
    unsigned quarter, row, column;
    unsigned pair; // The row is also a register pair, and one bit that picks between two forms.
    bool second_form;
} Opcode;

typedef struct Decoder {
    const uint8_t *bytes;
    uint16_t address;
    const char *index; // "ix", "iy" or NULL.
    char pattern[24];
    Instruction *instruction;
} Decoder;

static const char *const registers[] = {"b", "c", "d", "e", "H", "L", "M", "a"};
static const char *const plain_registers[] = {"b", "c", "d", "e", "h", "l", "M", "a"};
static const char *const pairs[] = {"bc", "de", "X", "sp"};
static const char *const stack_pairs[] = {"bc", "de", "X", "af"};
static const char *const conditions[] = {"nz", "z", "nc", "c", "po", "pe", "p", "m"};
static const char *const arithmetic[] = {"add a,", "adc a,", "sub ", "sbc a,",
                                         "and ",   "xor ",   "or ",  "cp "};

static uint8_t fetch(Decoder *decoder) {
    return decoder->bytes[decoder->instruction->length++];
}

static Opcode split(uint8_t byte) {
    unsigned row = byte >> 3 & 7;
    return (Opcode){byte >> 6, row, byte & 7, row / 2, row % 2};
}

static void append(char *text, size_t size, const char *format, va_list arguments) {
    size_t used = strlen(text);
    vsnprintf(text + used, size - used, format, arguments);
}

PRINTF_LIKE(2) static void describe(Decoder *decoder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(decoder->pattern, sizeof decoder->pattern, format, arguments);
    va_end(arguments);
}

PRINTF_LIKE(2) static void print(Instruction *instruction, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(instruction->text, sizeof instruction->text, format, arguments);
    va_end(arguments);
}

static void set_flow(Decoder *decoder, Flow flow, bool conditional) {
    decoder->instruction->flow = flow;
    decoder->instruction->conditional = conditional;
}

static void describe_load(Decoder *decoder, const char *memory, const char *reg, bool from_memory) {
    describe(decoder, "ld %s,%s", from_memory ? reg : memory, from_memory ? memory : reg);
}

static void decode_relative_jumps(Decoder *decoder, unsigned row) {
    static const char *const first_rows[] = {"nop", "ex af,af'", "djnz J", "jr J"};
    if (row < 4)
        describe(decoder, "%s", first_rows[row]);
    else
        describe(decoder, "jr %s,J", conditions[row - 4]);
    if (row >= 2)
        set_flow(decoder, FLOW_JUMP, row != 3);
}

static void decode_first_quarter(Decoder *decoder, Opcode op) {
    static const char *const pointers[] = {"(bc)", "(de)", "(W)", "(W)"};
    static const char *const on_accumulator[] = {"rlca", "rrca", "rla", "rra",
                                                 "daa",  "cpl",  "scf", "ccf"};
    switch (op.column) {
    case 0:
        decode_relative_jumps(decoder, op.row);
        break;
    case 1:
        describe(decoder, op.second_form ? "add X,%s" : "ld %s,W", pairs[op.pair]);
        break;
    case 2:
        describe_load(decoder, pointers[op.pair], op.pair == 2 ? "X" : "a", op.second_form);
        break;
    case 3:
        describe(decoder, op.second_form ? "dec %s" : "inc %s", pairs[op.pair]);
        break;
    case 4:
        describe(decoder, "inc %s", registers[op.row]);
        break;
    case 5:
        describe(decoder, "dec %s", registers[op.row]);
        break;
    case 6:
        describe(decoder, "ld %s,N", registers[op.row]);
        break;
    default:
        describe(decoder, "%s", on_accumulator[op.row]);
    }
}

static void decode_register_load(Decoder *decoder, Opcode op) {
    if (op.row == MEMORY && op.column == MEMORY) {
        describe(decoder, "halt");
        set_flow(decoder, FLOW_HALT, false);
        return;
    }
    // Beside (ix+d), h and l keep their own meaning.
    const char *const *names =
        op.row == MEMORY || op.column == MEMORY ? plain_registers : registers;
    describe(decoder, "ld %s,%s", names[op.row], names[op.column]);
}

static void decode_last_quarter(Decoder *decoder, Opcode op) {
    static const char *const beside_pop[] = {"ret", "exx", "jp (X)", "ld sp,X"};
    static const Flow flow_beside_pop[] = {FLOW_RETURN, FLOW_NEXT, FLOW_JUMP_INDIRECT, FLOW_NEXT};
    static const char *const assorted[] = {"jp W",      "",         "out (N),a", "in a,(N)",
                                           "ex (sp),X", "ex de,hl", "di",        "ei"};
    switch (op.column) {
    case 0:
        describe(decoder, "ret %s", conditions[op.row]);
        set_flow(decoder, FLOW_RETURN, true);
        break;
    case 1:
        if (op.second_form) {
            describe(decoder, "%s", beside_pop[op.pair]);
            set_flow(decoder, flow_beside_pop[op.pair], false);
        } else {
            describe(decoder, "pop %s", stack_pairs[op.pair]);
        }
        break;
    case 2:
        describe(decoder, "jp %s,W", conditions[op.row]);
        set_flow(decoder, FLOW_JUMP, true);
        break;
    case 3:
        describe(decoder, "%s", assorted[op.row]);
        set_flow(decoder, op.row == 0 ? FLOW_JUMP : FLOW_NEXT, false);
        break;
    case 4:
        describe(decoder, "call %s,W", conditions[op.row]);
        set_flow(decoder, FLOW_CALL, true);
        break;
    case 5:
        if (!op.second_form) {
            describe(decoder, "push %s", stack_pairs[op.pair]);
        } else if (op.pair == 0) { // The other three are prefixes.
            describe(decoder, "call W");
            set_flow(decoder, FLOW_CALL, false);
        }
        break;
    case 6:
        describe(decoder, "%sN", arithmetic[op.row]);
        break;
    default:
        describe(decoder, "rst R");
        decoder->instruction->operand = op.row * RESTART_SPACING;
        set_flow(decoder, FLOW_CALL, false);
    }
}

static void decode_main(Decoder *decoder, Opcode op) {
    if (op.quarter == 0)
        decode_first_quarter(decoder, op);
    else if (op.quarter == 1)
        decode_register_load(decoder, op);
    else if (op.quarter == 2)
        describe(decoder, "%s%s", arithmetic[op.row], registers[op.column]);
    else
        decode_last_quarter(decoder, op);
}

static void decode_bits(Decoder *decoder, Opcode op) {
    static const char *const shifts[] = {"rlc", "rrc", "rl", "rr", "sla", "sra", "sll", "srl"};
    static const char *const on_one_bit[] = {"bit", "res", "set"};
    const char *target = plain_registers[decoder->index ? MEMORY : op.column];
    if (op.quarter == 0)
        describe(decoder, "%s %s", shifts[op.row], target);
    else
        describe(decoder, "%s %u,%s", on_one_bit[op.quarter - 1], op.row, target);
    // An indexed form also copies its result, if it has one, to the register in the opcode.
    if (decoder->index && op.column != MEMORY && op.quarter != 1)
        describe(decoder, ",%s", plain_registers[op.column]);
}

static void decode_extended_second_quarter(Decoder *decoder, Opcode op) {
    static const char *const assorted[] = {"ld i,a", "ld r,a", "ld a,i", "ld a,r",
                                           "rrd",    "rld",    "",       ""};
    static const int interrupt_modes[] = {0, 0, 1, 2};
    switch (op.column) {
    case 0:
        if (op.row == MEMORY)
            describe(decoder, "in (c)");
        else
            describe(decoder, "in %s,(c)", registers[op.row]);
        break;
    case 1:
        describe(decoder, "out (c),%s", op.row == MEMORY ? "0" : registers[op.row]);
        break;
    case 2:
        describe(decoder, op.second_form ? "adc hl,%s" : "sbc hl,%s", pairs[op.pair]);
        break;
    case 3:
        describe_load(decoder, "(W)", pairs[op.pair], op.second_form);
        break;
    case 4:
        describe(decoder, "neg");
        break;
    case 5:
        describe(decoder, op.row == 1 ? "reti" : "retn");
        set_flow(decoder, FLOW_RETURN, false);
        break;
    case 6:
        describe(decoder, "im %d", interrupt_modes[op.row % 4]);
        break;
    default:
        describe(decoder, "%s", assorted[op.row]);
    }
}

// Leaves the pattern empty for an opcode that does nothing.
static void decode_extended(Decoder *decoder, Opcode op) {
    static const char *const blocks[4][4] = {{"ldi", "cpi", "ini", "outi"},
                                             {"ldd", "cpd", "ind", "outd"},
                                             {"ldir", "cpir", "inir", "otir"},
                                             {"lddr", "cpdr", "indr", "otdr"}};
    if (op.quarter == 1) {
        decode_extended_second_quarter(decoder, op);
    } else if (op.quarter == 2 && op.row >= 4 && op.column < 4) {
        describe(decoder, "%s", blocks[op.row - 4][op.column]);
        set_flow(decoder, op.row >= 6 ? FLOW_REPEAT : FLOW_NEXT, false);
    }
}

static void print_operand(Instruction *instruction, uint16_t value, int digits) {
    instruction->has_operand = true;
    instruction->operand = value;
    instruction->operand_start = strlen(instruction->text);
    print(instruction, "0x%0*x", digits, value);
    instruction->operand_length = strlen(instruction->text) - instruction->operand_start;
}

static void print_symbol(Decoder *decoder, char symbol) {
    Instruction *instruction = decoder->instruction;
    const char *index = decoder->index;
    switch (symbol) {
    case 'N':
        print(instruction, "0x%02x", fetch(decoder));
        break;
    case 'W': {
        uint8_t low = fetch(decoder);
        print_operand(instruction, low | fetch(decoder) << 8, 4);
        break;
    }
    case 'J': {
        int8_t distance = (int8_t)fetch(decoder);
        print_operand(instruction, decoder->address + instruction->length + distance, 4);
        break;
    }
    case 'R':
        print_operand(instruction, instruction->operand, 2);
        break;
    case 'X':
        print(instruction, "%s", index ? index : "hl");
        break;
    case 'H':
    case 'L':
        print(instruction, "%s%c", index ? index : "", symbol == 'H' ? 'h' : 'l');
        break;
    case 'M':
        if (index) {
            int8_t offset = (int8_t)fetch(decoder);
            print(instruction, "(%s%c0x%02x)", index, offset < 0 ? '-' : '+', abs(offset));
        } else {
            print(instruction, "(hl)");
        }
        break;
    default:
        print(instruction, "%c", symbol);
    }
}

// The only instructions with an address in brackets are loads and stores of A or of a pair.
static uint8_t count_bytes_moved(const Instruction *instruction) {
    const char *text = instruction->text;
    if (!instruction->has_operand || text[instruction->operand_start - 1] != '(')
        return 0;
    return strstr(text, " a,") || strstr(text, ",a") ? 1 : 2;
}

static void print_as_data(const uint8_t *bytes, uint8_t length, Instruction *instruction) {
    *instruction = (Instruction){.length = length};
    for (int i = 0; i < length; i++)
        print(instruction, i ? ",0x%02x" : "db 0x%02x", bytes[i]);
}

void z80_disassemble(const uint8_t bytes[MAX_INSTRUCTION_LENGTH], uint16_t address,
                     Instruction *instruction) {
    Decoder decoder = {.bytes = bytes, .address = address, .instruction = instruction};
    *instruction = (Instruction){0};
    uint8_t first = fetch(&decoder);
    if (first == PREFIX_IX || first == PREFIX_IY) {
        decoder.index = first == PREFIX_IX ? "ix" : "iy";
        first = fetch(&decoder);
    }

    // With an index register, a bit instruction has its opcode last, after the offset.
    bool opcode_last = decoder.index && first == PREFIX_BITS;
    if (first == PREFIX_BITS)
        decode_bits(&decoder, split(opcode_last ? bytes[3] : fetch(&decoder)));
    else if (first != PREFIX_EXTENDED)
        decode_main(&decoder, split(first));
    else if (!decoder.index)
        decode_extended(&decoder, split(fetch(&decoder)));

    if (decoder.index && !strpbrk(decoder.pattern, "XMHL"))
        print_as_data(bytes, 1, instruction);
    else if (!decoder.pattern[0])
        print_as_data(bytes, 2, instruction);
    else
        for (const char *symbol = decoder.pattern; *symbol; symbol++)
            print_symbol(&decoder, *symbol);
    instruction->length += opcode_last;
    instruction->bytes_moved = count_bytes_moved(instruction);
}
