// SDCC's .cdb file: each module's symbols and types, then the addresses that the linker gave them.
#include "debug/symbols/readers/sdcc_cdb.h"

#include <stdlib.h>
#include <string.h>

#include "debug/symbols/draft.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/text_file.h"

// The stack, registers and I/O ports, as a record's address space.
enum { SPACE_STACK = 'B', SPACE_REGISTERS = 'R', SPACE_PORT = 'I' };

void *cdb_allocate(Cdb *cdb, size_t size) {
    void *memory = model_allocate(cdb->builder->info, size);
    if (!memory)
        builder_out_of_memory(cdb->builder);
    return memory;
}

CVariable *cdb_new_variable(Cdb *cdb, const CdbSymbol *symbol) {
    CVariable *variable = cdb_allocate(cdb, sizeof *variable);
    CRange *range = cdb_allocate(cdb, sizeof *range);
    if (!variable || !range)
        return NULL;
    Address address = builder_place(cdb->builder, (Location){symbol->address, PAGE_NOT_GIVEN});
    *range = (CRange){0, ADDRESS_SPACE, {.kind = C_AT_ADDRESS, .address = address}};
    *variable = (CVariable){.name = builder_keep(cdb->builder, symbol->name, strlen(symbol->name)),
                            .type = symbol->type,
                            .is_external = symbol->scope[0] == 'G',
                            .ranges = range,
                            .range_count = symbol->has_address};
    return variable;
}

static bool parse_link(Cdb *cdb, char *text) {
    char *colon = strrchr(text, ':');
    char *end;
    unsigned long address = colon ? strtoul(colon + 1, &end, 16) : 0;
    if (!colon || end == colon + 1 || end[strspn(end, " \t")])
        return false;
    if ((text[0] != 'A' && text[0] != 'C') || text[1] != '$') {
        uint32_t *entry = name_table_at(&cdb->addresses, text, (size_t)(colon - text));
        if (entry)
            *entry = (uint16_t)address;
        else
            builder_out_of_memory(cdb->builder);
        return true;
    }
    char *line = strchr(text + 2, '$');
    if (!line)
        return false;
    *line++ = '\0';
    CdbPlaces *places = text[0] == 'A' ? &cdb->instructions : &cdb->lines;
    if (builder_reserve(cdb->builder, &places->items, &places->capacity, places->count + 1,
                        sizeof(CdbPlace)))
        places->items[places->count++] =
            (CdbPlace){text + 2, (uint32_t)strtoul(line, NULL, 10), (uint16_t)address};
    return true;
}

// Nowhere, unless there is a register for each byte.
static CLocation parse_registers(const char *text, uint32_t size) {
    CLocation home = {.kind = C_IN_REGISTERS};
    for (text = strchr(text, '['); text && *text && *text != ']';) {
        size_t length = strcspn(++text, ",]");
        uint8_t reg = 0;
        while (reg < C_REGISTER_COUNT && (strlen(c_register_name(reg)) != length ||
                                          strncmp(text, c_register_name(reg), length) != 0))
            reg++;
        if (reg == C_REGISTER_COUNT || home.register_count == C_MAX_REGISTERS)
            return (CLocation){0};
        home.registers[home.register_count++] = reg;
        text += length;
    }
    return home.register_count == size ? home : (CLocation){0};
}

// A function's address has the level "0", where its other records have "0_0".
static uint32_t find_address(Cdb *cdb, const CdbSymbol *symbol, const char *key, size_t length) {
    uint32_t address = name_table_get(&cdb->addresses, key, length);
    if (address == NO_INDEX && symbol->is_function) {
        Buffer other = {0};
        const char *name = strchr(key, '$') + 1;
        buffer_append(&other, key, (size_t)(name - key) + strcspn(name, "$"));
        buffer_append_text(&other, "$0$0");
        address = name_table_get(&cdb->addresses, buffer_text(&other), other.size);
        buffer_free(&other);
    }
    return address;
}

static bool parse_symbol(Cdb *cdb, char *text, bool is_function) {
    char *name = strchr(text, '$');
    char *level = name ? strchr(name + 1, '$') : NULL;
    char *block = level ? strchr(level + 1, '$') : NULL;
    char *at = block ? strchr(block, '(') : NULL;
    if (!at)
        return false;
    CdbSymbol symbol = {text, name + 1, (unsigned)strtoul(level + 1, NULL, 10),
                        (unsigned)strtoul(block + 1, NULL, 10), .is_function = is_function};
    uint32_t address = find_address(cdb, &symbol, text, (size_t)(at - text));
    symbol.type = cdb_parse_type(cdb, &at, &(CMember){0});
    if (!symbol.type || strlen(at) < strlen(",C,0,0") ||
        (is_function && symbol.type->kind != C_FUNCTION))
        return false;
    *name = *level = '\0';
    symbol.has_address = address != NO_INDEX && at[1] != SPACE_PORT;
    symbol.address = (uint16_t)address;
    if (at[1] == SPACE_STACK)
        symbol.home = (CLocation){.kind = C_AT_ENTRY_SP,
                                  .offset = (int16_t)strtol(at + strlen(",B,1,"), NULL, 10)};
    else if (at[1] == SPACE_REGISTERS)
        symbol.home = parse_registers(at, symbol.type->size);
    if (symbol.type->kind == C_FUNCTION ||
        (symbol.type->kind == C_POINTER && symbol.type->target->kind == C_FUNCTION)) {
        uint32_t *entry = name_table_at(&cdb->callable, symbol.name, strlen(symbol.name));
        if (entry)
            *entry = 0;
        else
            builder_out_of_memory(cdb->builder);
    }
    if (builder_reserve(cdb->builder, &cdb->symbols, &cdb->symbol_capacity, cdb->symbol_count + 1,
                        sizeof symbol))
        cdb->symbols[cdb->symbol_count++] = symbol;
    return true;
}

// Every module that declares a global has a record of it, and the fullest is the one to keep.
static CVariable *find_global(const Cdb *cdb, const char *name) {
    for (const CUnit *unit = cdb->builder->info->c_units; unit; unit = unit->next)
        for (const CVariable *variable = unit->variables; variable; variable = variable->next)
            if (variable->is_external && strcmp(variable->name, name) == 0)
                return (CVariable *)variable;
    return NULL;
}

static void add_globals(Cdb *cdb) {
    const CVariable **tail = &cdb->unit->variables;
    for (size_t i = 0; i < cdb->symbol_count; i++) {
        const CdbSymbol *symbol = &cdb->symbols[i];
        if (!symbol->has_address || symbol->scope[0] == 'L' || symbol->type->kind == C_FUNCTION ||
            strncmp(symbol->name, "__", 2) == 0)
            continue;
        CVariable *variable = symbol->scope[0] == 'G' ? find_global(cdb, symbol->name) : NULL;
        if (variable && variable->type->size < symbol->type->size)
            variable->type = symbol->type;
        if (variable || !(variable = cdb_new_variable(cdb, symbol)))
            continue;
        *tail = variable;
        tail = &variable->next;
        builder_add_symbol(cdb->builder, &(SymbolFact){symbol->name,
                                                       strlen(symbol->name),
                                                       ROLE_DATA,
                                                       {symbol->address, PAGE_NOT_GIVEN},
                                                       symbol->type->size});
    }
}

static void end_module(Cdb *cdb) {
    cdb->unit = cdb->module && cdb->symbol_count ? cdb_allocate(cdb, sizeof(CUnit)) : NULL;
    if (cdb->unit && !cdb->builder->failed) {
        CUnit **tail = &cdb->builder->info->c_units;
        while (*tail)
            tail = (CUnit **)&(*tail)->next;
        *tail = cdb->unit;
        cdb->unit->name = builder_keep(cdb->builder, cdb->module, strlen(cdb->module));
        add_globals(cdb);
        cdb_add_functions(cdb);
    }
    cdb->symbol_count = cdb->type_count = 0;
    name_table_free(&cdb->type_numbers);
    name_table_free(&cdb->callable);
    cdb->type_numbers = cdb->callable = (NameTable){0};
}

static bool parse_record(Cdb *cdb, char *line) {
    char *tag = strchr(line, '$');
    switch (line[0] && line[1] == ':' ? line[0] : 0) {
    case 'M':
        end_module(cdb);
        line[strcspn(line, " \t")] = '\0';
        cdb->module = line + 2;
        return true;
    case 'F':
    case 'S':
        return parse_symbol(cdb, line + 2, line[0] == 'F');
    case 'T':
        return tag && cdb_parse_struct(cdb, tag + 1);
    default:
        return line[strspn(line, " \t")] == '\0';
    }
}

static int compare_places(const void *left, const void *right) {
    const CdbPlace *a = left;
    const CdbPlace *b = right;
    return a->address != b->address ? a->address - b->address : compare_numbers(a->line, b->line);
}

static void read_cdb(Builder *builder, char *text) {
    Cdb cdb = {.builder = builder, .last_type = builder->info->c_types};
    while (cdb.last_type && cdb.last_type->next)
        cdb.last_type = (CType *)cdb.last_type->next;
    cdb.callees = calloc(ADDRESS_SPACE, sizeof(Callee));
    if (!cdb.callees)
        builder_out_of_memory(builder);
    char **lines = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (char *line; (line = text_file_next_line(&text)) &&
                     builder_reserve(builder, (void *)&lines, &capacity, count + 1, sizeof line);) {
        bool is_link = strncmp(line, "L:", 2) == 0;
        lines[count++] = is_link && parse_link(&cdb, line + 2) ? NULL : line;
    }
    sort_array(cdb.instructions.items, cdb.instructions.count, sizeof(CdbPlace), compare_places);
    sort_array(cdb.lines.items, cdb.lines.count, sizeof(CdbPlace), compare_places);
    for (size_t i = 0; i < count && !builder->failed; i++)
        if (lines[i] && !parse_record(&cdb, lines[i]))
            builder_warn(builder, (uint32_t)i + 1,
                         "skipped the damaged record \"%.60s\"; build the program again", lines[i]);
    end_module(&cdb);
    free((void *)lines);
    free((void *)cdb.types);
    free(cdb.symbols);
    free(cdb.callees);
    free(cdb.instructions.items);
    free(cdb.lines.items);
    name_table_free(&cdb.addresses);
}

static bool recognises(const char *text) {
    text += strspn(text, " \t\n");
    return (strncmp(text, "M:", 2) == 0 && (strstr(text, "\nS:") || strstr(text, "\nL:"))) ||
           (strncmp(text, "L:", 2) == 0 && text[strcspn(text, "$ \t\n")] == '$');
}

const Reader sdcc_cdb_reader = {
    .title = "SDCC debug file",
    .extensions = {".cdb"},
    .recognises = recognises,
    .read = read_cdb,
};
