#include "debug/symbols/c_effect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 16, LONGEST_SCALAR = 8 };

typedef struct Operand {
    uint16_t cells[2]; // The low byte first.
    Pair pair;         // The pair that it is or is half of, or PAIR_COUNT.
    bool is_word;
    bool is_lost; // It is somewhere on the stack.
    PairValue value;
} Operand;

static const struct {
    const char *name;
    uint16_t low, high;
} pair_table[] = {{"bc", C_REG_C, C_REG_B},     {"de", C_REG_E, C_REG_D}, {"hl", C_REG_L, C_REG_H},
                  {"iy", C_REG_IYL, C_REG_IYH}, {"ix", NO_CELL, NO_CELL}, {"sp", NO_CELL, NO_CELL},
                  {"af", NO_CELL, C_REG_A}};

uint16_t c_stack_cell(int offset) {
    int cell = CELL_ENTRY_SP + offset;
    return cell >= CELL_FIRST_STACK && cell < CELL_COUNT ? (uint16_t)cell : NO_CELL;
}

static void move(Effect *effect, uint16_t to, uint16_t from) {
    if (to != NO_CELL || from != NO_CELL)
        effect->moves[effect->move_count++] = (Move){to, from};
}

static Operand memory_at(const Pairs *pairs, Pair pair, int offset) {
    PairValue base = pairs->of[pair];
    if (base.kind != HOLDS_STACK_OFFSET)
        return (Operand){{NO_CELL, NO_CELL}, PAIR_COUNT, .is_lost = pair >= PAIR_IX};
    offset += base.value;
    return (Operand){{c_stack_cell(offset), c_stack_cell(offset + 1)}, .pair = PAIR_COUNT};
}

static void use(Effect *effect, Operand operand) {
    move(effect, NO_CELL, operand.cells[0]);
    if (operand.is_word)
        move(effect, NO_CELL, operand.cells[1]);
}

static Operand parse_operand(const char *text, const Pairs *pairs, Effect *effect) {
    Operand operand = {{NO_CELL, NO_CELL}, .pair = PAIR_COUNT};
    if (text[0] == '0')
        operand.value = (PairValue){HOLDS_NUMBER, (int16_t)strtol(text, NULL, 0)};
    for (CRegister reg = 0; reg < C_REGISTER_COUNT; reg++)
        if (strcmp(text, c_register_name(reg)) == 0)
            operand.cells[0] = (uint16_t)reg;
    for (Pair pair = 0; pair <= PAIR_COUNT; pair++) {
        Operand whole = {{pair_table[pair].low, pair_table[pair].high}, pair, .is_word = true};
        if (pair < PAIR_COUNT)
            whole.value = pairs->of[pair];
        if (strcmp(text, pair_table[pair].name) == 0)
            return whole;
        if (pair < PAIR_COUNT && text[0] == '(' && !strncmp(text + 1, pair_table[pair].name, 2)) {
            use(effect, whole);
            return memory_at(pairs, pair, (int)strtol(text + 3, NULL, 0));
        }
        if (operand.cells[0] != NO_CELL &&
            (operand.cells[0] == whole.cells[0] || operand.cells[0] == whole.cells[1]))
            operand.pair = pair;
    }
    if (strncmp(text, "ix", 2) == 0)
        operand.pair = PAIR_IX;
    return operand;
}

void c_forget_pushed(Pairs *pairs) {
    memset(pairs->of + PAIR_COUNT, 0, PUSHED_WORDS * sizeof(PairValue));
}

static PairKind half_of(Operand reg) {
    return reg.cells[0] == pair_table[reg.pair].low ? HOLDS_LOW_HALF : HOLDS_HIGH_HALF;
}

static PairValue copy_half(const Pairs *pairs, Operand to, Operand from) {
    if (from.pair >= PAIR_IX || to.pair >= PAIR_IX || half_of(to) != half_of(from) ||
        pairs->of[from.pair].kind != HOLDS_STACK_OFFSET)
        return (PairValue){0};
    PairValue held = pairs->of[to.pair];
    int16_t value = pairs->of[from.pair].value;
    bool is_whole = held.kind >= HOLDS_LOW_HALF && held.kind != half_of(to) && held.value == value;
    return (PairValue){is_whole ? HOLDS_STACK_OFFSET : half_of(to), value};
}

static void copy(Effect *effect, Pairs *pairs, Operand to, Operand from) {
    for (int i = 0; i <= (to.is_word || from.is_word); i++)
        move(effect, to.cells[i], from.cells[i]);
    effect->spoils_stack |= to.is_lost;
    if (to.pair < PAIR_COUNT)
        pairs->of[to.pair] = to.is_word ? from.value : copy_half(pairs, to, from);
    if (to.pair == PAIR_SP)
        c_forget_pushed(pairs);
}

static void compute(Effect *effect, Pairs *pairs, Operand to, PairValue value) {
    copy(effect, pairs, to, (Operand){{NO_CELL, NO_CELL}, PAIR_COUNT, .value = value});
}

static PairValue sum(PairValue a, PairValue b) {
    if (MIN(a.kind, b.kind) != HOLDS_NUMBER || MAX(a.kind, b.kind) > HOLDS_STACK_OFFSET)
        return (PairValue){0};
    return (PairValue){MAX(a.kind, b.kind), (int16_t)(a.value + b.value)};
}

static PairValue plus(PairValue a, int distance) {
    return sum(a, (PairValue){HOLDS_NUMBER, (int16_t)distance});
}

static bool is_one_of(const char *word, const char *list) {
    char spaced[WORD_SIZE + 2];
    (void)snprintf(spaced, sizeof spaced, " %s ", word);
    return strstr(list, spaced) != NULL;
}

static void apply_block(Effect *effect, Pairs *pairs, const char *name) {
    PairValue count = name[3] == 'r' ? pairs->of[PAIR_BC] : (PairValue){HOLDS_NUMBER, 1};
    int step = name[2] == 'i' ? 1 : -1;
    bool is_scalar = count.kind == HOLDS_NUMBER && count.value > 0 && count.value <= LONGEST_SCALAR;
    for (int i = 0; is_scalar && i < count.value; i++)
        move(effect, memory_at(pairs, PAIR_DE, i * step).cells[0],
             memory_at(pairs, PAIR_HL, i * step).cells[0]);
    for (Pair pair = PAIR_BC; pair <= PAIR_HL; pair++) {
        PairValue after = is_scalar && pair != PAIR_BC ? plus(pairs->of[pair], count.value * step)
                                                       : (PairValue){0};
        compute(effect, pairs, parse_operand(pair_table[pair].name, pairs, effect), after);
    }
}

static void apply_arithmetic(Effect *effect, Pairs *pairs, const char *name, Operand first,
                             Operand second) {
    Operand a = parse_operand("a", pairs, effect);
    if (is_one_of(name, " add adc sbc ")) {
        if (name[0] != 's' || first.cells[0] != second.cells[0]) {
            use(effect, first);
            use(effect, second);
        }
        compute(effect, pairs, first,
                strcmp(name, "add") == 0 ? sum(first.value, second.value) : (PairValue){0});
    } else if (is_one_of(name, " inc dec rlc rrc rl rr sla sra sll srl ")) {
        use(effect, first);
        compute(effect, pairs, first, plus(first.value, name[0] == 'i' ? 1 : -1));
    } else if (is_one_of(name, " sub xor and or cp rlca rrca rla rra daa cpl neg ")) {
        bool on_itself = first.cells[0] == C_REG_A;
        if (!on_itself || !is_one_of(name, " sub xor ")) {
            use(effect, a);
            use(effect, first);
        }
        if (strcmp(name, "cp") != 0 && !(on_itself && is_one_of(name, " and or ")))
            compute(effect, pairs, a, (PairValue){0});
    } else if (is_one_of(name, " bit set res out ")) {
        use(effect, second);
        if (is_one_of(name, " set res "))
            compute(effect, pairs, second, (PairValue){0});
    } else if (!is_one_of(name, " jp jr call rst ret reti retn nop halt di ei im scf ccf ")) {
        effect->spoils_registers = true;
        effect->spoils_stack = is_one_of(name, " rld rrd ");
        memset(pairs->of, 0, PAIR_IX * sizeof(PairValue));
    }
}

Effect c_effect_of(const Instruction *instruction, Pairs *pairs) {
    Effect effect = {0};
    char name[WORD_SIZE] = "";
    char texts[2][WORD_SIZE] = {"", ""};
    (void)sscanf(instruction->text, "%15s %15[^,],%15s", name, texts[0], texts[1]);
    Operand first = parse_operand(texts[0], pairs, &effect);
    Operand second = parse_operand(texts[1], pairs, &effect);
    PairValue *sp = &pairs->of[PAIR_SP];
    PairValue *pushed = &pairs->of[PAIR_COUNT];
    if (is_one_of(name, " ld in ")) {
        copy(&effect, pairs, first, second);
    } else if (strcmp(name, "ex") == 0) {
        if (strcmp(texts[0], "(sp)") == 0) {
            first.value = *pushed;
            *pushed = second.value;
        }
        copy(&effect, pairs, first, second);
        copy(&effect, pairs, second, first);
    } else if (strcmp(name, "push") == 0) {
        *sp = plus(*sp, -2);
        memmove(pushed + 1, pushed, (PUSHED_WORDS - 1) * sizeof *pushed);
        *pushed = first.value;
        use(&effect, first);
        copy(&effect, pairs, memory_at(pairs, PAIR_SP, 0), first);
    } else if (strcmp(name, "pop") == 0) {
        Operand top = memory_at(pairs, PAIR_SP, 0);
        top.value = *pushed;
        // This is how arguments are thrown away, so it must not make them look needed.
        if (strcmp(texts[0], "af") == 0)
            top.cells[0] = top.cells[1] = NO_CELL;
        copy(&effect, pairs, first, top);
        memmove(pushed, pushed + 1, (PUSHED_WORDS - 1) * sizeof *pushed);
        pushed[PUSHED_WORDS - 1] = (PairValue){0};
        *sp = plus(*sp, 2);
    } else if (strcmp(name, "djnz") == 0) {
        apply_arithmetic(&effect, pairs, "dec", parse_operand("b", pairs, &effect), second);
    } else if (is_one_of(name, " ldi ldir ldd lddr ")) {
        apply_block(&effect, pairs, name);
    } else {
        apply_arithmetic(&effect, pairs, name, first, second);
    }
    // The frame's own slots are pushed to make room, and then stored to.
    for (size_t i = 0; i < effect.move_count && texts[0][0] == '(' && strcmp(name, "ex") != 0;
         i++) {
        int word = (effect.moves[i].to - CELL_ENTRY_SP - sp->value) / 2;
        if (effect.moves[i].to != NO_CELL && word >= 0 && word < PUSHED_WORDS)
            pushed[word] = (PairValue){0};
    }
    return effect;
}
