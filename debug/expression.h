// The expression language of conditions, monitor commands and watches.
#pragma once

#include "debug/target.h"

typedef struct Expression Expression;

// Names are looked up now, so the result holds no pointer into the target.
Expression *expression_compile(const Target *target, const char *text, Error *error);
void expression_free(Expression *expression);
bool expression_evaluate(const Expression *expression, const Target *target, int64_t *value,
                         Error *error);

// Evaluates a place: an expression, which keeps the bank of a symbol in it, or FILE:LINE.
bool expression_address(const Target *target, const char *text, Address *address, Error *error);
