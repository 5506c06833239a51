#include "rsp/elf/dwarf_types.h"

#include <stdlib.h>
#include <string.h>

#include "rsp/elf/encoding.h"

enum { DW_CC_NOCALL = 3 };

DwarfAttribute type_attribute(void) {
    return number_attribute(DW_AT_TYPE, DW_FORM_REF4, 0);
}

DwarfAttribute convention_attribute(void) {
    return number_attribute(DW_AT_CALLING_CONVENTION, DW_FORM_UDATA, DW_CC_NOCALL);
}

void dwarf_add_typed_entry(DwarfTypes *types, const CType *type, DwarfTag tag, bool has_children,
                           const DwarfAttribute *attributes, size_t count) {
    DwarfWriter *writer = &types->dwarf->writer;
    dwarf_add_entry(writer, tag, has_children, attributes, count);
    if (array_reserve(&types->uses, &types->use_capacity, types->use_count + 1, sizeof(TypeUse)))
        types->uses[types->use_count++] = (TypeUse){type, writer->info->size - sizeof(uint32_t)};
    else
        writer->info->failed = true;
}

// Zero for a type that is not a base type.
static DwarfEncoding encoding_of(const CType *type) {
    switch (type->kind) {
    case C_INTEGER:
        return type->is_signed ? DW_ATE_SIGNED : DW_ATE_UNSIGNED;
    case C_CHAR:
        return type->is_signed ? DW_ATE_SIGNED_CHAR : DW_ATE_UNSIGNED_CHAR;
    case C_BOOL:
        return DW_ATE_BOOLEAN;
    case C_FLOAT:
        return DW_ATE_FLOAT;
    default:
        return 0;
    }
}

static void add_member(DwarfTypes *types, const CMember *member) {
    DwarfAttribute attributes[] = {
        name_attribute(member->name),
        number_attribute(DW_AT_DATA_MEMBER_LOCATION, DW_FORM_UDATA, member->offset),
        {0},
        type_attribute(),
    };
    if (member->bit_count > 0) {
        attributes[1] = number_attribute(DW_AT_DATA_BIT_OFFSET, DW_FORM_UDATA,
                                         8 * member->offset + member->bit_offset);
        attributes[2] = number_attribute(DW_AT_BIT_SIZE, DW_FORM_UDATA, member->bit_count);
    }
    dwarf_add_typed_entry(types, member->type, DW_TAG_MEMBER, false, attributes,
                          COUNT_OF(attributes));
}

static void add_record(DwarfTypes *types, const CType *type) {
    DwarfWriter *writer = &types->dwarf->writer;
    const DwarfAttribute attributes[] = {
        name_attribute(type->name),
        type->size > 0 ? number_attribute(DW_AT_BYTE_SIZE, DW_FORM_UDATA, type->size)
                       : flag_attribute(DW_AT_DECLARATION, true),
    };
    dwarf_add_entry(writer, type->kind == C_UNION ? DW_TAG_UNION_TYPE : DW_TAG_STRUCTURE_TYPE, true,
                    attributes, COUNT_OF(attributes));
    for (const CMember *member = type->members; member; member = member->next)
        add_member(types, member);
    dwarf_end_children(writer);
}

static void add_derived(DwarfTypes *types, const CType *type, DwarfTag tag, DwarfAttribute detail) {
    const DwarfAttribute attributes[] = {detail, type_attribute()};
    dwarf_add_typed_entry(types, type->target, tag, tag == DW_TAG_ARRAY_TYPE, attributes,
                          COUNT_OF(attributes));
}

// `watch -location` spells out the underlying type and parses it again, and the parser's `int` is
// the i386's. So an int is a typedef of a short.
static uint32_t add_base_type(DwarfWriter *writer, const CType *type) {
    if (type->kind != C_INTEGER || type->size != sizeof(int16_t) || strstr(type->name, "short"))
        return dwarf_add_base_type(writer, type->name, type->size, encoding_of(type));
    uint32_t underlying = dwarf_add_base_type(writer, type->is_signed ? "short" : "unsigned short",
                                              type->size, encoding_of(type));
    const DwarfAttribute attributes[] = {
        name_attribute(type->name),
        number_attribute(DW_AT_TYPE, DW_FORM_REF4, underlying),
    };
    return dwarf_add_entry(writer, DW_TAG_TYPEDEF, false, attributes, COUNT_OF(attributes));
}

// Returns the value by which entries refer to it.
static uint32_t add_type(DwarfTypes *types, const CType *type) {
    DwarfWriter *writer = &types->dwarf->writer;
    uint32_t reference = writer->info->size - writer->unit_start;
    switch (type->kind) {
    case C_VOID: {
        DwarfAttribute name = name_attribute("void");
        dwarf_add_entry(writer, DW_TAG_UNSPECIFIED_TYPE, false, &name, 1);
        break;
    }
    case C_POINTER:
        add_derived(types, type, DW_TAG_POINTER_TYPE,
                    number_attribute(DW_AT_BYTE_SIZE, DW_FORM_UDATA, type->size));
        break;
    case C_FUNCTION:
        add_derived(types, type, DW_TAG_SUBROUTINE_TYPE, convention_attribute());
        break;
    case C_ARRAY:
        add_derived(types, type, DW_TAG_ARRAY_TYPE, (DwarfAttribute){0});
        dwarf_end_array(writer, type->count);
        break;
    case C_STRUCT:
    case C_UNION:
        add_record(types, type);
        break;
    default:
        return add_base_type(writer, type);
    }
    return reference;
}

void dwarf_finish_types(DwarfTypes *types) {
    Buffer *out = types->dwarf->writer.info;
    size_t count;
    const CType *all = c_model_types(types->dwarf->info, &count);
    uint32_t *references = calloc(count + 1, sizeof *references);
    out->failed |= !references;

    // An expression may name a base type that this unit does not use.
    for (const CType *type = all; type && references; type = type->next) {
        if (encoding_of(type))
            references[type->index] = add_type(types, type);
    }
    // The list grows as types use other types.
    for (size_t i = 0; i < types->use_count && references; i++) {
        TypeUse use = types->uses[i];
        if (!references[use.type->index])
            references[use.type->index] = add_type(types, use.type);
        encode_u32_at(out, use.offset, references[use.type->index]);
    }
    free(references);
    free(types->uses);
}
