// The values of C variables in a frame of the stopped target.
#pragma once

#include "debug/backtrace.h"
#include "debug/symbols/c_model.h"

// The address by which a frame's scope and variables are looked up.
Address c_value_scope(const Frame *frame);

// Only the innermost frame has the CPU's registers.
bool c_value_is_innermost(const Target *target, const Frame *frame);

// Where the variable is now: C_AT_ADDRESS, C_IN_REGISTERS, or C_NOWHERE if it is unavailable.
CLocation c_value_locate(const Target *target, const Frame *frame, const CVariable *variable);

// Reads as many bytes as the variable's type has. False if it is unavailable.
bool c_value_read(const Target *target, const Frame *frame, const CVariable *variable,
                  uint8_t *bytes);
