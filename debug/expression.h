// The expression language of conditions, monitor commands and watches: C's operators on 64-bit
// integers, with registers, flags, symbols, memory and C variables. docs/monitor.md defines it.
//
// Evaluating only looks at the target. The message of a compile error starts with the column.
#pragma once

#include "debug/breakpoint.h"
#include "debug/value.h"

typedef struct Expression Expression;

// Names are looked up now, so the result holds no pointer into the target. The first sees only C's
// globals and statics; the second sees names as C does at the address. The result must be an
// integer or a pointer.
Expression *expression_compile(const Target *target, const char *text, Error *error);
Expression *expression_compile_at(const Target *target, const char *text, Address scope,
                                  Error *error);
void expression_free(Expression *expression);

// Evaluates in the innermost frame. Fails on division by zero, on an
// unavailable variable, and if it names a C variable and the target has been reloaded since.
bool expression_evaluate(const Expression *expression, const Target *target, int64_t *value,
                         Error *error);

// Compiles and evaluates in the innermost frame.
bool expression_value(const Target *target, const char *text, int64_t *value, Error *error);

// Compiles and evaluates in the frame, or the innermost for NULL. A variable, register, flag or
// piece of memory keeps its place, so that it can be assigned to. The result is never unavailable.
bool expression_in_frame(const Target *target, const Frame *frame, const char *text, Value *value,
                         Error *error);

// The same as C takes an operand: an array gives its address, and a struct is refused.
bool expression_scalar_in_frame(const Target *target, const Frame *frame, const char *text,
                                Value *value, Error *error);

// Evaluates a place: an expression, which keeps the bank of a symbol in it, or FILE:LINE. A value
// above FFFF is an Address with its bank. A C object that is not a pointer gives where it is.
bool expression_address(const Target *target, const char *text, Address *address, Error *error);

// A condition that holds when the expression is not 0. One that cannot be evaluated holds too, and
// logs why. It must be given to breakpoint_add() or released. After a reload it looks its names up
// again.
bool expression_condition(const Target *target, const char *text, Condition *condition,
                          Error *error);
bool expression_condition_at(const Target *target, const char *text, Address scope,
                             Condition *condition, Error *error);

// The text of a condition that was made by expression_condition(), and otherwise NULL.
const char *expression_condition_text(const Condition *condition);
