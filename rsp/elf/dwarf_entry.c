#include "rsp/elf/dwarf_entry.h"

#include <stdlib.h>
#include <string.h>

#include "rsp/elf/dwarf.h"
#include "rsp/elf/encoding.h"

void dwarf_begin_unit(DwarfWriter *writer) {
    writer->unit_start = writer->info->size;
    writer->unit_length = encode_length_begin(writer->info);
    encode_u16(writer->info, DWARF_VERSION);
    encode_u32(writer->info, 0); // All units share one table of abbreviations.
    buffer_append_byte(writer->info, DWARF_ADDRESS_SIZE);
}

void dwarf_end_unit(DwarfWriter *writer) {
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

void dwarf_finish(DwarfWriter *writer) {
    for (size_t i = 0; i < writer->shape_count; i++) {
        encode_uleb128(writer->abbreviations, i + 1);
        buffer_append(writer->abbreviations, writer->shapes[i].bytes, writer->shapes[i].size);
        buffer_free(&writer->shapes[i]);
    }
    buffer_append_byte(writer->abbreviations, 0);
    free(writer->shapes);
}
