// Writes .debug_info entries, and makes up the abbreviations that describe them.
#pragma once

#include "base/buffer.h"

typedef enum DwarfTag {
    DW_TAG_ARRAY_TYPE = 0x01,
    DW_TAG_FORMAL_PARAMETER = 0x05,
    DW_TAG_LEXICAL_BLOCK = 0x0b,
    DW_TAG_MEMBER = 0x0d,
    DW_TAG_POINTER_TYPE = 0x0f,
    DW_TAG_COMPILE_UNIT = 0x11,
    DW_TAG_STRUCTURE_TYPE = 0x13,
    DW_TAG_SUBROUTINE_TYPE = 0x15,
    DW_TAG_TYPEDEF = 0x16,
    DW_TAG_UNION_TYPE = 0x17,
    DW_TAG_SUBRANGE_TYPE = 0x21,
    DW_TAG_BASE_TYPE = 0x24,
    DW_TAG_SUBPROGRAM = 0x2e,
    DW_TAG_VARIABLE = 0x34,
    DW_TAG_DWARF_PROCEDURE = 0x36,
    DW_TAG_UNSPECIFIED_TYPE = 0x3b,
} DwarfTag;

typedef enum DwarfAttributeName {
    DW_AT_LOCATION = 0x02,
    DW_AT_NAME = 0x03,
    DW_AT_BYTE_SIZE = 0x0b,
    DW_AT_BIT_SIZE = 0x0d,
    DW_AT_STMT_LIST = 0x10,
    DW_AT_LOW_PC = 0x11,
    DW_AT_HIGH_PC = 0x12,
    DW_AT_LANGUAGE = 0x13,
    DW_AT_CONST_VALUE = 0x1c,
    DW_AT_PRODUCER = 0x25,
    DW_AT_PROTOTYPED = 0x27,
    DW_AT_CALLING_CONVENTION = 0x36,
    DW_AT_COUNT = 0x37,
    DW_AT_DATA_MEMBER_LOCATION = 0x38,
    DW_AT_DECL_FILE = 0x3a,
    DW_AT_DECL_LINE = 0x3b,
    DW_AT_DECLARATION = 0x3c,
    DW_AT_ENCODING = 0x3e,
    DW_AT_EXTERNAL = 0x3f,
    DW_AT_TYPE = 0x49,
    DW_AT_RANGES = 0x55,
    DW_AT_MAIN_SUBPROGRAM = 0x6a,
    DW_AT_DATA_BIT_OFFSET = 0x6b,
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

typedef enum DwarfEncoding {
    DW_ATE_BOOLEAN = 0x02,
    DW_ATE_FLOAT = 0x04,
    DW_ATE_SIGNED = 0x05,
    DW_ATE_SIGNED_CHAR = 0x06,
    DW_ATE_UNSIGNED = 0x07,
    DW_ATE_UNSIGNED_CHAR = 0x08,
} DwarfEncoding;

typedef enum DwarfLanguage { DW_LANG_C99 = 0x0c, DW_LANG_ASSEMBLER = 0x8001 } DwarfLanguage;

// An attribute of all zeroes is left out of its entry.
typedef struct DwarfAttribute {
    DwarfAttributeName name;
    DwarfForm form;
    uint32_t number;   // The value, or an expression's size.
    const void *bytes; // A string or an expression.
} DwarfAttribute;

DwarfAttribute name_attribute(const char *name); // Left out if NULL.
DwarfAttribute number_attribute(DwarfAttributeName name, DwarfForm form, uint32_t number);
DwarfAttribute flag_attribute(DwarfAttributeName name, bool is_set);

// Start with the two sections set, and the rest zero.
typedef struct DwarfWriter {
    Buffer *info;
    Buffer *abbreviations;
    Buffer *shapes; // Each abbreviation, without its number.
    size_t shape_count, shape_capacity;
    size_t unit_start, unit_length;
} DwarfWriter;

// `extent` is DW_AT_HIGH_PC or DW_AT_RANGES. The unit's addresses count from zero.
void dwarf_begin_unit(DwarfWriter *writer, const char *name, DwarfLanguage language,
                      uint32_t line_table, DwarfAttribute extent);
void dwarf_end_unit(DwarfWriter *writer);

// Returns the value by which DW_FORM_REF4 refers to the entry.
uint32_t dwarf_add_entry(DwarfWriter *writer, DwarfTag tag, bool has_children,
                         const DwarfAttribute *attributes, size_t count);
void dwarf_end_children(DwarfWriter *writer);
uint32_t dwarf_add_base_type(DwarfWriter *writer, const char *name, uint32_t size,
                             DwarfEncoding encoding);

// Gives an array type its length, and ends it.
void dwarf_end_array(DwarfWriter *writer, uint32_t count);

// Its entries follow, and then dwarf_end_children().
void dwarf_begin_block(DwarfWriter *writer, uint32_t flat, uint32_t size);

// Writes the abbreviations and frees the writer's own memory.
void dwarf_finish(DwarfWriter *writer);
