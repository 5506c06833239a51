// Writes .debug_info entries, and makes up the abbreviations that describe them.
#pragma once

#include "base/buffer.h"

typedef enum DwarfTag {
    DW_TAG_ARRAY_TYPE = 0x01,
    DW_TAG_LEXICAL_BLOCK = 0x0b,
    DW_TAG_COMPILE_UNIT = 0x11,
    DW_TAG_SUBRANGE_TYPE = 0x21,
    DW_TAG_BASE_TYPE = 0x24,
    DW_TAG_SUBPROGRAM = 0x2e,
    DW_TAG_VARIABLE = 0x34,
} DwarfTag;

typedef enum DwarfAttributeName {
    DW_AT_LOCATION = 0x02,
    DW_AT_NAME = 0x03,
    DW_AT_BYTE_SIZE = 0x0b,
    DW_AT_STMT_LIST = 0x10,
    DW_AT_LOW_PC = 0x11,
    DW_AT_HIGH_PC = 0x12,
    DW_AT_LANGUAGE = 0x13,
    DW_AT_CONST_VALUE = 0x1c,
    DW_AT_PRODUCER = 0x25,
    DW_AT_COUNT = 0x37,
    DW_AT_DECL_FILE = 0x3a,
    DW_AT_DECL_LINE = 0x3b,
    DW_AT_ENCODING = 0x3e,
    DW_AT_EXTERNAL = 0x3f,
    DW_AT_TYPE = 0x49,
    DW_AT_MAIN_SUBPROGRAM = 0x6a,
} DwarfAttributeName;

typedef enum DwarfForm {
    DW_FORM_ADDR = 0x01,
    DW_FORM_STRING = 0x08,
    DW_FORM_UDATA = 0x0f,
    DW_FORM_REF4 = 0x13,
    DW_FORM_SEC_OFFSET = 0x17,
    DW_FORM_EXPRLOC = 0x18,
    DW_FORM_FLAG_PRESENT = 0x19,
} DwarfForm;

typedef struct DwarfAttribute {
    DwarfAttributeName name;
    DwarfForm form;
    uint32_t number;   // The value, or an expression's size.
    const void *bytes; // A string or an expression.
} DwarfAttribute;

// Start with the two sections set, and the rest zero.
typedef struct DwarfWriter {
    Buffer *info;
    Buffer *abbreviations;
    Buffer *shapes; // Each abbreviation, without its number.
    size_t shape_count, shape_capacity;
    size_t unit_start, unit_length;
} DwarfWriter;

void dwarf_begin_unit(DwarfWriter *writer);
void dwarf_end_unit(DwarfWriter *writer);

// Returns the value by which DW_FORM_REF4 refers to the entry.
uint32_t dwarf_add_entry(DwarfWriter *writer, DwarfTag tag, bool has_children,
                         const DwarfAttribute *attributes, size_t count);
void dwarf_end_children(DwarfWriter *writer);

// Writes the abbreviations and frees the writer's own memory.
void dwarf_finish(DwarfWriter *writer);
