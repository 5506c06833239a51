#include "machines/cpu/call_stack.h"

#include <string.h>

// SP this far past a frame has unwound it. Any further, and it has moved to another stack.
enum { SAME_STACK_REACH = 128 };

void call_stack_clear(CallStack *stack) {
    *stack = (CallStack){.calls[0].slot = UINT16_MAX};
}

// Drops the innermost frames that `sp` has passed on their own stack.
static bool drop_passed(CallStack *stack, uint16_t sp) {
    // An empty stack that starts at the top of memory has SP at 0.
    uint32_t top = sp ? sp : 0x10000;
    uint32_t old_depth = stack->depth;
    for (uint32_t at = old_depth; at > 0 && stack->calls[at].slot < top; at--) {
        if (top - stack->calls[at].slot <= SAME_STACK_REACH)
            stack->depth = at - 1;
    }
    return stack->depth != old_depth;
}

// A call that reuses the innermost slot comes from a routine that has popped its return address.
// That routine may still be running (it is reading inline arguments) or may have jumped away for
// good. It is kept while it could be the first, which cannot pile up.
static void drop_abandoned(CallStack *stack, const Call *call) {
    bool unwound = drop_passed(stack, call->slot);
    uint32_t sharing = 0;
    bool same_site = false;
    for (uint32_t at = stack->depth; at > 0 && stack->calls[at].slot == call->slot; at--) {
        same_site |= stack->calls[at].return_address == call->return_address;
        sharing++;
    }
    if (unwound || same_site)
        stack->depth -= sharing;
    else if (sharing > 2)
        stack->depth--;
}

void call_stack_push(CallStack *stack, Call call) {
    // An interrupt can come while a routine has its return address popped, and proves nothing.
    if (call.kind != CALL_INTERRUPT && call.kind != CALL_NMI)
        drop_abandoned(stack, &call);
    if (stack->depth == CALL_STACK_CAPACITY) {
        const uint32_t half = CALL_STACK_CAPACITY / 2;
        memmove(stack->calls + 1, stack->calls + 1 + half, half * sizeof(Call));
        stack->depth -= half;
        stack->forgotten += half;
    }
    stack->calls[++stack->depth] = call;
}

void call_stack_return(CallStack *stack, uint16_t slot) {
    for (uint32_t at = stack->depth; at > 0; at--) {
        if (stack->calls[at].slot == slot) {
            stack->depth = at - 1;
            return;
        }
    }
    // Either PUSH and RET as a jump, which passes nothing, or a return that took its arguments off.
    drop_passed(stack, slot);
}

void call_stack_jump(CallStack *stack, uint16_t sp) {
    drop_passed(stack, sp);
}
