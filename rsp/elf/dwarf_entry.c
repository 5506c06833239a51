#include "rsp/elf/dwarf_entry.h"

#include <stdlib.h>
#include <string.h>

#include "rsp/elf/dwarf.h"
#include "rsp/elf/encoding.h"

// gdb takes the byte C3, the Z80's JP, for the i386's RET and sets .debug_frame aside there, unless
// the unit that holds the address names its producer in the manner of GCC 4.5 or later.
static const char PRODUCER[] = "GNU compatible 4.5 (z80dbg)";

DwarfAttribute name_attribute(const char *name) {
    return name ? (DwarfAttribute){DW_AT_NAME, DW_FORM_STRING, 0, name} : (DwarfAttribute){0};
}

DwarfAttribute number_attribute(DwarfAttributeName name, DwarfForm form, uint32_t number) {
    return (DwarfAttribute){name, form, number, NULL};
}

DwarfAttribute flag_attribute(DwarfAttributeName name, bool is_set) {
    return is_set ? number_attribute(name, DW_FORM_FLAG_PRESENT, 0) : (DwarfAttribute){0};
}

void dwarf_begin_unit(DwarfWriter *writer, const char *name, DwarfLanguage language,
                      uint32_t line_table, DwarfAttribute extent) {
    writer->unit_start = writer->info->size;
    writer->unit_length = encode_length_begin(writer->info);
    encode_u16(writer->info, DWARF_VERSION);
    encode_u32(writer->info, 0); // All units share one table of abbreviations.
    buffer_append_byte(writer->info, DWARF_ADDRESS_SIZE);
    const DwarfAttribute attributes[] = {
        name_attribute(name),
        {DW_AT_PRODUCER, DW_FORM_STRING, 0, PRODUCER},
        number_attribute(DW_AT_LANGUAGE, DW_FORM_UDATA, language),
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, 0),
        extent,
        number_attribute(DW_AT_STMT_LIST, DW_FORM_SEC_OFFSET, line_table),
    };
    dwarf_add_entry(writer, DW_TAG_COMPILE_UNIT, true, attributes, COUNT_OF(attributes));
}

void dwarf_end_unit(DwarfWriter *writer) {
    dwarf_end_children(writer);
    encode_length_end(writer->info, writer->unit_length);
}

// Takes over the shape, and returns its abbreviation's number.
static uint32_t intern_shape(DwarfWriter *writer, Buffer shape) {
    for (size_t i = 0; i < writer->shape_count && !shape.failed; i++) {
        const Buffer *known = &writer->shapes[i];
        if (known->size == shape.size && memcmp(known->bytes, shape.bytes, shape.size) == 0) {
            buffer_free(&shape);
            return i + 1;
        }
    }
    if (shape.failed || !array_reserve(&writer->shapes, &writer->shape_capacity,
                                       writer->shape_count + 1, sizeof shape)) {
        writer->info->failed = true;
        buffer_free(&shape);
        return 0;
    }
    writer->shapes[writer->shape_count++] = shape;
    return writer->shape_count;
}

static void write_value(Buffer *out, const DwarfAttribute *attribute) {
    switch (attribute->form) {
    case DW_FORM_ADDR:
    case DW_FORM_REF4:
    case DW_FORM_SEC_OFFSET:
        encode_u32(out, attribute->number);
        break;
    case DW_FORM_STRING:
        encode_string(out, attribute->bytes);
        break;
    case DW_FORM_UDATA:
        encode_uleb128(out, attribute->number);
        break;
    case DW_FORM_EXPRLOC:
        encode_uleb128(out, attribute->number);
        buffer_append(out, attribute->bytes, attribute->number);
        break;
    case DW_FORM_FLAG_PRESENT:
        break;
    }
}

uint32_t dwarf_add_entry(DwarfWriter *writer, DwarfTag tag, bool has_children,
                         const DwarfAttribute *attributes, size_t count) {
    Buffer shape = {0};
    encode_uleb128(&shape, tag);
    buffer_append_byte(&shape, has_children);
    for (size_t i = 0; i < count; i++) {
        if (!attributes[i].name)
            continue;
        encode_uleb128(&shape, attributes[i].name);
        encode_uleb128(&shape, attributes[i].form);
    }
    encode_u16(&shape, 0);

    uint32_t reference = writer->info->size - writer->unit_start;
    encode_uleb128(writer->info, intern_shape(writer, shape));
    for (size_t i = 0; i < count; i++)
        write_value(writer->info, &attributes[i]);
    return reference;
}

void dwarf_end_children(DwarfWriter *writer) {
    buffer_append_byte(writer->info, 0);
}

uint32_t dwarf_add_base_type(DwarfWriter *writer, const char *name, uint32_t size,
                             DwarfEncoding encoding) {
    const DwarfAttribute attributes[] = {
        name_attribute(name),
        number_attribute(DW_AT_BYTE_SIZE, DW_FORM_UDATA, size),
        number_attribute(DW_AT_ENCODING, DW_FORM_UDATA, encoding),
    };
    return dwarf_add_entry(writer, DW_TAG_BASE_TYPE, false, attributes, COUNT_OF(attributes));
}

void dwarf_end_array(DwarfWriter *writer, uint32_t count) {
    DwarfAttribute length = number_attribute(DW_AT_COUNT, DW_FORM_UDATA, count);
    dwarf_add_entry(writer, DW_TAG_SUBRANGE_TYPE, false, &length, 1);
    dwarf_end_children(writer);
}

void dwarf_begin_block(DwarfWriter *writer, uint32_t flat, uint32_t size) {
    const DwarfAttribute attributes[] = {
        number_attribute(DW_AT_LOW_PC, DW_FORM_ADDR, flat),
        number_attribute(DW_AT_HIGH_PC, DW_FORM_UDATA, size),
    };
    dwarf_add_entry(writer, DW_TAG_LEXICAL_BLOCK, true, attributes, COUNT_OF(attributes));
}

void dwarf_finish(DwarfWriter *writer) {
    for (size_t i = 0; i < writer->shape_count; i++) {
        encode_uleb128(writer->abbreviations, i + 1);
        buffer_append(writer->abbreviations, writer->shapes[i].bytes, writer->shapes[i].size);
        buffer_free(&writer->shapes[i]);
    }
    buffer_append_byte(writer->abbreviations, 0);
    free(writer->shapes);
}
