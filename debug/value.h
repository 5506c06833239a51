// Something that a user can look at, open up and change, whatever the protocol.
//
// A Value is a plain struct that may be copied and needs no freeing. It says where its contents
// are, and they are read when asked for. One made from a frame is good until the target runs; its
// types are good until a reload.
#pragma once

#include "debug/c_value.h"

typedef enum ValueKind {
    VALUE_NUMBER, // A signed 64-bit integer.
    VALUE_REGISTER,
    VALUE_FLAG,
    VALUE_DATA,    // Memory with no type: a byte, a word, or for any other size an array of bytes.
    VALUE_C,       // Of `type`.
    VALUE_ADDRESS, // A computed pointer to `type`, such as &x, whose own type the program may lack.
} ValueKind;

typedef enum ValuePlace {
    VALUE_COMPUTED, // It lives nowhere, and `number` holds it.
    VALUE_IN_MEMORY,
    VALUE_IN_REGISTERS,
    VALUE_UNAVAILABLE,
} ValuePlace;

typedef struct Value {
    ValueKind kind;
    ValuePlace place;
    const CType *type;
    uint32_t size;   // In bytes.
    int64_t number;  // For a float, its bits.
    Address address; // In memory. For a computed value, the bank that it has as an address.
    const Register *registers[C_MAX_REGISTERS]; // The lowest first, and NULL past the last.
    uint8_t bit_offset;
    uint8_t bit_count; // 0 unless it is only some of the bits of its place.
} Value;

typedef enum ValueRadix {
    VALUE_NATURAL, // Hexadecimal for registers and untyped memory, and otherwise decimal.
    VALUE_DECIMAL,
    VALUE_HEX,
} ValueRadix;

// Wherever a Frame is taken here, NULL means the innermost. Of an outer frame's registers, only
// PC, SP and IX are available.

Value value_of_number(int64_t number);
Value value_of_register(const Target *target, const Frame *frame, const Register *reg);
Value value_of_flag(const Target *target, const Frame *frame, const Flag *flag);
Value value_of_variable(const Target *target, const Frame *frame, const CVariable *variable);
Value value_of_memory(Address address, uint32_t size);
Value value_of_object(Address address, const CType *type);

// What a data symbol holds; for any other symbol, its address or value.
Value value_of_symbol(const Symbol *symbol);

// False for arrays, structs, unions, functions and void.
bool value_is_scalar(const Value *value);
bool value_is_float(const Value *value);
bool value_is_signed(const Value *value);
unsigned value_bit_count(const Value *value);

// What a pointer points at, and NULL for anything else.
const CType *value_pointee_type(const Value *value);

// A scalar's contents, with its sign; a float gives its bits. False for anything else, and if it is
// unavailable.
bool value_read(const Target *target, const Value *value, int64_t *number);

// The bits of the memory or registers that hold a scalar, with those around a bit field.
uint64_t value_read_place(const Target *target, const Value *value);

// The bytes that hold it. False if it is not in memory.
bool value_extent(const Value *value, Address *start, uint32_t *size);

// The memory to show for it: where a pointer, a 16-bit register or a banked number points, and
// otherwise where it is. False if there is none.
bool value_memory_reference(const Target *target, const Value *value, Address *address);

// Children are an array's elements, the members of a struct or union, what a pointer points at
// unless it is null, or the halves of a register pair.
size_t value_child_count(const Target *target, const Value *value);
bool value_is_array(const Value *value);

// `index` is below the count. Appends "[3]", "next", "*" or "h" to `name`, which may be NULL.
Value value_child(const Target *target, const Value *value, size_t index, Buffer *name);

// Appends an expression for the child, given one for the value.
void value_append_child_expression(const Target *target, const Value *value, size_t index,
                                   const char *parent, Buffer *out);

// Appends one line of bounded length: 65 'A', 0x8000 <name> "Ada", {x = 1, y = 2}, <unavailable>.
void value_format(const Target *target, const Value *value, ValueRadix radix, Buffer *out);

// Appends "struct node *" or "int (*)[3]"; "byte", "word", "byte[8]" or "flag" outside C.
void value_append_type(const Value *value, Buffer *out);

// Evaluates `text` in the frame and stores the result. On failure nothing changes.
bool value_assign(Target *target, const Frame *frame, const Value *value, const char *text,
                  Error *error);

// IEEE 754 single precision, as `number` holds it.
float value_float_from_bits(uint64_t bits);
uint32_t value_float_to_bits(float number);
