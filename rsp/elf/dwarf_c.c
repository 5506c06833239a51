// The unit for one C source: its variables, functions and blocks.
#include "rsp/elf/dwarf_location.h"
#include "rsp/elf/dwarf_types.h"
#include "rsp/elf/encoding.h"

static void add_variables(DwarfTypes *types, const CVariable *variable, DwarfTag tag) {
    for (; variable; variable = variable->next) {
        Buffer expression = {0};
        const DwarfAttribute attributes[] = {
            name_attribute(variable->name),
            flag_attribute(DW_AT_EXTERNAL, variable->is_external),
            dwarf_locate_variable(types->dwarf, variable, &expression),
            type_attribute(),
        };
        dwarf_add_typed_entry(types, variable->type, tag, false, attributes, COUNT_OF(attributes));
        buffer_free(&expression);
    }
}

static void fill_block(DwarfTypes *types, const CBlock *block) {
    Dwarf *dwarf = types->dwarf;
    add_variables(types, block->variables, DW_TAG_VARIABLE);
    for (const CBlock *inner = block->blocks; inner; inner = inner->next) {
        dwarf_begin_block(&dwarf->writer, flat_from_address(dwarf->map, inner->start), inner->size);
        fill_block(types, inner);
    }
    dwarf_end_children(&dwarf->writer);
}

static void add_function(DwarfTypes *types, const CFunction *function) {
    const Dwarf *dwarf = types->dwarf;
    const CBlock *body = &function->body;
    const SourceLine *line = debug_info_line_at(dwarf->info, body->start);
    const DwarfAttribute attributes[] = {
        name_attribute(function->name),
        flag_attribute(DW_AT_EXTERNAL, function->is_external),
        flag_attribute(DW_AT_PROTOTYPED, true),
        convention_attribute(),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, flat_from_address(dwarf->map, body->start)),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_UDATA, body->size),
        number_attribute(DW_AT_DECL_FILE, DW_FORM_UDATA,
                         line ? dwarf->file_numbers[line->file] : 0),
        number_attribute(DW_AT_DECL_LINE, DW_FORM_UDATA, line ? line->line : 0),
        type_attribute(),
    };
    dwarf_add_typed_entry(types, function->return_type, DW_TAG_SUBPROGRAM, true, attributes,
                          COUNT_OF(attributes));
    add_variables(types, function->parameters, DW_TAG_FORMAL_PARAMETER);
    fill_block(types, body);
}

static DwarfAttribute write_ranges(Dwarf *dwarf, const CUnit *unit) {
    if (!unit->functions)
        return (DwarfAttribute){0};
    uint32_t offset = dwarf->ranges->size;
    for (const CFunction *function = unit->functions; function; function = function->next) {
        uint32_t start = flat_from_address(dwarf->map, function->body.start);
        encode_u32(dwarf->ranges, start);
        encode_u32(dwarf->ranges, start + function->body.size);
    }
    buffer_extend(dwarf->ranges, 2 * DWARF_ADDRESS_SIZE);
    return number_attribute(DW_AT_RANGES, DW_FORM_SEC_OFFSET, offset);
}

void dwarf_write_c_unit(Dwarf *dwarf, const CUnit *unit) {
    size_t file;
    const char *name = debug_info_find_file(dwarf->info, unit->name, &file)
                           ? debug_info_file(dwarf->info, file)->path
                           : unit->name;
    DwarfTypes types = {.dwarf = dwarf};
    dwarf_begin_unit(&dwarf->writer, name, DW_LANG_C99, dwarf_write_lines(dwarf, unit),
                     write_ranges(dwarf, unit));
    add_variables(&types, unit->variables, DW_TAG_VARIABLE);
    for (const CFunction *function = unit->functions; function; function = function->next)
        add_function(&types, function);
    dwarf_finish_types(&types);
    dwarf_end_unit(&dwarf->writer);
}
