// The expression language of conditions, monitor commands and watches: C's operators on 64-bit
// integers, with registers, flags, symbols and memory. docs/monitor.md defines it.
//
// Evaluating only looks at the target. The message of a compile error starts with the column.
#pragma once

#include "debug/breakpoint.h"

typedef struct Expression Expression;

// Names are looked up now, so the result holds no pointer into the target.
Expression *expression_compile(const Target *target, const char *text, Error *error);
void expression_free(Expression *expression);

// Fails only on division by zero.
bool expression_evaluate(const Expression *expression, const Target *target, int64_t *value,
                         Error *error);

// Compiles and evaluates.
bool expression_value(const Target *target, const char *text, int64_t *value, Error *error);

// Evaluates a place: an expression, which keeps the bank of a symbol in it, or FILE:LINE. A value
// above FFFF is an Address with its bank.
bool expression_address(const Target *target, const char *text, Address *address, Error *error);

// A condition that holds when the expression is not 0. One that cannot be evaluated holds too, and
// logs why. It must be given to breakpoint_add() or released.
bool expression_condition(const Target *target, const char *text, Condition *condition,
                          Error *error);

// The text of a condition that was made by expression_condition(), and otherwise NULL.
const char *expression_condition_text(const Condition *condition);
