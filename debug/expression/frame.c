// Expressions as the values of a frame.
#include "debug/expression/tree.h"

Expression *expression_compile_at(const Target *target, const char *text, Address scope,
                                  Error *error) {
    (void)scope;
    return expression_compile(target, text, error);
}

bool expression_condition_at(const Target *target, const char *text, Address scope,
                             Condition *condition, Error *error) {
    (void)scope;
    return expression_condition(target, text, condition, error);
}

bool expression_scalar_in_frame(const Target *target, const Frame *frame, const char *text,
                                Value *value, Error *error) {
    (void)frame;
    *value = value_of_number(0);
    return expression_value(target, text, &value->number, error);
}

bool expression_in_frame(const Target *target, const Frame *frame, const char *text, Value *value,
                         Error *error) {
    return expression_scalar_in_frame(target, frame, text, value, error);
}
