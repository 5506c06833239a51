// What a C source says that its debug information does not: the order of parameters, the extent of
// scopes, and the statements that may change a variable. It reads tokens, and expands no macros.
#pragma once

#include "debug/symbols/builder.h"

typedef struct CToken {
    const char *text;
    uint32_t length;
    uint32_t line;
} CToken;

typedef struct CSource {
    Buffer text;
    CToken *tokens; // Without comments and directives, and with empty tokens at both ends.
    size_t count, capacity;
    NameTable macro_words; // The names in the bodies of macros, other than their parameters.
} CSource;

// Indexes of tokens, both included.
typedef struct CSpan {
    size_t first, last;
} CSpan;

typedef struct CDefinition {
    CSpan parameters; // With the parentheses.
    CSpan body;       // With the braces.
} CDefinition;

typedef enum CUse {
    USE_READ,
    USE_CHANGE,
    USE_LOOP_CHANGE,   // In the header of a `for`.
    USE_HIDDEN_CHANGE, // The compiler may keep something else in the variable's place.
    USE_ADDRESS,
    USE_PERHAPS_ADDRESS,
} CUse;

// A source that is not found has no tokens.
void c_source_read(CSource *source, Builder *builder, const char *name);
void c_source_free(CSource *source);

// The definition of a function that takes in the line.
bool c_source_definition(const CSource *source, const char *name, uint32_t line,
                         CDefinition *found);

// The first token in the span that is the word, and not as a member's name. 0 if there is none.
size_t c_source_find(const CSource *source, CSpan span, const char *word);

// These take a token inside the definition.
size_t c_source_parameter_number(const CSource *source, const CDefinition *in, size_t token);
CSpan c_source_scope(const CSource *source, const CDefinition *in, size_t token);
CSpan c_source_statement(const CSource *source, const CDefinition *in, size_t token);
bool c_source_is_volatile(const CSource *source, const CDefinition *in, size_t token);

// Whatever is called and is not in `callable` is taken for a macro, which may change its arguments.
CUse c_source_use(const CSource *source, const CDefinition *in, size_t token,
                  const NameTable *callable);
