// Operators and brackets, by precedence climbing. Each parse function leaves its result as the last
// node.
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "debug/expression/tree.h"

typedef struct Parser {
    const Target *target;
    const char *at; // After a failure, where the mistake is.
    unsigned nesting;
    Expression *expression;
    Error *error;
} Parser;

typedef struct BinaryOperator {
    const char *text;
    NodeKind kind;
    int precedence;
} BinaryOperator;

// Longer spellings come before those that start them.
static const BinaryOperator binary_operators[] = {
    {"||", NODE_LOGICAL_OR, 1},
    {"&&", NODE_LOGICAL_AND, 2},
    {"==", NODE_EQUAL, 6},
    {"!=", NODE_UNEQUAL, 6},
    {"<=", NODE_LESS_OR_EQUAL, 7},
    {">=", NODE_GREATER_OR_EQUAL, 7},
    {"<<", NODE_SHIFT_LEFT, 8},
    {">>", NODE_SHIFT_RIGHT, 8},
    {"|", NODE_OR, 3},
    {"^", NODE_XOR, 4},
    {"&", NODE_AND, 5},
    {"<", NODE_LESS, 7},
    {">", NODE_GREATER, 7},
    {"+", NODE_ADD, 9},
    {"-", NODE_SUBTRACT, 9},
    {"*", NODE_MULTIPLY, 10},
    {"/", NODE_DIVIDE, 10},
    {"%", NODE_REMAINDER, 10},
};

static const struct {
    const char *text;
    NodeKind kind;
} unary_operators[] = {{"-", NODE_NEGATE}, {"~", NODE_COMPLEMENT}, {"!", NODE_NOT}};

static const struct {
    const char *open, *close;
    NodeKind kind;
} memory_forms[] = {
    {"[", "]", NODE_BYTE},   {"b[", "]", NODE_BYTE},  {"w[", "]", NODE_WORD},
    {"b@(", ")", NODE_BYTE}, {"w@(", ")", NODE_WORD},
};

static bool parse_choice(Parser *parser);
static bool parse_operand(Parser *parser);

static bool is_next(Parser *parser, const char *token) {
    parser->at = text_skip_spaces(parser->at);
    return strncasecmp(parser->at, token, strlen(token)) == 0;
}

static bool take(Parser *parser, const char *token) {
    if (!is_next(parser, token))
        return false;
    parser->at += strlen(token);
    return true;
}

static bool fail_expecting(Parser *parser, const char *what, const char *quote) {
    if (*parser->at == '\0')
        return FAIL(parser->error, "expected %s%s%s, but the expression ends", quote, what, quote);
    if (*parser->at == '=')
        return FAIL(parser->error, "'=' is not an operator; write == to compare");
    return FAIL(parser->error, "expected %s%s%s, but found '%.20s'", quote, what, quote,
                parser->at);
}

static bool expect(Parser *parser, const char *token) {
    return take(parser, token) || fail_expecting(parser, token, "'");
}

static uint16_t last_node(const Parser *parser) {
    return parser->expression->count - 1;
}

static Address bank_of(const Parser *parser, uint16_t node) {
    return parser->expression->nodes[node].bank;
}

static bool add_node(Parser *parser, Node node) {
    Expression *expression = parser->expression;
    if (expression->count == MAX_EXPRESSION_NODES)
        return FAIL(parser->error, "an expression has at most %d values and operators",
                    MAX_EXPRESSION_NODES);
    if (!array_reserve(&expression->nodes, &expression->capacity, expression->count + 1,
                       sizeof node))
        return FAIL_OUT_OF_MEMORY(parser->error);
    expression->nodes[expression->count++] = node;
    return true;
}

static bool add_unary(Parser *parser, NodeKind kind) {
    return add_node(parser, (Node){.kind = kind, .operands = {last_node(parser)}});
}

static bool parse_nested(Parser *parser, bool (*parse)(Parser *parser)) {
    if (parser->nesting == MAX_EXPRESSION_NESTING)
        return FAIL(parser->error, "an expression nests at most %d deep", MAX_EXPRESSION_NESTING);
    parser->nesting++;
    bool ok = parse(parser);
    parser->nesting--;
    return ok;
}

static bool parse_operand(Parser *parser) {
    if (take(parser, "("))
        return parse_nested(parser, parse_choice) && expect(parser, ")");
    if (take(parser, "+"))
        return parse_nested(parser, parse_operand);
    for (size_t i = 0; i < COUNT_OF(unary_operators); i++)
        if (take(parser, unary_operators[i].text))
            return parse_nested(parser, parse_operand) &&
                   add_unary(parser, unary_operators[i].kind);
    for (size_t i = 0; i < COUNT_OF(memory_forms); i++)
        if (take(parser, memory_forms[i].open))
            return parse_nested(parser, parse_choice) &&
                   expression_check_bank(parser->target, bank_of(parser, last_node(parser)),
                                         parser->error) &&
                   expect(parser, memory_forms[i].close) && add_unary(parser, memory_forms[i].kind);
    Node leaf;
    return expression_read_leaf(parser->target, &parser->at, &leaf, parser->error) &&
           add_node(parser, leaf);
}

static const BinaryOperator *next_operator(Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(binary_operators); i++)
        if (is_next(parser, binary_operators[i].text))
            return &binary_operators[i];
    return NULL;
}

// An address stays in its bank when a distance is added or taken away, as a C pointer keeps its
// type.
static Address combine_banks(NodeKind kind, Address left, Address right) {
    if (kind == NODE_ADD)
        return left ? left : right;
    return kind == NODE_SUBTRACT && !right ? left : 0;
}

static bool parse_binary(Parser *parser, int least_precedence) {
    if (!parse_operand(parser))
        return false;
    for (;;) {
        const BinaryOperator *next = next_operator(parser);
        if (!next || next->precedence < least_precedence)
            return true;
        parser->at += strlen(next->text);
        uint16_t left = last_node(parser);
        if (!parse_binary(parser, next->precedence + 1))
            return false;
        uint16_t right = last_node(parser);
        Address bank = combine_banks(next->kind, bank_of(parser, left), bank_of(parser, right));
        if (!add_node(parser, (Node){.kind = next->kind, .operands = {left, right}, .bank = bank}))
            return false;
    }
}

static bool parse_choice(Parser *parser) {
    if (!parse_binary(parser, 0))
        return false;
    if (!take(parser, "?"))
        return true;
    Node choice = {.kind = NODE_CHOOSE, .operands = {last_node(parser)}};
    if (!parse_nested(parser, parse_choice) || !expect(parser, ":"))
        return false;
    choice.operands[1] = last_node(parser);
    if (!parse_nested(parser, parse_choice))
        return false;
    choice.operands[2] = last_node(parser);
    return add_node(parser, choice);
}

Expression *expression_compile(const Target *target, const char *text, Error *error) {
    Expression *expression = calloc(1, sizeof *expression);
    if (!expression) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    Parser parser = {.target = target, .at = text, .expression = expression, .error = error};
    if (parse_choice(&parser) && (*parser.at == '\0' || fail_expecting(&parser, "an operator", "")))
        return expression;
    error_prefix(error, "column %zu", text_column(text, parser.at));
    expression_free(expression);
    return NULL;
}

void expression_free(Expression *expression) {
    if (expression)
        free(expression->nodes);
    free(expression);
}
