// Storing the result of an expression in a value.
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "debug/expression.h"

enum { NUMBER_BITS = 64 };

static uint64_t mask_of(const Value *value) {
    return UINT64_MAX >> (NUMBER_BITS - MIN(value_bit_count(value), NUMBER_BITS));
}

static bool store(Target *target, const Value *value, uint64_t number, Error *error) {
    uint64_t mask = mask_of(value) << value->bit_offset;
    uint64_t bits =
        (value_read_place(target, value) & ~mask) | (number << value->bit_offset & mask);
    Address start = 0;
    uint32_t size = 0;
    if (value_extent(value, &start, &size)) {
        uint8_t bytes[sizeof bits];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)(bits >> i * CHAR_BIT);
        return target_write_memory(target, start, bytes, MIN(size, sizeof bytes), error);
    }
    for (size_t i = 0; i < C_MAX_REGISTERS && value->registers[i]; i++) {
        const Register *reg = value->registers[i];
        target_set_register(target, reg, bits & ((1U << reg->bits) - 1));
        bits >>= reg->bits;
    }
    return true;
}

// A register or a byte has no sign, so it takes both. A signed variable takes the bit pattern that
// is shown for it in hexadecimal.
static bool check_range(const Value *value, int64_t number, bool is_negative, bool is_pattern,
                        Error *error) {
    uint64_t mask = mask_of(value);
    bool is_signed = value_is_signed(value);
    bool is_raw = value->kind != VALUE_C && value_bit_count(value) >= CHAR_BIT;
    int64_t least = is_signed || is_raw ? -(int64_t)(mask / 2) - 1 : 0;
    uint64_t most = is_signed && !is_pattern ? mask / 2 : mask;
    if (value->kind == VALUE_C && value->type->kind == C_BOOL)
        most = 1;
    if (value->kind == VALUE_REGISTER && strcasecmp(value->registers[0]->name, "im") == 0)
        most = 2;
    if (is_negative ? number >= least : (uint64_t)number <= most)
        return true;
    return FAIL(error, "%s%" PRIu64 " does not fit; give a value from %" PRId64 " to %" PRIu64,
                is_negative ? "-" : "", is_negative ? -(uint64_t)number : (uint64_t)number, least,
                most);
}

static bool store_float(Target *target, const Value *value, const Value *source, int64_t number,
                        Error *error) {
    float real = value_is_float(source)    ? value_float_from_bits(number)
                 : value_is_signed(source) ? (float)number
                                           : (float)(uint64_t)number;
    if (!isfinite(real))
        return FAIL(error, "the value does not fit in a float");
    return store(target, value, value_float_to_bits(real), error);
}

static bool make_whole(int64_t *number, Error *error) {
    float real = value_float_from_bits(*number);
    if (real != truncf(real) || fabsf(real) >= (float)INT64_MAX)
        return FAIL(error, "%g is not a whole number that fits", (double)real);
    *number = (int64_t)real;
    return true;
}

static bool check_assignable(const Value *value, Error *error) {
    if (value->place == VALUE_UNAVAILABLE)
        return FAIL(error, "the value is unavailable here, so it cannot be changed");
    if (value->place == VALUE_COMPUTED && value->kind == VALUE_REGISTER)
        return FAIL(error, "registers can be changed only in the innermost frame");
    if (value->place == VALUE_COMPUTED)
        return FAIL(error, "only a variable, a register, a flag or memory can be changed");
    return value_is_scalar(value) ||
           FAIL(error, "it is not a single value; change its elements or members one at a time");
}

bool value_assign(Target *target, const Frame *frame, const Value *value, const char *text,
                  Error *error) {
    Value source;
    int64_t number = 0;
    if (!check_assignable(value, error) ||
        !expression_scalar_in_frame(target, frame, text, &source, error))
        return false;
    value_read(target, &source, &number);
    if (value_is_float(value))
        return store_float(target, value, &source, number, error);
    if (value_is_float(&source) && !make_whole(&number, error))
        return false;
    // A number that is written with all 64 bits only looks negative.
    text = text_skip_spaces(text);
    bool is_literal =
        isdigit((uint8_t)*text) && text[strspn(text, "0123456789abcdefABCDEFxX ")] == '\0';
    bool is_negative =
        number < 0 && !is_literal && (value_is_signed(&source) || value_is_float(&source));
    bool is_pattern = strncasecmp(text, "0x", 2) == 0;
    return check_range(value, number, is_negative, is_pattern, error) &&
           store(target, value, (uint64_t)number, error);
}
