// Jumps, calls and returns, which also keep the call stack.
#pragma once

#include "machines/cpu/z80_interpreter/alu.h"

INLINE void leave_stack_work(Core *c, StackWork work) {
    run(c)->stack_work = work;
    end_run(c);
}

INLINE void enter(Core *c, uint16_t entry, CallKind kind) {
    uint16_t slot = run(c)->sp - 2;
    uint16_t return_address = c->pc;
    Call *call = run(c)->top;
    if (RARELY(slot >= call->slot || call == run(c)->ceiling)) {
        leave_stack_work(c, STACK_WORK_CALL);
        call = &run(c)->call;
    } else {
        run(c)->top = ++call;
    }
    call->slot = slot;
    call->return_address = return_address;
    call->return_bank = c->bus->bank[return_address >> BUS_PAGE_SHIFT];
    call->entry = run(c)->memptr = entry;
    call->frame_pointer = run(c)->ix;
    call->kind = kind;
    idle(c, 1);
    push(c, return_address);
    jump(c, entry);
}

INLINE void ret(Core *c) {
    Call *top = run(c)->top;
    if (RARELY(top->slot != run(c)->sp || top <= run(c)->floor))
        leave_stack_work(c, STACK_WORK_RETURN);
    else
        run(c)->top = top - 1;
    jump(c, run(c)->memptr = pop(c));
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
    const Call *top = run(c)->top;
    jump(c, get_hl(c, mode));
    // Unless it goes to the return address, or SP has passed that, it is only a jump.
    if (c->pc == top->return_address || (uint16_t)(run(c)->sp - 1) >= top->slot)
        leave_stack_work(c, STACK_WORK_JUMP);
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
