#include "machines/cpu/call_stack.h"

#include <string.h>

// SP this far past a frame has unwound it. Any further, and it has moved to another stack.
enum { SAME_STACK_REACH = 128 };

void call_stack_clear(CallStack *stack) {
    *stack = (CallStack){.calls[0].slot = UINT16_MAX};
}

bool call_stack_is_passed(uint16_t slot, uint16_t sp) {
    return sp != slot && (uint16_t)(sp - slot) <= SAME_STACK_REACH;
}

// Drops the innermost frames that `sp` has passed on their own stack.
static bool drop_passed(CallStack *stack, uint16_t sp) {
    // An empty stack that starts at the top of memory has SP at 0.
    uint32_t top = sp ? sp : UINT16_MAX + 1U;
    uint32_t old_depth = stack->depth;
    for (uint32_t at = old_depth; at > 0 && stack->calls[at].slot < top; at--) {
        if (call_stack_is_passed(stack->calls[at].slot, sp))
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

void call_stack_return(CallStack *stack, uint16_t slot, uint16_t destination) {
    for (uint32_t at = stack->depth; at > 0; at--) {
        if (stack->calls[at].slot == slot) {
            stack->depth = at - 1;
            return;
        }
    }
    if (stack->depth == 0 && stack->forgotten > 0)
        stack->forgotten--;
    // Either PUSH and RET used as a jump, or a return from a routine that moved its address.
    call_stack_jump(stack, slot, destination);
}

void call_stack_jump(CallStack *stack, uint16_t sp, uint16_t destination) {
    if (stack->depth > 0 && stack->calls[stack->depth].return_address == destination)
        stack->depth--;
    else
        drop_passed(stack, sp);
}
