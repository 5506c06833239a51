// The unit for all that is not C: it spans every address, and has the routines, data and constants.
#include "rsp/elf/dwarf.h"
#include "rsp/elf/dwarf_location.h"

typedef struct Unit {
    Dwarf *dwarf;
    const DebugInfo *info;
    DwarfWriter *writer;
    uint32_t byte_type, word_type, constant_type;
    size_t next_line; // The first that lies in no routine written so far.
} Unit;

static uint32_t add_array_type(Unit *unit, uint32_t element_type, uint32_t count) {
    DwarfAttribute element = number_attribute(DW_AT_TYPE, DW_FORM_REF4, element_type);
    uint32_t type = dwarf_add_entry(unit->writer, DW_TAG_ARRAY_TYPE, true, &element, 1);
    dwarf_end_array(unit->writer, count);
    return type;
}

// Assembly has no types, so the size decides.
static uint32_t type_of_size(Unit *unit, uint32_t size) {
    if (size > sizeof(uint16_t))
        return add_array_type(unit, unit->byte_type, size);
    return size == sizeof(uint16_t) ? unit->word_type : unit->byte_type;
}

// `value` gives its location, or its value if it is a constant.
static void add_variable(Unit *unit, const char *name, uint32_t type, DwarfAttribute value) {
    const DwarfAttribute attributes[] = {
        name_attribute(name),
        number_attribute(DW_AT_TYPE, DW_FORM_REF4, type),
        flag_attribute(DW_AT_EXTERNAL, true),
        value,
    };
    dwarf_add_entry(unit->writer, DW_TAG_VARIABLE, false, attributes, COUNT_OF(attributes));
}

static void add_data(Unit *unit, const Symbol *symbol) {
    Buffer expression = {0};
    uint32_t type = type_of_size(unit, symbol->size);
    add_variable(unit, symbol->name, type,
                 dwarf_locate_address(unit->dwarf, symbol->address, &expression));
    buffer_free(&expression);
}

// gdb drops a block that declares nothing. A type does not show in `info locals`.
static void add_block(Unit *unit, const SourceLine *line) {
    const DwarfAttribute attributes[] = {
        name_attribute("<expansion>"),
        number_attribute(DW_AT_TYPE, DW_FORM_REF4, unit->byte_type),
    };
    dwarf_begin_block(unit->writer, flat_from_address(unit->dwarf->map, line->address), line->size);
    dwarf_add_entry(unit->writer, DW_TAG_TYPEDEF, false, attributes, COUNT_OF(attributes));
    dwarf_end_children(unit->writer);
}

// A breakpoint on a line gets one location in each block, so any line that may have come before
// needs a block of its own. That is every line but those that carry on down the first file.
static void add_expansions(Unit *unit, const Symbol *routine) {
    size_t count;
    const SourceLine *lines = debug_info_lines(unit->info, &count);
    const SourceLine *furthest = NULL;
    bool may_repeat = false;
    for (; unit->next_line < count; unit->next_line++) {
        const SourceLine *line = &lines[unit->next_line];
        if (line->address >= routine->address + routine->size)
            break;
        if (line->address < routine->address || !line->is_code)
            continue;
        if (!furthest || (line->file == furthest->file && line->line > furthest->line))
            furthest = line;
        else
            may_repeat = true;
        if (line->size == 0)
            continue;
        if (may_repeat && line->address + line->size <= routine->address + routine->size)
            add_block(unit, line);
        may_repeat = false;
    }
}

static void add_routine(Unit *unit, const Symbol *symbol) {
    const SourceLine *line = debug_info_line_at(unit->info, symbol->address);
    const DwarfAttribute attributes[] = {
        name_attribute(symbol->name),
        flag_attribute(DW_AT_EXTERNAL, true),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR,
                         flat_from_address(unit->dwarf->map, symbol->address)),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_UDATA, MAX(symbol->size, 1)),
        number_attribute(DW_AT_DECL_FILE, DW_FORM_UDATA,
                         line ? unit->dwarf->file_numbers[line->file] : 0),
        number_attribute(DW_AT_DECL_LINE, DW_FORM_UDATA, line ? line->line : 0),
    };
    dwarf_add_entry(unit->writer, DW_TAG_SUBPROGRAM, true, attributes, COUNT_OF(attributes));
    add_expansions(unit, symbol);
    dwarf_end_children(unit->writer);
}

// In a routine that has no lines, gdb would put a breakpoint past bytes that read as an i386
// prologue. It does not look for one in a unit that has a location list, so this routine has a
// variable with an empty list.
static void add_outside_routine(Unit *unit, Buffer *locations) {
    const DwarfAttribute routine[] = {
        name_attribute(OUTSIDE_NAME),
        flag_attribute(DW_AT_EXTERNAL, true),
        flag_attribute(DW_AT_MAIN_SUBPROGRAM, true),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, OUTSIDE_START),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_ADDR, CODE_END),
    };
    const DwarfAttribute variable[] = {
        name_attribute("nothing"),
        number_attribute(DW_AT_TYPE, DW_FORM_REF4, unit->byte_type),
        number_attribute(DW_AT_LOCATION, DW_FORM_SEC_OFFSET, locations->size),
    };
    buffer_extend(locations, 2 * DWARF_ADDRESS_SIZE);
    dwarf_add_entry(unit->writer, DW_TAG_SUBPROGRAM, true, routine, COUNT_OF(routine));
    dwarf_add_entry(unit->writer, DW_TAG_VARIABLE, false, variable, COUNT_OF(variable));
    dwarf_end_children(unit->writer);
}

bool dwarf_hides_symbol(const DebugInfo *info, const Symbol *symbol) {
    return symbol->is_firmware && symbol->kind == SYMBOL_ROUTINE &&
           address_offset(symbol->address) == 0 && c_model_units(info);
}

static void add_symbol(Unit *unit, const Symbol *symbol) {
    if (dwarf_hides_symbol(unit->info, symbol))
        return;
    switch (symbol->kind) {
    case SYMBOL_ROUTINE:
        if (!c_model_function_at(unit->info, symbol->address))
            add_routine(unit, symbol);
        break;
    case SYMBOL_DATA:
        if (!c_model_find_variable(unit->info, symbol->address, symbol->name))
            add_data(unit, symbol);
        break;
    case SYMBOL_CONSTANT:
        add_variable(unit, symbol->name, unit->constant_type,
                     number_attribute(DW_AT_CONST_VALUE, DW_FORM_UDATA, symbol->address));
        break;
    case SYMBOL_LABEL: // gdb finds a DWARF label only from inside its routine; .symtab has them.
        break;
    }
}

static const char *first_source(const Dwarf *dwarf) {
    for (size_t i = 0; i < debug_info_file_count(dwarf->info); i++) {
        if (dwarf->file_numbers[i])
            return debug_info_file(dwarf->info, i)->path;
    }
    return "<no source>";
}

void dwarf_write_assembly_unit(Dwarf *dwarf) {
    DwarfWriter *writer = &dwarf->writer;
    Unit unit = {.dwarf = dwarf, .info = dwarf->info, .writer = writer};
    uint32_t line_table = dwarf_write_lines(dwarf, NULL);
    dwarf_begin_unit(writer, first_source(dwarf), DW_LANG_ASSEMBLER, line_table,
                     number_attribute(DW_AT_HIGH_PC, DW_FORM_ADDR, CODE_END));
    unit.byte_type = dwarf_add_base_type(writer, "byte", sizeof(uint8_t), DW_ATE_UNSIGNED_CHAR);
    unit.word_type = dwarf_add_base_type(writer, "word", sizeof(uint16_t), DW_ATE_UNSIGNED);
    unit.constant_type = dwarf_add_base_type(writer, "int", sizeof(int32_t), DW_ATE_SIGNED);

    size_t count;
    const Symbol *symbols = debug_info_symbols(unit.info, &count);
    for (size_t i = 0; i < count; i++)
        add_symbol(&unit, &symbols[i]);
    // A Z80 gdb has no use for it, and would crash when `start` broke at a routine with no lines.
    if (dwarf->has_i386_registers)
        add_outside_routine(&unit, dwarf->locations);
    dwarf_end_unit(writer);
}
