// A compiled expression: a tree in one array, with each node after its operands.
#pragma once

#include "debug/expression.h"

typedef enum NodeKind {
    NODE_NUMBER,
    NODE_REGISTER,
    NODE_FLAG,
    NODE_CYCLES,
    NODE_BYTE,
    NODE_WORD,
    NODE_OBJECT, // A C object in memory, at the address that its operand gives.
    NODE_LOCAL,
    NODE_LOCAL_ADDRESS,
    NODE_POINTER, // Its operand, wrapped to 16 bits.
    NODE_TO_FLOAT,
    NODE_FLOAT_OPERATION, // These two have a binary operator's kind as their value.
    NODE_UNSIGNED_OPERATION,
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

// How a value's 64 bits are read. Where two kinds meet, the later one wins.
typedef enum Arithmetic { ARITHMETIC_SIGNED, ARITHMETIC_UNSIGNED, ARITHMETIC_FLOAT } Arithmetic;

// A copy of what evaluating needs to know of a C variable that moves.
typedef struct Local {
    struct Local *next;
    CVariable variable;
    CType type;
    CRange ranges[]; // The name follows them.
} Local;

typedef uint16_t NodeIndex;

typedef struct Node {
    int64_t value;       // A number, or a flag's mask.
    const Register *reg; // Part of the CPU's type, which outlives every target.
    const Local *local;
    Address bank; // The bank that the value has as an address, with an offset of 0.
    NodeIndex operands[3];
    NodeKind kind;
    Arithmetic arithmetic;
    uint8_t size, bit_offset, bit_count; // How an object is read.
    bool is_signed;
    // These belong to the debug information, and an expression that is kept forgets them.
    const CType *type;    // Of an object.
    const CType *pointee; // Of a pointer.
} Node;

// The nodes bound the recursion of evaluating, and the nesting that of parsing.
enum { MAX_EXPRESSION_NODES = 1024, MAX_EXPRESSION_NESTING = 64, MAX_NAME = 255 };

struct Expression {
    Node *nodes;
    size_t count, capacity;
    NodeIndex root;
    Local *locals;
    bool names_variable;
    uint32_t reload_count;
};

// Where names are looked up.
typedef struct Scope {
    const Target *target;
    const CFunction *function; // NULL outside C functions.
    Address address;
    const Frame *frame; // NULL unless the expression is evaluated at once, in this frame.
} Scope;

// What the result is wanted for.
typedef enum Use { USE_OBJECT, USE_SCALAR, USE_INTEGER, USE_TRUTH, USE_ADDRESS } Use;

typedef struct Evaluation {
    const Node *nodes;
    const Target *target;
    const Machine *machine;
    const Frame *frame; // NULL for the innermost.
    Error *error;
    bool failed;
} Evaluation;

// parse.c

Scope expression_scope_at(const Target *target, Address address);
Expression *expression_parse(const Scope *scope, const char *text, Use use, Error *error);

// The same, for an expression that is kept.
Expression *expression_compile_for(const Scope *scope, const char *text, Use use, Error *error);

// leaf.c

size_t expression_word_length(const char *text);

// Reads the number, character or name at `*text` and moves past it. On failure it stays put.
bool expression_read_leaf(const Scope *scope, const char **text, Node *node, Error *error);

// variable.c

size_t expression_identifier_length(const char *text);

// The C variable that the word at `text` starts with, unless something else has the better claim.
const CVariable *expression_find_variable(const Scope *scope, const char *text);

// evaluate.c

uint64_t expression_evaluate_node(Evaluation *evaluation, const Node *node);
Address expression_operand_address(Evaluation *evaluation, const Node *node);
Value expression_local_value(Evaluation *evaluation, const Node *node);

// frame.c

bool expression_use_in_frame(const Target *target, const Frame *frame, const char *text, Use use,
                             Value *value, Error *error);

// place.c

// Succeeds if the address has no bank, or one that is fitted.
bool expression_check_bank(const Target *target, Address address, Error *error);
