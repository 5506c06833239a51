#include "debug/symbols/c_code.h"

#include <string.h>

#include "machines/cpu/z80_disassemble.h"

enum { CALLEE_NEW, CALLEE_UNKNOWN, CALLEE_KNOWN };
enum { MAX_CALL_DEPTH = 24, MAX_BRANCHES = 64, MAX_WALK = 4000 };

static const Pairs at_entry = {.of[PAIR_SP] = {HOLDS_STACK_OFFSET, 0}};

Instruction c_code_decode(const Builder *builder, uint16_t address) {
    uint8_t bytes[MAX_INSTRUCTION_LENGTH] = {0};
    Instruction instruction;
    builder_peek(builder, (Location){address, PAGE_NOT_GIVEN}, bytes, sizeof bytes);
    z80_disassemble(bytes, address, &instruction);
    return instruction;
}

// SDCC's shared prologue, which returns with the caller's IX pushed.
static bool sets_up_frame(const Builder *builder, uint16_t address) {
    static const char *const texts[] = {"pop hl", "push ix", "ld ix,0x0000", "add ix,sp",
                                        "jp (hl)"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Instruction instruction = c_code_decode(builder, address);
        if (strcmp(instruction.text, texts[i]) != 0)
            return false;
        address += instruction.length;
    }
    return true;
}

static void learn_callee(const Builder *builder, Callee *callees, uint16_t entry, int depth);

// NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
static void run_step(const Builder *builder, Callee *callees, Step *step, Pairs *pairs, int depth) {
    step->effect = c_effect_of(&step->instruction, pairs);
    if (step->instruction.flow != FLOW_CALL)
        return;
    uint16_t entry = step->instruction.operand;
    PairValue *sp = &pairs->of[PAIR_SP];
    step->is_call = !sets_up_frame(builder, entry);
    if (!step->is_call) {
        sp->value -= 2;
        pairs->of[PAIR_IX] = *sp;
        pairs->of[PAIR_HL].kind = HOLDS_UNKNOWN;
        step->effect = (Effect){{{C_REG_L, NO_CELL}, {C_REG_H, NO_CELL}}, .move_count = 2};
        return;
    }
    learn_callee(builder, callees, entry, depth + 1);
    memset(pairs->of, 0, PAIR_IX * sizeof(PairValue));
    sp->value = (int16_t)(sp->value + callees[entry].pops);
    if (callees[entry].state != CALLEE_KNOWN)
        *sp = (PairValue){0};
    if (callees[entry].state != CALLEE_KNOWN || callees[entry].pops)
        c_forget_pushed(pairs);
    step->effect = (Effect){.spoils_registers = true};
    for (unsigned reg = C_REG_A; reg <= C_REG_L; reg++)
        if (reg != C_REG_B && reg != C_REG_C && !(callees[entry].unused_registers >> reg & 1))
            step->effect.moves[step->effect.move_count++] = (Move){NO_CELL, (uint16_t)reg};
}

// Finds how many bytes of arguments a routine takes off the stack, from any one path to a return.
// NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
static void learn_callee(const Builder *builder, Callee *callees, uint16_t entry, int depth) {
    if (callees[entry].state != CALLEE_NEW || depth > MAX_CALL_DEPTH)
        return;
    callees[entry].state = CALLEE_UNKNOWN;
    struct Path {
        uint16_t address;
        Pairs pairs;
    } paths[MAX_BRANCHES] = {{entry, at_entry}};
    uint8_t seen[ADDRESS_SPACE / 8] = {0};
    for (size_t count = 1, walked = 0; count > 0 && walked < MAX_WALK; walked++) {
        struct Path path = paths[--count];
        if (seen[path.address / 8] >> path.address % 8 & 1)
            continue;
        seen[path.address / 8] |= (uint8_t)(1 << path.address % 8);
        Step step = {.instruction = c_code_decode(builder, path.address)};
        run_step(builder, callees, &step, &path.pairs, depth);
        Flow flow = step.instruction.flow;
        PairValue sp = path.pairs.of[PAIR_SP];
        int pops = flow == FLOW_RETURN ? sp.value : sp.value - 2;
        if ((flow == FLOW_RETURN || flow == FLOW_JUMP_INDIRECT) && sp.kind == HOLDS_STACK_OFFSET &&
            pops >= 0 && pops <= INT8_MAX) {
            callees[entry].state = CALLEE_KNOWN;
            callees[entry].pops = (int8_t)pops;
            return;
        }
        if (step.instruction.conditional ||
            (flow != FLOW_JUMP && flow != FLOW_JUMP_INDIRECT && flow != FLOW_RETURN))
            paths[count++] = (struct Path){path.address + step.instruction.length, path.pairs};
        if (flow == FLOW_JUMP && count < MAX_BRANCHES)
            paths[count++] = (struct Path){step.instruction.operand, path.pairs};
    }
}

static void link_step(const Code *code, size_t index) {
    Step *step = &code->steps[index];
    Flow flow = step->instruction.flow;
    step->falls_through =
        index + 1 < code->count &&
        (step->instruction.conditional ||
         (flow != FLOW_JUMP && flow != FLOW_JUMP_INDIRECT && flow != FLOW_RETURN));
    for (size_t i = 0; flow == FLOW_JUMP && i < code->count; i++) {
        if (code->steps[i].address == step->instruction.operand) {
            step->first_next = i;
            step->next_count = 1;
        }
    }
    // A switch jumps into the table of jumps that follows.
    for (size_t i = index + 1; flow == FLOW_JUMP_INDIRECT && i < code->count &&
                               code->steps[i].instruction.flow == FLOW_JUMP;
         i++) {
        step->first_next = index + 1;
        step->next_count++;
    }
}

Step *c_code_next(const Code *code, const Step *step, size_t index) {
    if (index < step->next_count)
        return &code->steps[step->first_next + index];
    return index == step->next_count && step->falls_through ? &code->steps[step - code->steps + 1]
                                                            : NULL;
}

static bool join_pairs(Step *step, const Pairs *pairs) {
    bool changed = !step->is_reached;
    if (changed)
        step->pairs = *pairs;
    step->is_reached = true;
    for (size_t pair = 0; pair < COUNT_OF(pairs->of); pair++) {
        PairValue *held = &step->pairs.of[pair];
        if (held->kind &&
            (held->kind != pairs->of[pair].kind || held->value != pairs->of[pair].value)) {
            *held = (PairValue){0};
            changed = true;
        }
    }
    return changed;
}

static bool update_liveness(const Code *code, Step *step, const CLocation *result) {
    bool after[CELL_COUNT + 1] = {0};
    bool before[CELL_COUNT + 1];
    const Step *next;
    for (size_t i = 0; (next = c_code_next(code, step, i)); i++)
        for (size_t cell = 0; cell < CELL_COUNT; cell++)
            after[cell] |= next->live[cell];
    Flow flow = step->instruction.flow;
    if (!step->next_count && (flow == FLOW_RETURN || flow == FLOW_JUMP_INDIRECT))
        for (size_t i = 0; i < result->register_count; i++)
            after[result->registers[i]] = true;
    memcpy(before, after, sizeof before);
    if (step->effect.spoils_registers)
        memset(before, 0, C_REGISTER_COUNT);
    after[NO_CELL] = true;
    for (size_t i = 0; i < step->effect.move_count; i++)
        before[step->effect.moves[i].to] = false;
    for (size_t i = 0; i < step->effect.move_count; i++)
        before[step->effect.moves[i].from] |= after[step->effect.moves[i].to];
    bool changed = memcmp(step->live, before, CELL_COUNT) != 0;
    memcpy(step->live, before, CELL_COUNT);
    return changed;
}

void c_code_analyse(Code *code, const Builder *builder, Callee *callees, const CLocation *result) {
    for (size_t i = 0; i < code->count; i++)
        link_step(code, i);
    for (bool changed = join_pairs(code->steps, &at_entry); changed;) {
        changed = false;
        code->is_traced = true;
        for (Step *step = code->steps; step < code->steps + code->count; step++) {
            code->is_traced &= step->is_reached;
            if (!step->is_reached)
                continue;
            Pairs pairs = step->pairs;
            run_step(builder, callees, step, &pairs, 0);
            Step *next;
            for (size_t i = 0; (next = c_code_next(code, step, i)); i++)
                changed |= join_pairs(next, &pairs);
        }
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = code->count; i-- > 0;)
            changed |= update_liveness(code, &code->steps[i], result);
    }
}
