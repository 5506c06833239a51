// Expressions as the conditions of breakpoints.
#include <stdlib.h>
#include <string.h>

#include "debug/expression.h"

typedef struct ExpressionCondition {
    Expression *expression;
    char text[];
} ExpressionCondition;

static bool holds(void *context, const Target *target, Buffer *log) {
    const ExpressionCondition *condition = context;
    int64_t value = 0;
    Error error;
    if (expression_evaluate(condition->expression, target, &value, &error))
        return value != 0;
    buffer_printf(log, "The condition '%s' failed: %s.\n", condition->text, error.message);
    return true;
}

static void release(void *context) {
    ExpressionCondition *condition = context;
    expression_free(condition->expression);
    free(condition);
}

bool expression_condition(const Target *target, const char *text, Condition *condition,
                          Error *error) {
    size_t size = strlen(text) + 1;
    ExpressionCondition *context = malloc(sizeof *context + size);
    if (!context)
        return FAIL_OUT_OF_MEMORY(error);
    memcpy(context->text, text, size);
    context->expression = expression_compile(target, text, error);
    if (!context->expression) {
        free(context);
        return false;
    }
    *condition = (Condition){holds, release, context};
    return true;
}

const char *expression_condition_text(const Condition *condition) {
    const ExpressionCondition *context = condition->context;
    return condition->holds == holds ? context->text : NULL;
}
