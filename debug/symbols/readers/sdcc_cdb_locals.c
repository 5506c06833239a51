// A function's parameters, blocks and locals. The .cdb file names one home for each variable, which
// holds for only part of its life, so the source and the code decide where it really is.
#include "debug/symbols/readers/sdcc_cdb.h"

#include <stdlib.h>
#include <string.h>

#include "debug/symbols/c_flow.h"
#include "debug/symbols/draft.h"

enum { ADDRESS_SIZE = 2 };

typedef struct Local {
    const CdbSymbol *symbol;
    bool is_parameter;
    size_t declared; // Its token, or 0 if that is not known.
    CSpan scope;
    CBlock *block;
} Local;

typedef struct Locals {
    Cdb *cdb;
    CdbFunction *function;
    Local *items;
    size_t count;
    int frame_base; // What the file's stack offsets count from, as an offset from the entry SP.
} Locals;

// By size. Version 1 of the calling convention passes arguments in registers, and version 0 none.
static const CLocation first_argument[] = {
    [1] = {C_IN_REGISTERS, 0, 0, 1, {C_REG_A}},
    [2] = {C_IN_REGISTERS, 0, 0, 2, {C_REG_L, C_REG_H}},
    [4] = {C_IN_REGISTERS, 0, 0, 4, {C_REG_E, C_REG_D, C_REG_L, C_REG_H}}};
static const CLocation second_argument[COUNT_OF(first_argument)] = {
    [1] = {C_IN_REGISTERS, 0, 0, 1, {C_REG_L}},
    [2] = {C_IN_REGISTERS, 0, 0, 2, {C_REG_E, C_REG_D}}};
static const CLocation low_word_in_hl = {
    C_IN_REGISTERS, 0, 0, 4, {C_REG_L, C_REG_H, C_REG_E, C_REG_D}};

// It is the only kind of local with no block.
static bool is_register_parameter(const CdbSymbol *symbol) {
    return symbol->scope[0] == 'L' && symbol->level == 1 && symbol->block == 0;
}

static bool is_stack_parameter(const CdbSymbol *symbol) {
    return symbol->home.kind == C_AT_ENTRY_SP && symbol->home.offset > 0;
}

// Such as __z88dk_fastcall, which has a convention of its own.
static bool has_attributes(const CdbFunction *function) {
    return !function->source ||
           function->definition.body.first != function->definition.parameters.last + 1;
}

static CLocation find_result(const Locals *locals) {
    const Cdb *cdb = locals->cdb;
    uint32_t size = locals->function->model->return_type->size;
    if (size >= COUNT_OF(first_argument) || has_attributes(locals->function) || size == 0)
        return (CLocation){0};
    for (size_t i = 0; i < cdb->symbol_count; i++)
        if (is_register_parameter(&cdb->symbols[i]))
            return size == 2 ? second_argument[size] : first_argument[size];
    const CdbFunction *function = locals->function;
    if (locals->count == 0 || !is_stack_parameter(locals->items->symbol) ||
        locals->items->symbol->type->size >= COUNT_OF(first_argument) ||
        c_source_find(function->source, function->definition.parameters, "..."))
        return (CLocation){0};
    CLocation result = low_word_in_hl;
    result.register_count = (uint8_t)size;
    return result;
}

static CLocation find_arrival(const Locals *locals, const Local *local, CLocation home) {
    const CdbFunction *function = locals->function;
    uint32_t size = local->symbol->type->size;
    if (is_stack_parameter(local->symbol))
        return home;
    if (!is_register_parameter(local->symbol) || size >= COUNT_OF(first_argument) ||
        (has_attributes(function) && size != 2))
        return (CLocation){0};
    size_t number =
        c_source_parameter_number(function->source, &function->definition, local->declared);
    return number == 0 ? first_argument[size] : second_argument[number == 1 ? size : 0];
}

static int compare_blocks(const void *left, const void *right) {
    const CdbSymbol *a = ((const Local *)left)->symbol;
    const CdbSymbol *b = ((const Local *)right)->symbol;
    return a->block != b->block ? compare_numbers(a->block, b->block) : compare_numbers(a - b, 0);
}

static int compare_declarations(const void *left, const void *right) {
    const Local *a = left;
    const Local *b = right;
    return a->declared != b->declared ? compare_numbers((int64_t)a->declared, (int64_t)b->declared)
                                      : compare_numbers(a->symbol - b->symbol, 0);
}

// Namesakes take the mentions in turn, a scope each. If that does not come out even, one hides
// another, and none can be placed.
static void find_declarations(Locals *locals, const char *name) {
    const CSource *source = locals->function->source;
    const CDefinition *in = &locals->function->definition;
    CSpan rest = {in->parameters.first, in->body.last};
    bool is_even = true;
    for (Local *local = locals->items; local < locals->items + locals->count; local++) {
        if (strcmp(local->symbol->name, name) != 0)
            continue;
        local->declared = c_source_find(source, rest, name);
        is_even &= local->declared != 0;
        local->is_parameter |= local->declared && local->declared < in->body.first;
        local->scope = local->declared > in->body.first
                           ? c_source_scope(source, in, local->declared)
                           : in->body;
        rest.first = local->scope.last + 1;
    }
    is_even &= !c_source_find(source, rest, name);
    for (Local *local = locals->items; !is_even && local < locals->items + locals->count; local++)
        if (strcmp(local->symbol->name, name) == 0)
            *local = (Local){local->symbol, local->is_parameter, .scope = in->body};
}

// The optimiser has moved part of the statement, so no one run of code is known to finish it.
static bool is_scattered(const Code *code, const Change *change) {
    size_t runs = 0;
    bool was_inside = false;
    for (const Step *step = code->steps; step < code->steps + code->count; step++) {
        bool is_inside = step->line >= change->first_line && step->line <= change->last_line;
        runs += is_inside && !was_inside;
        was_inside = is_inside;
    }
    return runs > 1;
}

// Reads the variable's uses into `changes`. False if they cannot all be seen.
static bool study_uses(const Locals *locals, const Local *local, Tracked *tracked,
                       Change *changes) {
    const CdbFunction *function = locals->function;
    const CSource *source = function->source;
    const CDefinition *in = &function->definition;
    const char *name = local->symbol->name;
    bool on_stack = tracked->home.kind == C_AT_ENTRY_SP;
    bool is_clear = name_table_get(&source->macro_words, name, strlen(name)) == NO_INDEX &&
                    !c_source_find(source, in->body, "__asm __asm__");
    tracked->is_resident |= on_stack && c_source_is_volatile(source, in, local->declared);
    CSpan rest = {MAX(local->declared, in->body.first), local->scope.last};
    for (size_t token; (token = c_source_find(source, rest, name)); rest.first = token + 1) {
        CUse use = c_source_use(source, in, token, &locals->cdb->callable);
        CSpan statement = c_source_statement(source, in, token);
        tracked->is_resident |= on_stack && use == USE_ADDRESS;
        is_clear &= use != USE_ADDRESS && !(on_stack && use == USE_PERHAPS_ADDRESS);
        Change change = {source->tokens[statement.first].line, source->tokens[statement.last].line,
                         use == USE_HIDDEN_CHANGE};
        change.is_hidden |= use == USE_CHANGE && is_scattered(&function->code, &change);
        if (use == USE_CHANGE || use == USE_LOOP_CHANGE || use == USE_HIDDEN_CHANGE)
            changes[tracked->change_count++] = change;
    }
    if (!local->is_parameter) {
        tracked->first_line = source->tokens[local->scope.first].line;
        tracked->last_line = source->tokens[local->scope.last].line;
    }
    return tracked->is_resident ||
           (is_clear && (function->has_exact_lines || tracked->change_count == 0));
}

static bool is_same_location(const CLocation *a, const CLocation *b) {
    return a->kind == b->kind && a->offset == b->offset &&
           memcmp(a->registers, b->registers, sizeof a->registers) == 0;
}

// With no `ranges`, only counts them.
static size_t make_ranges(const CdbFunction *function, const CLocation *locations, CRange *ranges) {
    size_t count = 0;
    CRange range = {0};
    for (size_t i = 0; i < 2 * function->code.count; i++) {
        const Step *step = &function->code.steps[i / 2];
        uint32_t first_part = step->is_call ? 1 : step->instruction.length;
        uint32_t size = i % 2 ? step->instruction.length - first_part : first_part;
        Address start = address_in_bank(address_bank(function->model->body.start),
                                        (uint16_t)(step->address + (i % 2 ? first_part : 0)));
        if (size == 0 || locations[i].kind == C_NOWHERE)
            continue;
        if (range.start + range.size != start ||
            !is_same_location(&range.location, &locations[i])) {
            range = (CRange){start, 0, locations[i]};
            count++;
        }
        range.size += size;
        if (ranges)
            ranges[count - 1] = range;
    }
    return count;
}

// In a function with no frame, the file may or may not count a saved IX among the offsets of the
// parameters. The first of them lies just above the return address, which settles it.
static CLocation find_stack_home(const Locals *locals, const CdbSymbol *symbol) {
    CLocation home = symbol->home;
    int base = locals->frame_base;
    if (is_stack_parameter(symbol)) {
        int lowest = home.offset;
        for (size_t i = 0; i < locals->count; i++)
            if (is_stack_parameter(locals->items[i].symbol))
                lowest = MIN(lowest, locals->items[i].symbol->home.offset);
        // A result too large for the registers has a hidden pointer.
        bool has_pointer = locals->function->model->return_type->size > C_MAX_REGISTERS;
        base = ADDRESS_SIZE + (has_pointer ? ADDRESS_SIZE : 0) - lowest;
        if (base != locals->frame_base &&
            (locals->frame_base || base != -ADDRESS_SIZE || has_attributes(locals->function)))
            return (CLocation){0};
    }
    home.offset += base;
    return home;
}

static void locate(const Locals *locals, const Local *local, CVariable *variable) {
    const CdbFunction *function = locals->function;
    CTypeKind kind = variable->type->kind;
    Tracked tracked = {variable->type->size, local->symbol->home, .last_line = UINT32_MAX};
    if (tracked.home.kind == C_AT_ENTRY_SP) {
        tracked.home = find_stack_home(locals, local->symbol);
        if (tracked.home.kind == C_NOWHERE)
            return;
        tracked.is_resident = kind == C_ARRAY || kind == C_STRUCT || kind == C_UNION;
    }
    tracked.arrival = find_arrival(locals, local, tracked.home);
    Change *changes = calloc(local->scope.last - local->scope.first + 1, sizeof *changes);
    CLocation *locations = calloc(2 * function->code.count, sizeof *locations);
    tracked.changes = changes;
    if (!changes || !locations ||
        (study_uses(locals, local, &tracked, changes) &&
         !c_flow_follow(&function->code, &tracked, locations))) {
        builder_out_of_memory(locals->cdb->builder);
    } else {
        // A parameter reaches a home in the frame only as the prologue ends.
        for (size_t i = 0;
             tracked.is_resident && is_register_parameter(local->symbol) &&
             i < function->code.count && function->code.steps[i].line == function->code.steps->line;
             i++)
            locations[2 * i] = locations[2 * i + 1] = (CLocation){0};
        if (tracked.arrival.kind != C_NOWHERE && !locations->kind)
            *locations = tracked.arrival;
        CRange *ranges =
            cdb_allocate(locals->cdb, make_ranges(function, locations, NULL) * sizeof *ranges);
        variable->ranges = ranges;
        variable->range_count = ranges ? make_ranges(function, locations, ranges) : 0;
    }
    free(changes);
    free(locations);
}

// The block for a local's scope. Those of earlier declarations exist already.
static CBlock *find_block(const Locals *locals, const Local *local) {
    const CdbFunction *function = locals->function;
    CBlock *parent = &function->model->body;
    if (!local->declared || local->scope.first == function->definition.body.first)
        return parent;
    for (const Local *other = locals->items; other < local; other++) {
        if (other->scope.first == local->scope.first)
            return other->block;
        if (other->scope.first < local->scope.first && other->scope.last >= local->scope.last)
            parent = other->block;
    }
    const CBlock **tail = &parent->blocks;
    Address floor = parent->start;
    for (; *tail; tail = &((CBlock *)*tail)->next)
        floor = (*tail)->start + (*tail)->size;
    CBlock extent = {0};
    for (size_t i = 0; i < function->code.count; i++) {
        const Step *step = &function->code.steps[i];
        Address address = address_in_bank(address_bank(floor), step->address);
        if (address < floor || address >= parent->start + parent->size ||
            step->line < function->source->tokens[local->scope.first].line ||
            step->line > function->source->tokens[local->scope.last].line)
            continue;
        extent.start = extent.size ? extent.start : address;
        extent.size = address + step->instruction.length - extent.start;
    }
    CBlock *block = extent.size ? cdb_allocate(locals->cdb, sizeof *block) : NULL;
    if (!block)
        return parent;
    *block = extent;
    *tail = block;
    return block;
}

// The prologue is the straight run of code on the lines up to the opening brace.
static void study_prologue(Locals *locals) {
    const CdbFunction *function = locals->function;
    const Step *steps = function->code.steps;
    uint32_t header = function->source
                          ? function->source->tokens[function->definition.body.first].line
                          : steps->line;
    size_t end = 0;
    while (end + 1 < function->code.count && steps[end].line <= header && !steps[end].is_call &&
           steps[end].falls_through && !steps[end].next_count)
        end++;
    bool is_whole = steps[end].line > header;
    function->model->prologue_end = address_add(function->model->body.start,
                                                is_whole ? steps[end].address - steps->address : 0);
    for (size_t i = 0; i < function->code.count && !locals->frame_base; i++)
        if (steps[i].pairs.of[PAIR_IX].kind == HOLDS_STACK_OFFSET)
            locals->frame_base = steps[i].pairs.of[PAIR_IX].value;
}

// Tells later functions which registers a call of this one reads.
static void note_arguments(const Locals *locals) {
    const Step *first = locals->function->code.steps;
    unsigned unused = 0;
    for (unsigned reg = 0; reg < C_REGISTER_COUNT; reg++)
        unused |= (unsigned)!first->live[reg] << reg;
    for (size_t i = 0; i < locals->count; i++)
        if (is_register_parameter(locals->items[i].symbol)) {
            locals->cdb->callees[first->address].unused_registers = (uint16_t)unused;
            return;
        }
    locals->cdb->callees[first->address].unused_registers = UINT16_MAX;
}

static void add_local(const Locals *locals, Local *local) {
    local->block = find_block(locals, local);
    CVariable *variable = cdb_new_variable(locals->cdb, local->symbol);
    if (!variable)
        return;
    if (local->declared && !local->symbol->has_address)
        locate(locals, local, variable);
    const CVariable **tail =
        local->is_parameter ? &locals->function->model->parameters : &local->block->variables;
    while (*tail)
        tail = &((CVariable *)*tail)->next;
    *tail = variable;
}

static void gather(Locals *locals) {
    const Cdb *cdb = locals->cdb;
    const CdbFunction *function = locals->function;
    CSpan whole = {function->definition.parameters.first, function->definition.body.last};
    for (const CdbSymbol *symbol = cdb->symbols; symbol < cdb->symbols + cdb->symbol_count;
         symbol++) {
        const char *dot = strrchr(symbol->scope, '.');
        // Level 0 has the compiler's own spill slots.
        if (symbol->scope[0] == 'L' && symbol->level > 0 && symbol->type->kind != C_FUNCTION &&
            strcmp(dot ? dot + 1 : symbol->scope + 1, function->model->name) == 0 &&
            (!function->source || c_source_find(function->source, whole, symbol->name)))
            locals->items[locals->count++] =
                (Local){symbol, is_register_parameter(symbol) || is_stack_parameter(symbol),
                        .scope = function->definition.body};
    }
}

void cdb_add_locals(Cdb *cdb, CdbFunction *function) {
    Locals locals = {cdb, function, .items = calloc(cdb->symbol_count, sizeof(Local))};
    if (!locals.items) {
        builder_out_of_memory(cdb->builder);
        return;
    }
    gather(&locals);
    sort_array(locals.items, locals.count, sizeof(Local), compare_blocks);
    for (size_t i = 0; function->source && i < locals.count; i++)
        find_declarations(&locals, locals.items[i].symbol->name);
    sort_array(locals.items, locals.count, sizeof(Local), compare_declarations);
    function->model->return_value = find_result(&locals);
    c_code_analyse(&function->code, cdb->builder, cdb->callees, &function->model->return_value);
    study_prologue(&locals);
    note_arguments(&locals);
    for (size_t i = 0; i < locals.count; i++)
        add_local(&locals, &locals.items[i]);
    free(locals.items);
}
