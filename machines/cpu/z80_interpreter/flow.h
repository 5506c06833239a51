// Jumps, calls and returns, which also keep the call stack.
#pragma once

#include "machines/cpu/z80_interpreter/alu.h"

INLINE void end_run_if_unwound(Core *c) {
    if (RARELY(run(c)->z80->cpu.stack.depth < c->bus->yield_depth))
        end_run(c);
}

INLINE void enter(Core *c, uint16_t entry, CallKind kind) {
    CallStack *stack = &run(c)->z80->cpu.stack;
    idle(c, 1);
    push(c, c->pc);
    Call call = {.slot = run(c)->sp,
                 .return_address = c->pc,
                 .return_bank = c->bus->bank[(uint16_t)c->pc >> BUS_PAGE_SHIFT],
                 .entry = entry,
                 .frame_pointer = run(c)->z80->ix,
                 .kind = kind};
    if (RARELY(!call_stack_nests(stack, run(c)->sp))) {
        call_stack_push(stack, call);
        end_run_if_unwound(c);
    } else {
        stack->calls[++stack->depth] = call;
    }
    jump(c, run(c)->memptr = entry);
}

INLINE void ret(Core *c) {
    CallStack *stack = &run(c)->z80->cpu.stack;
    uint16_t slot = run(c)->sp;
    jump(c, run(c)->memptr = pop(c));
    if (RARELY(!call_stack_top_is(stack, slot)))
        call_stack_return(stack, slot, c->pc);
    else
        stack->depth--;
    end_run_if_unwound(c);
}

INLINE void ret_if(Core *c, bool taken) {
    idle(c, 1);
    if (taken)
        ret(c);
}

INLINE void call_if(Core *c, bool taken) {
    uint16_t entry = run(c)->memptr = fetch_word(c);
    if (taken)
        enter(c, entry, CALL_PLAIN);
}

// Keeps a conditional jump a branch on the host. As a conditional move it would make every later
// fetch wait for the flags.
INLINE void stay_a_branch(void) {
    __asm__ volatile("");
}

INLINE void jp_if(Core *c, bool taken) {
    uint16_t destination = run(c)->memptr = fetch_word(c);
    if (taken) {
        stay_a_branch();
        jump(c, destination);
    }
}

INLINE void jr_if(Core *c, bool taken) {
    int8_t distance = (int8_t)fetch_byte(c);
    if (taken) {
        idle(c, 5);
        jump(c, run(c)->memptr = c->pc + distance);
    }
}

INLINE void djnz(Core *c) {
    idle(c, 1);
    run(c)->bc -= 0x100;
    jr_if(c, high_byte(run(c)->bc) != 0);
}

INLINE void jp_hl(Core *c, Mode mode) {
    jump(c, get_hl(c, mode));
    call_stack_jump(&run(c)->z80->cpu.stack, run(c)->sp, c->pc);
    end_run_if_unwound(c);
}

INLINE void halt(Core *c) {
    run(c)->z80->cpu.halted = true;
    end_run(c);
}

// Interrupts are looked at between runs, so an instruction that bears on them ends the run.
INLINE void end_run_as(Core *c, Z80Last last) {
    run(c)->z80->last = last;
    end_run(c);
}

INLINE void set_interrupts(Core *c, bool enabled) {
    run(c)->z80->iff1 = run(c)->z80->iff2 = enabled;
    if (enabled)
        end_run_as(c, Z80_LAST_EI);
}
