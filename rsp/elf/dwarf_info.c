// One compilation unit that spans every address, with the routines, variables and constants.
#include "rsp/elf/dwarf.h"
#include "rsp/elf/dwarf_entry.h"
#include "rsp/elf/encoding.h"

enum {
    DW_LANG_ASSEMBLER = 0x8001,
    DW_ATE_SIGNED = 0x05,
    DW_ATE_UNSIGNED = 0x07,
    DW_ATE_UNSIGNED_CHAR = 0x08,
    DW_OP_ADDR = 0x03,
};

// gdb takes the byte C3, the Z80's JP, for the i386's RET and sets .debug_frame aside there, unless
// the unit that holds the address names its producer in the manner of GCC 4.5 or later.
static const char PRODUCER[] = "GNU compatible 4.5 (z80dbg)";

typedef struct Unit {
    const FlatMap *map;
    const DebugInfo *info;
    DwarfWriter writer;
    uint32_t byte_type, word_type, constant_type;
} Unit;

static DwarfAttribute name_attribute(const char *name) {
    return (DwarfAttribute){DW_AT_NAME, DW_FORM_STRING, 0, name};
}

static DwarfAttribute number_attribute(DwarfAttributeName name, DwarfForm form, uint32_t number) {
    return (DwarfAttribute){name, form, number, NULL};
}

static DwarfAttribute flag_attribute(DwarfAttributeName name) {
    return number_attribute(name, DW_FORM_FLAG_PRESENT, 0);
}

static uint32_t add_base_type(Unit *unit, const char *name, uint32_t size, uint32_t encoding) {
    const DwarfAttribute attributes[] = {
        name_attribute(name),
        number_attribute(DW_AT_BYTE_SIZE, DW_FORM_UDATA, size),
        number_attribute(DW_AT_ENCODING, DW_FORM_UDATA, encoding),
    };
    return dwarf_add_entry(&unit->writer, DW_TAG_BASE_TYPE, false, attributes,
                           COUNT_OF(attributes));
}

static uint32_t add_array_type(Unit *unit, uint32_t element_type, uint32_t count) {
    DwarfAttribute element = number_attribute(DW_AT_TYPE, DW_FORM_REF4, element_type);
    DwarfAttribute length = number_attribute(DW_AT_COUNT, DW_FORM_UDATA, count);
    uint32_t type = dwarf_add_entry(&unit->writer, DW_TAG_ARRAY_TYPE, true, &element, 1);
    dwarf_add_entry(&unit->writer, DW_TAG_SUBRANGE_TYPE, false, &length, 1);
    dwarf_end_children(&unit->writer);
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
        flag_attribute(DW_AT_EXTERNAL),
        value,
    };
    dwarf_add_entry(&unit->writer, DW_TAG_VARIABLE, false, attributes, COUNT_OF(attributes));
}

static void add_data(Unit *unit, const Symbol *symbol) {
    uint32_t flat = flat_from_address(unit->map, symbol->address);
    const uint8_t location[] = {DW_OP_ADDR, flat, flat >> 8, flat >> 16, flat >> 24};
    add_variable(unit, symbol->name, type_of_size(unit, symbol->size),
                 (DwarfAttribute){DW_AT_LOCATION, DW_FORM_EXPRLOC, sizeof location, location});
}

static void add_routine(Unit *unit, const Symbol *symbol) {
    const SourceLine *line = debug_info_line_at(unit->info, symbol->address);
    const DwarfAttribute attributes[] = {
        name_attribute(symbol->name),
        flag_attribute(DW_AT_EXTERNAL),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, flat_from_address(unit->map, symbol->address)),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_UDATA, MAX(symbol->size, 1)),
        number_attribute(DW_AT_DECL_FILE, DW_FORM_UDATA, line ? line->file + 1 : 0),
        number_attribute(DW_AT_DECL_LINE, DW_FORM_UDATA, line ? line->line : 0),
    };
    dwarf_add_entry(&unit->writer, DW_TAG_SUBPROGRAM, false, attributes, COUNT_OF(attributes));
}

// In a routine that has no lines, gdb would put a breakpoint past bytes that read as an i386
// prologue. It does not look for one in a unit that has a location list, so this routine has a
// variable with an empty list.
static void add_outside_routine(Unit *unit, Buffer *locations) {
    const DwarfAttribute routine[] = {
        name_attribute(OUTSIDE_NAME),
        flag_attribute(DW_AT_EXTERNAL),
        flag_attribute(DW_AT_MAIN_SUBPROGRAM),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, OUTSIDE_START),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_ADDR, CODE_END),
    };
    const DwarfAttribute variable[] = {
        name_attribute("nothing"),
        number_attribute(DW_AT_TYPE, DW_FORM_REF4, unit->byte_type),
        number_attribute(DW_AT_LOCATION, DW_FORM_SEC_OFFSET, locations->size),
    };
    buffer_extend(locations, 2 * DWARF_ADDRESS_SIZE);
    dwarf_add_entry(&unit->writer, DW_TAG_SUBPROGRAM, true, routine, COUNT_OF(routine));
    dwarf_add_entry(&unit->writer, DW_TAG_VARIABLE, false, variable, COUNT_OF(variable));
    dwarf_end_children(&unit->writer);
}

static void add_symbol(Unit *unit, const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_ROUTINE:
        add_routine(unit, symbol);
        break;
    case SYMBOL_DATA:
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

static void add_unit_entry(Unit *unit) {
    bool has_source = debug_info_file_count(unit->info) > 0;
    const DwarfAttribute attributes[] = {
        name_attribute(has_source ? debug_info_file(unit->info, 0)->path : "<no source>"),
        {DW_AT_PRODUCER, DW_FORM_STRING, 0, PRODUCER},
        number_attribute(DW_AT_LANGUAGE, DW_FORM_UDATA, DW_LANG_ASSEMBLER),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, 0),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_ADDR, CODE_END),
        number_attribute(DW_AT_STMT_LIST, DW_FORM_SEC_OFFSET, 0),
    };
    dwarf_add_entry(&unit->writer, DW_TAG_COMPILE_UNIT, true, attributes, COUNT_OF(attributes));
}

void dwarf_write_info(const FlatMap *map, Buffer *info, Buffer *abbreviations, Buffer *locations) {
    Unit unit = {
        .map = map,
        .info = target_debug_info(map->target),
        .writer = {.info = info, .abbreviations = abbreviations},
    };
    dwarf_begin_unit(&unit.writer);
    add_unit_entry(&unit);
    unit.byte_type = add_base_type(&unit, "byte", sizeof(uint8_t), DW_ATE_UNSIGNED_CHAR);
    unit.word_type = add_base_type(&unit, "word", sizeof(uint16_t), DW_ATE_UNSIGNED);
    unit.constant_type = add_base_type(&unit, "int", sizeof(int32_t), DW_ATE_SIGNED);

    size_t count;
    const Symbol *symbols = debug_info_symbols(unit.info, &count);
    for (size_t i = 0; i < count; i++)
        add_symbol(&unit, &symbols[i]);
    add_outside_routine(&unit, locations);

    dwarf_end_children(&unit.writer);
    dwarf_end_unit(&unit.writer);
    dwarf_finish(&unit.writer);
}
