// A module's functions and lines. End addresses are often missing from a .cdb file, and a line with
// several runs of code may keep only its last, so both come from the records of the instructions.
#include "debug/symbols/readers/sdcc_cdb.h"

#include <stdlib.h>
#include <string.h>

#include "debug/symbols/draft.h"
#include "debug/symbols/text_file.h"

typedef struct Module {
    Buffer assembly;
    CdbPlaces labels; // For each line of the assembly, the C line in force. Empty without it.
    CSource source;
    const char *source_name;
} Module;

static void read_assembly(Cdb *cdb, Module *module) {
    Buffer name = {0};
    buffer_printf(&name, "%s.asm", cdb->module);
    bool found =
        builder_source_text(cdb->builder, buffer_text(&name), name.size, &module->assembly);
    buffer_free(&name);
    CdbPlaces *labels = &module->labels;
    CdbPlace place = {0};
    char *text = (char *)module->assembly.bytes;
    for (char *line; found && text && (line = text_file_next_line(&text));) {
        line += strspn(line, " \t");
        char *number = strncmp(line, "C$", 2) == 0 ? strchr(line + 2, '$') : NULL;
        if (number) {
            *number = '\0';
            place = (CdbPlace){line + 2, (uint32_t)strtoul(number + 1, NULL, 10), 0};
        }
        bool is_instruction = *line >= 'a' && *line <= 'z';
        if (builder_reserve(cdb->builder, &labels->items, &labels->capacity, labels->count + 1,
                            sizeof place))
            labels->items[labels->count++] = is_instruction ? place : (CdbPlace){0};
    }
}

// How many places lie below the address.
static size_t count_below(const CdbPlaces *places, uint32_t address) {
    size_t low = 0;
    for (size_t high = places->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (places->items[middle].address < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// A function's instructions run on to the next function, another module, or initialisation code.
static size_t count_instructions(const Cdb *cdb, uint16_t start, size_t first) {
    uint32_t limit = ADDRESS_SPACE;
    for (const CdbSymbol *other = cdb->symbols; other < cdb->symbols + cdb->symbol_count; other++)
        if (other->is_function && other->has_address && other->address > start)
            limit = MIN(limit, other->address);
    const CdbPlace *places = cdb->instructions.items;
    size_t end = first;
    while (end < cdb->instructions.count && places[first].address == start &&
           places[end].address < limit && strcmp(places[end].name, places[first].name) == 0 &&
           places[end].line >= places[first].line)
        end++;
    return end - first;
}

static const CdbPlace *exact_line(const Module *module, const CdbPlace *instruction) {
    size_t index = (size_t)instruction->line - 1;
    bool is_known = index < module->labels.count && module->labels.items[index].name;
    return is_known ? &module->labels.items[index] : NULL;
}

static const CdbPlace *recorded_line(const Cdb *cdb, uint16_t start, uint16_t address) {
    size_t count = count_below(&cdb->lines, address + 1U);
    if (count > 0 && cdb->lines.items[count - 1].address >= start)
        return &cdb->lines.items[count - 1];
    return count < cdb->lines.count ? &cdb->lines.items[count] : NULL;
}

static void open_source(Cdb *cdb, Module *module, CdbFunction *function, const CdbPlace *line) {
    if (!module->source_name || strcmp(module->source_name, line->name) != 0) {
        c_source_free(&module->source);
        module->source = (CSource){0};
        module->source_name = line->name;
        c_source_read(&module->source, cdb->builder, line->name);
        cdb->unit->name = builder_keep(cdb->builder, line->name, strlen(line->name));
    }
    if (c_source_definition(&module->source, function->model->name, line->line,
                            &function->definition))
        function->source = &module->source;
}

// The code of an inline function counts, for the analysis, as part of the line that it is used in.
static bool is_own_line(const Module *module, const CdbFunction *function, const CdbPlace *line) {
    const CToken *tokens = module->source.tokens;
    return !function->source || (strcmp(line->name, module->source_name) == 0 &&
                                 line->line >= tokens[function->definition.parameters.first].line &&
                                 line->line <= tokens[function->definition.body.last].line);
}

static void add_steps(Cdb *cdb, Module *module, CdbFunction *function, const CdbPlace *places) {
    Code *code = &function->code;
    function->has_exact_lines = true;
    for (size_t i = 0; i < code->count; i++)
        function->has_exact_lines &= exact_line(module, &places[i]) != NULL;
    LineFact run = {.kind = LINE_CODE};
    for (size_t i = 0; i < code->count; i++) {
        Step *step = &code->steps[i];
        step->address = places[i].address;
        step->instruction = c_code_decode(cdb->builder, step->address);
        const CdbPlace *line = function->has_exact_lines
                                   ? exact_line(module, &places[i])
                                   : recorded_line(cdb, places->address, step->address);
        if (!line)
            continue;
        if (i == 0)
            open_source(cdb, module, function, line);
        step->line = i == 0 || is_own_line(module, function, line) ? line->line : step[-1].line;
        uint32_t file = builder_add_file(cdb->builder, line->name, strlen(line->name), NO_INDEX);
        if (run.size && (run.file != file || run.line != line->line ||
                         run.location.address + run.size != step->address)) {
            builder_add_line(cdb->builder, &run);
            run.size = 0;
        }
        if (!run.size)
            run = (LineFact){file, line->line, LINE_CODE, .location = {step->address, NO_BANK}};
        run.size += step->instruction.length;
    }
    if (run.size)
        builder_add_line(cdb->builder, &run);
}

static void add_function(Cdb *cdb, Module *module, const CdbSymbol *symbol) {
    size_t first = count_below(&cdb->instructions, symbol->address);
    CdbFunction function = {0};
    Code *code = &function.code;
    code->count = count_instructions(cdb, symbol->address, first);
    if (code->count == 0)
        return;
    CFunction *model = function.model = cdb_allocate(cdb, sizeof *model);
    code->steps = model ? calloc(code->count, sizeof(Step)) : NULL;
    if (!code->steps) {
        builder_out_of_memory(cdb->builder);
        return;
    }
    Location start = {symbol->address, PAGE_NOT_GIVEN};
    *model = (CFunction){.unit = cdb->unit,
                         .name = builder_keep(cdb->builder, symbol->name, strlen(symbol->name)),
                         .is_external = symbol->scope[0] == 'G',
                         .return_type = symbol->type->target,
                         .body.start = builder_place(cdb->builder, start)};
    add_steps(cdb, module, &function, cdb->instructions.items + first);
    const Step *last = &code->steps[code->count - 1];
    model->body.size = (uint32_t)(last->address + last->instruction.length - symbol->address);
    builder_add_symbol(cdb->builder, &(SymbolFact){symbol->name, strlen(symbol->name), ROLE_ROUTINE,
                                                   start, model->body.size});
    cdb_add_locals(cdb, &function);
    const CFunction **place = &cdb->unit->functions;
    while (*place && (*place)->body.start < model->body.start)
        place = &((CFunction *)*place)->next;
    model->next = *place;
    *place = model;
    free(code->steps);
}

void cdb_add_functions(Cdb *cdb) {
    Module module = {0};
    read_assembly(cdb, &module);
    for (size_t i = 0; i < cdb->symbol_count && !cdb->builder->failed; i++)
        if (cdb->symbols[i].is_function && cdb->symbols[i].has_address)
            add_function(cdb, &module, &cdb->symbols[i]);
    buffer_free(&module.assembly);
    free(module.labels.items);
    c_source_free(&module.source);
}
