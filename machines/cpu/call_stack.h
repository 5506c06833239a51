// The calls and interrupts in progress, recorded as they happen.
//
// A frame does not end when SP passes it, because routines pop their return address to reach
// arguments. It ends at the next return, indirect jump or call that shows it to be over.
#pragma once

#include "base/util.h"

enum { CALL_STACK_CAPACITY = 512 };

typedef enum CallKind {
    CALL_PLAIN,
    CALL_RESTART,
    CALL_INTERRUPT,
    CALL_NMI,
    CALL_FIRMWARE, // Made by built-in firmware, with no instruction behind it.
} CallKind;

typedef struct Call {
    uint16_t slot; // Where the return address was pushed.
    uint16_t return_address;
    int16_t return_bank;
    uint16_t entry;         // The address called.
    uint16_t frame_pointer; // The caller's IX, which compilers keep their frames in.
    uint16_t kind;          // A CallKind.
} Call;

typedef struct CallStack {
    uint32_t depth;
    uint32_t forgotten; // Outer frames that no longer fitted.
    // Entry 0 holds the highest slot, so that a first call nests like any other.
    Call calls[CALL_STACK_CAPACITY + 1]; // Numbered from 1, outermost first.
} CallStack;

void call_stack_clear(CallStack *stack);
void call_stack_push(CallStack *stack, Call call);

// A return has popped `destination` from `slot`.
void call_stack_return(CallStack *stack, uint16_t slot, uint16_t destination);

// An indirect jump was made with the stack pointer at `sp`.
void call_stack_jump(CallStack *stack, uint16_t sp, uint16_t destination);

// True if `sp` is past the slot, but not so far that it must be on another stack.
bool call_stack_is_passed(uint16_t slot, uint16_t sp);
