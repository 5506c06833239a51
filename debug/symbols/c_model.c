#include "debug/symbols/c_model.h"

#include <string.h>

#include "debug/symbols/model.h"

const CUnit *c_model_units(const DebugInfo *info) {
    return info->c_units;
}

const CType *c_model_types(const DebugInfo *info, size_t *count) {
    *count = info->c_type_count;
    return info->c_types;
}

static bool covers(Address start, uint32_t size, Address pc) {
    uint16_t distance = (uint16_t)(address_offset(pc) - address_offset(start));
    return distance < size && address_matches(address_add(start, distance), pc);
}

const CFunction *c_model_function_at(const DebugInfo *info, Address pc) {
    for (const CUnit *unit = info->c_units; unit; unit = unit->next)
        for (const CFunction *function = unit->functions; function; function = function->next)
            if (covers(function->body.start, function->body.size, pc))
                return function;
    return NULL;
}

const CBlock *c_block_inner(const CBlock *block, Address pc) {
    const CBlock *inner = block->blocks;
    while (inner && !covers(inner->start, inner->size, pc))
        inner = inner->next;
    return inner;
}

static const CVariable *find_in_list(const CVariable *variable, const char *name) {
    while (variable && strcmp(variable->name, name) != 0)
        variable = variable->next;
    return variable;
}

static const CVariable *find_in_function(const CFunction *function, Address pc, const char *name) {
    const CVariable *found = find_in_list(function->parameters, name);
    for (const CBlock *block = &function->body; block; block = c_block_inner(block, pc)) {
        const CVariable *local = find_in_list(block->variables, name);
        found = local ? local : found;
    }
    return found ? found : find_in_list(function->unit->variables, name);
}

const CVariable *c_model_find_variable(const DebugInfo *info, Address pc, const char *name) {
    const CFunction *function = c_model_function_at(info, pc);
    const CVariable *found = function ? find_in_function(function, pc, name) : NULL;
    if (found)
        return found;
    for (const CUnit *unit = info->c_units; unit; unit = unit->next) {
        const CVariable *variable = find_in_list(unit->variables, name);
        if (variable && (!found || variable->is_external))
            found = variable;
    }
    return found;
}

const CLocation *c_variable_location(const CVariable *variable, Address pc) {
    for (size_t i = 0; i < variable->range_count; i++)
        if (covers(variable->ranges[i].start, variable->ranges[i].size, pc))
            return &variable->ranges[i].location;
    return NULL;
}

const char *c_register_name(CRegister reg) {
    static const char *const names[] = {"a", "b", "c", "d", "e", "h", "l", "iyh", "iyl"};
    return names[reg];
}
