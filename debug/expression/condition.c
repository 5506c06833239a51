// Expressions as the conditions of breakpoints.
#include <stdlib.h>
#include <string.h>

#include "debug/expression/tree.h"

typedef struct ExpressionCondition {
    Expression *expression;
    bool has_scope;
    Address scope;
    char text[];
} ExpressionCondition;

static bool compile(ExpressionCondition *condition, const Target *target, Error *error) {
    Scope scope = condition->has_scope ? expression_scope_at(target, condition->scope)
                                       : (Scope){.target = target};
    Expression *expression = expression_compile_for(&scope, condition->text, USE_TRUTH, error);
    if (!expression)
        return false;
    expression_free(condition->expression);
    condition->expression = expression;
    return true;
}

static bool holds(void *context, const Target *target, Buffer *log) {
    ExpressionCondition *condition = context;
    int64_t value = 0;
    Error error;
    bool is_fresh = condition->expression->reload_count == target_reload_count(target);
    if ((is_fresh || compile(condition, target, &error)) &&
        expression_evaluate(condition->expression, target, &value, &error))
        return value != 0;
    buffer_printf(log, "The condition '%s' failed: %s.\n", condition->text, error.message);
    return true;
}

static void release(void *context) {
    ExpressionCondition *condition = context;
    expression_free(condition->expression);
    free(condition);
}

static bool make_condition(const Target *target, const char *text, const Address *scope,
                           Condition *condition, Error *error) {
    size_t size = strlen(text) + 1;
    ExpressionCondition *context = malloc(sizeof *context + size);
    if (!context)
        return FAIL_OUT_OF_MEMORY(error);
    *context = (ExpressionCondition){.has_scope = scope != NULL, .scope = scope ? *scope : 0};
    memcpy(context->text, text, size);
    if (!compile(context, target, error)) {
        free(context);
        return false;
    }
    *condition = (Condition){holds, release, context};
    return true;
}

bool expression_condition(const Target *target, const char *text, Condition *condition,
                          Error *error) {
    return make_condition(target, text, NULL, condition, error);
}

bool expression_condition_at(const Target *target, const char *text, Address scope,
                             Condition *condition, Error *error) {
    return make_condition(target, text, &scope, condition, error);
}

const char *expression_condition_text(const Condition *condition) {
    const ExpressionCondition *context = condition->context;
    return condition->holds == holds ? context->text : NULL;
}
