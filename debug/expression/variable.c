// Deciding whether a name is a C variable.
#include <ctype.h>
#include <string.h>

#include "debug/expression/tree.h"

size_t expression_identifier_length(const char *text) {
    size_t length = 0;
    while (isalnum((uint8_t)text[length]) || text[length] == '_' ||
           (uint8_t)text[length] > INT8_MAX)
        length++;
    return isdigit((uint8_t)text[0]) ? 0 : length;
}

// A global, or failing that a static of any file.
static const CVariable *find_outside_functions(const DebugInfo *info, const char *name) {
    const CVariable *found = NULL;
    for (const CUnit *unit = c_model_units(info); unit; unit = unit->next)
        for (const CVariable *variable = unit->variables; variable; variable = variable->next)
            if (strcmp(variable->name, name) == 0 && (!found || variable->is_external))
                found = variable;
    return found;
}

static bool is_static_of_another_file(const Scope *scope, const CVariable *wanted) {
    for (const CUnit *unit = c_model_units(target_debug_info(scope->target)); unit;
         unit = unit->next)
        for (const CVariable *variable = unit->variables; variable; variable = variable->next)
            if (variable == wanted)
                return !variable->is_external && unit != scope->function->unit;
    return false;
}

// A label such as io.buf is not a member of a variable named io.
static bool is_dotted_symbol(const DebugInfo *info, const char *text, char name[MAX_NAME + 1]) {
    size_t length = expression_word_length(text);
    if (length > MAX_NAME)
        return false;
    memcpy(name, text, length);
    name[length] = '\0';
    const Symbol *symbol = debug_info_find_symbol(info, name);
    return symbol && strcmp(symbol->name, name) == 0;
}

const CVariable *expression_find_variable(const Scope *scope, const char *text) {
    const DebugInfo *info = target_debug_info(scope->target);
    size_t length = expression_identifier_length(text);
    char name[MAX_NAME + 1];
    if (!c_model_units(info) || length == 0 || length > MAX_NAME)
        return NULL;
    if (length < expression_word_length(text) &&
        (text[length] != '.' || is_dotted_symbol(info, text, name)))
        return NULL;
    memcpy(name, text, length);
    name[length] = '\0';
    const CVariable *variable = scope->function ? c_model_find_variable(info, scope->address, name)
                                                : find_outside_functions(info, name);
    bool is_in_scope = variable && scope->function && !is_static_of_another_file(scope, variable);
    const CpuType *cpu = target_machine(scope->target)->type->cpu;
    return is_in_scope || !cpu_find_register(cpu, name) ? variable : NULL;
}
