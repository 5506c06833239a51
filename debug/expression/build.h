// Puts a tree together. Each function returns the node that stands for its result.
//
// The first failure sets `failed` and the error, and later calls do nothing, so that a caller
// checks once.
#pragma once

#include "debug/expression/tree.h"

typedef struct Builder {
    Expression *expression;
    Error *error;
    bool failed;
} Builder;

// build.c

// `name`, unless it is NULL, is quoted before the message.
NodeIndex build_fail(Builder *builder, const char *message, const char *name);
NodeIndex build_node(Builder *builder, Node node);
Node build_get(const Builder *builder, NodeIndex index);
NodeIndex build_number(Builder *builder, int64_t number);
NodeIndex build_integer(Builder *builder, NodeIndex index);
NodeIndex build_truth(Builder *builder, NodeIndex index);
NodeIndex build_unary(Builder *builder, NodeKind kind, NodeIndex operand);
NodeIndex build_binary(Builder *builder, NodeKind kind, NodeIndex left, NodeIndex right);
NodeIndex build_choice(Builder *builder, NodeIndex test, NodeIndex yes, NodeIndex no);

// object.c

NodeIndex build_variable(Builder *builder, const CVariable *variable);
NodeIndex build_pointer(Builder *builder, NodeIndex address, const CType *pointee, Address bank);
NodeIndex build_address(Builder *builder, NodeIndex index);
NodeIndex build_dereference(Builder *builder, NodeIndex index);
NodeIndex build_member(Builder *builder, NodeIndex index, const char *name, size_t length);

// An object as an operand: an array becomes a pointer, and a struct is refused.
NodeIndex build_scalar(Builder *builder, NodeIndex index);
