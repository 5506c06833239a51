// A compiled expression: a tree in one array, with each node after its operands and the root last.
#pragma once

#include "debug/expression.h"

typedef enum NodeKind {
    NODE_NUMBER,
    NODE_REGISTER,
    NODE_FLAG,
    NODE_CYCLES,
    NODE_BYTE,
    NODE_WORD,
    NODE_NEGATE,
    NODE_COMPLEMENT,
    NODE_NOT,
    NODE_CHOOSE,
    NODE_LOGICAL_OR,
    NODE_LOGICAL_AND,
    NODE_OR,
    NODE_XOR,
    NODE_AND,
    NODE_EQUAL,
    NODE_UNEQUAL,
    NODE_LESS,
    NODE_LESS_OR_EQUAL,
    NODE_GREATER,
    NODE_GREATER_OR_EQUAL,
    NODE_SHIFT_LEFT,
    NODE_SHIFT_RIGHT,
    NODE_ADD,
    NODE_SUBTRACT,
    NODE_MULTIPLY,
    NODE_DIVIDE,
    NODE_REMAINDER,
} NodeKind;

typedef struct Node {
    int64_t value;       // A number, or a flag's mask.
    const Register *reg; // Part of the CPU's type, which outlives every target.
    Address bank;        // The bank that the value has as an address, with an offset of 0.
    uint16_t operands[3];
    NodeKind kind;
} Node;

// The nodes bound the recursion of evaluating, and the nesting that of parsing.
enum { MAX_EXPRESSION_NODES = 1024, MAX_EXPRESSION_NESTING = 64 };

struct Expression {
    Node *nodes;
    size_t count, capacity;
};

// Reads the number, character or name at `*text` and moves past it. On failure it stays put.
bool expression_read_leaf(const Target *target, const char **text, Node *node, Error *error);

// Succeeds if the address has no bank, or one that is fitted.
bool expression_check_bank(const Target *target, Address address, Error *error);
