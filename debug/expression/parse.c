// Operators and brackets, by precedence climbing.
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "debug/expression/build.h"

typedef struct Parser {
    const Scope *scope;
    const char *at; // After a failure, where the mistake is.
    unsigned nesting;
    NodeIndex result; // Of the last parse function that succeeded.
    Builder builder;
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

static bool set_result(Parser *parser, NodeIndex result) {
    parser->result = result;
    return !parser->builder.failed;
}

static bool add_unary(Parser *parser, NodeKind kind) {
    return set_result(parser, build_unary(&parser->builder, kind, parser->result));
}

static bool parse_nested(Parser *parser, bool (*parse)(Parser *parser)) {
    if (parser->nesting == MAX_EXPRESSION_NESTING)
        return FAIL(parser->error, "an expression nests at most %d deep", MAX_EXPRESSION_NESTING);
    parser->nesting++;
    bool ok = parse(parser);
    parser->nesting--;
    return ok;
}

static bool parse_primary(Parser *parser) {
    Builder *builder = &parser->builder;
    if (take(parser, "("))
        return parse_nested(parser, parse_choice) && expect(parser, ")");
    const CVariable *variable = expression_find_variable(parser->scope, parser->at);
    if (variable) {
        parser->at += strlen(variable->name);
        return set_result(parser, build_variable(builder, variable));
    }
    for (size_t i = 0; i < COUNT_OF(memory_forms); i++)
        if (take(parser, memory_forms[i].open))
            return parse_nested(parser, parse_choice) &&
                   expression_check_bank(parser->scope->target,
                                         build_get(builder, parser->result).bank, parser->error) &&
                   expect(parser, memory_forms[i].close) && add_unary(parser, memory_forms[i].kind);
    Node leaf;
    return expression_read_leaf(parser->scope, &parser->at, &leaf, parser->error) &&
           set_result(parser, build_node(builder, leaf));
}

static bool parse_member(Parser *parser, NodeIndex whole) {
    parser->at = text_skip_spaces(parser->at);
    size_t length = expression_identifier_length(parser->at);
    if (length == 0)
        return fail_expecting(parser, "the name of a member", "");
    if (!set_result(parser, build_member(&parser->builder, whole, parser->at, length)))
        return false;
    parser->at += length;
    return true;
}

static bool parse_subscript(Parser *parser, NodeIndex array) {
    Builder *builder = &parser->builder;
    if (!parse_nested(parser, parse_choice) || !expect(parser, "]"))
        return false;
    NodeIndex address = build_binary(builder, NODE_ADD, array, parser->result);
    return set_result(parser, build_dereference(builder, address));
}

static bool parse_postfix(Parser *parser) {
    bool ok = parse_primary(parser);
    while (ok) {
        NodeIndex left = parser->result;
        Node node = build_get(&parser->builder, left);
        if (!node.type && !node.pointee)
            break;
        if (take(parser, "["))
            ok = parse_subscript(parser, left);
        else if (take(parser, "."))
            ok = parse_member(parser, left);
        else if (take(parser, "->"))
            ok = node.type && node.type->members
                     ? FAIL(parser->error, "a struct or union is not a pointer; write . for ->")
                     : set_result(parser, build_dereference(&parser->builder, left)) &&
                           parse_member(parser, parser->result);
        else
            break;
    }
    return ok;
}

// An ampersand also starts a hexadecimal number, which it does unless a variable follows.
static bool is_address_of(Parser *parser) {
    if (!is_next(parser, "&"))
        return false;
    const char *next = text_skip_spaces(parser->at + 1);
    return *next == '(' || *next == '*' || expression_find_variable(parser->scope, next);
}

static bool parse_operand(Parser *parser) {
    Builder *builder = &parser->builder;
    if (take(parser, "+"))
        return parse_nested(parser, parse_operand);
    for (size_t i = 0; i < COUNT_OF(unary_operators); i++)
        if (take(parser, unary_operators[i].text))
            return parse_nested(parser, parse_operand) &&
                   add_unary(parser, unary_operators[i].kind);
    if (!c_model_units(target_debug_info(parser->scope->target)))
        return parse_primary(parser);
    if (take(parser, "*"))
        return parse_nested(parser, parse_operand) &&
               set_result(parser, build_dereference(builder, parser->result));
    if (is_address_of(parser) && take(parser, "&"))
        return parse_nested(parser, parse_operand) &&
               set_result(parser, build_address(builder, parser->result));
    return parse_postfix(parser);
}

static const BinaryOperator *next_operator(Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(binary_operators); i++)
        if (is_next(parser, binary_operators[i].text))
            return &binary_operators[i];
    return NULL;
}

static bool parse_binary(Parser *parser, int least_precedence) {
    if (!parse_operand(parser))
        return false;
    for (;;) {
        const BinaryOperator *next = next_operator(parser);
        if (!next || next->precedence < least_precedence)
            return true;
        parser->at += strlen(next->text);
        NodeIndex left = parser->result;
        if (!parse_binary(parser, next->precedence + 1) ||
            !set_result(parser, build_binary(&parser->builder, next->kind, left, parser->result)))
            return false;
    }
}

static bool parse_choice(Parser *parser) {
    if (!parse_binary(parser, 0))
        return false;
    if (!take(parser, "?"))
        return true;
    NodeIndex test = parser->result;
    if (!parse_nested(parser, parse_choice) || !expect(parser, ":"))
        return false;
    NodeIndex yes = parser->result;
    return parse_nested(parser, parse_choice) &&
           set_result(parser, build_choice(&parser->builder, test, yes, parser->result));
}

static NodeIndex convert(Builder *builder, NodeIndex index, Use use) {
    Node node = build_get(builder, index);
    switch (use) {
    case USE_OBJECT:
        return index;
    case USE_SCALAR:
        return build_scalar(builder, index);
    case USE_TRUTH:
        return build_truth(builder, index);
    default:
        if (use == USE_ADDRESS && node.type && !node.pointee)
            return build_address(builder, index);
        return build_integer(builder, index);
    }
}

Scope expression_scope_at(const Target *target, Address address) {
    return (Scope){target, c_model_function_at(target_debug_info(target), address), address, NULL};
}

Expression *expression_parse(const Scope *scope, const char *text, Use use, Error *error) {
    Expression *expression = calloc(1, sizeof *expression);
    if (!expression) {
        (void)FAIL_OUT_OF_MEMORY(error);
        return NULL;
    }
    Parser parser = {
        .scope = scope, .at = text, .builder = {expression, error, false}, .error = error};
    if (parse_choice(&parser) &&
        (*parser.at == '\0' || fail_expecting(&parser, "an operator", "")) &&
        set_result(&parser, convert(&parser.builder, parser.result, use))) {
        expression->root = parser.result;
        expression->reload_count = target_reload_count(scope->target);
        return expression;
    }
    error_prefix(error, "column %zu", text_column(text, parser.at));
    expression_free(expression);
    return NULL;
}

Expression *expression_compile_for(const Scope *scope, const char *text, Use use, Error *error) {
    Expression *expression = expression_parse(scope, text, use, error);
    for (size_t i = 0; expression && i < expression->count; i++)
        expression->nodes[i].type = expression->nodes[i].pointee = NULL;
    return expression;
}

Expression *expression_compile(const Target *target, const char *text, Error *error) {
    return expression_compile_for(&(Scope){.target = target}, text, USE_INTEGER, error);
}

Expression *expression_compile_at(const Target *target, const char *text, Address scope,
                                  Error *error) {
    Scope names = expression_scope_at(target, scope);
    return expression_compile_for(&names, text, USE_INTEGER, error);
}

void expression_free(Expression *expression) {
    if (!expression)
        return;
    while (expression->locals) {
        Local *local = expression->locals;
        expression->locals = local->next;
        free(local);
    }
    free(expression->nodes);
    free(expression);
}
