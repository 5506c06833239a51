// What is known about a C program: its types, functions, scopes and variables.
//
// Everything lives as long as the DebugInfo. Lists are linked through `next`, in source order where
// that is known. Names are as in C, with no leading underscore. Values are little-endian.
#pragma once

#include "debug/symbols/debug_info.h"

typedef enum CTypeKind {
    C_VOID,
    C_INTEGER, // Of 1 to 8 bytes.
    C_CHAR,
    C_BOOL,
    C_FLOAT,    // IEEE 754, in 4 bytes.
    C_POINTER,  // To `target`, which may be a function.
    C_FUNCTION, // Returning `target`. Its parameters are not known.
    C_ARRAY,    // Of `count` times `target`, which is an array again for each further dimension.
    C_STRUCT,
    C_UNION,
} CTypeKind;

typedef struct CType CType;

typedef struct CMember {
    const struct CMember *next;
    const char *name;
    const CType *type;
    uint32_t offset;
    uint8_t bit_offset; // From the lowest bit of the byte at `offset`.
    uint8_t bit_count;  // 0 unless it is a bit field.
} CMember;

struct CType {
    const CType *next; // In the list of all types.
    uint32_t index;    // Its place in that list, from 0.
    CTypeKind kind;
    const char *name; // "unsigned int", or a tag. NULL for derived types and those with no tag.
    uint32_t size;    // 0 for void, a function, or a struct that is only declared.
    bool is_signed;
    const CType *target;
    uint32_t count;
    const CMember *members; // Through a pointer, they may lead back to this type.
};

typedef enum CRegister {
    C_REG_A,
    C_REG_B,
    C_REG_C,
    C_REG_D,
    C_REG_E,
    C_REG_H,
    C_REG_L,
    C_REG_IYH,
    C_REG_IYL,
    C_REGISTER_COUNT
} CRegister;

typedef enum CLocationKind {
    C_NOWHERE,
    C_AT_ADDRESS,
    C_AT_IX,        // At the frame's IX plus `offset`.
    C_AT_ENTRY_SP,  // At `offset` from the frame's return address: 2 is the first stack argument.
    C_IN_REGISTERS, // Known only in the innermost frame.
} CLocationKind;

enum { C_MAX_REGISTERS = 4 };

typedef struct CLocation {
    CLocationKind kind;
    Address address;
    int32_t offset;
    uint8_t register_count;
    uint8_t registers[C_MAX_REGISTERS]; // Each a CRegister, the lowest byte first.
} CLocation;

// Where a variable is while the PC is in a range. An outer frame is looked up by an address inside
// its call, past the first byte (the return address less one), and such a range is never in
// registers.
typedef struct CRange {
    Address start;
    uint32_t size;
    CLocation location;
} CRange;

typedef struct CVariable {
    const struct CVariable *next;
    const char *name;
    const CType *type;
    bool is_external;
    // In order, and never overlapping. Outside them, the value is unavailable. A global or a static
    // has one range, C_AT_ADDRESS, from 0 with size ADDRESS_SPACE.
    const CRange *ranges;
    size_t range_count;
} CVariable;

typedef struct CBlock {
    const struct CBlock *next;
    const struct CBlock *blocks; // Those nested in it. They lie within it, and do not overlap.
    Address start;
    uint32_t size;
    const CVariable *variables; // Static ones too.
} CBlock;

typedef struct CFunction {
    const struct CFunction *next;
    const struct CUnit *unit;
    const char *name;
    bool is_external;
    Address prologue_end; // Where a breakpoint on the function belongs.
    const CType *return_type;
    CLocation return_value; // Just after the return: C_IN_REGISTERS or C_NOWHERE.
    const CVariable *parameters;
    CBlock body; // Its range is the function's.
} CFunction;

typedef struct CUnit {
    const struct CUnit *next;
    const char *name;           // Its source, as debug_info_find_file() takes it.
    const CVariable *variables; // The globals that it defines, and its file statics.
    const CFunction *functions; // Ordered by address.
} CUnit;

const CUnit *c_model_units(const DebugInfo *info);
const CType *c_model_types(const DebugInfo *info, size_t *count);

// Each of these gives NULL if there is none.

const CFunction *c_model_function_at(const DebugInfo *info, Address pc);

// The block directly inside `block` that holds the address.
const CBlock *c_block_inner(const CBlock *block, Address pc);

// As C sees the name at `pc`; failing that, a static of any file.
const CVariable *c_model_find_variable(const DebugInfo *info, Address pc, const char *name);
const CLocation *c_variable_location(const CVariable *variable, Address pc);

// As cpu_find_register() takes it.
const char *c_register_name(CRegister reg);
