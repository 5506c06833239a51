// The values in a test file: their shapes, and what they come to on a target.
//
// A value is a whole number, true, false or an expression in a string. Bytes are Latin-1 text, a
// number or a list of values.
#pragma once

#include <cJSON.h>

#include "debug/target.h"

// Each says whether JSON has the shape, with no need of a target. None takes an empty list.
typedef bool Shape(const cJSON *json, Error *error);
Shape shape_text;    // A string that is not empty.
Shape shape_texts;   // One of those, or a list of them.
Shape shape_count;   // A whole number from 0.
Shape shape_seconds; // A number above 0.
Shape shape_bytes;   // These may be "", which is no bytes at all.
Shape shape_registers;
Shape shape_memory;

// For walking over a list's items, or over a lone item as if it were a list of one.
const cJSON *items_first(const cJSON *json);
const cJSON *items_next(const cJSON *json, const cJSON *item);

// A register or a flag, with the value that a member of "registers" gives for it.
typedef struct RegisterValue {
    const Register *reg;
    uint8_t flag_mask; // 0 for a whole register.
    uint16_t value;
} RegisterValue;

// These take JSON that has the right shape. Bytes are appended.
bool values_bytes(const Target *target, const cJSON *json, Buffer *bytes, Error *error);
bool values_register(const Target *target, const cJSON *member, RegisterValue *out, Error *error);
bool values_memory(const Target *target, const cJSON *member, Address *address, Buffer *bytes,
                   Error *error);
