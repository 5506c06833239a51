// Values and their types as text.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "debug/value.h"

// A summary takes no further child once it is this long.
enum { SUMMARY_WIDTH = 72, MAX_SUMMARY_DEPTH = 3, MAX_STRING = 64 };
enum { FLOAT_LEAST_DIGITS = 6, FLOAT_EXACT_DIGITS = 9, HEX_DIGIT_BITS = 4, NUMBER_BITS = 64 };

typedef struct Formatter {
    const Target *target;
    ValueRadix radix;
    Buffer *out;
    size_t limit; // The size of `out` at which a summary is cut short.
} Formatter;

static void append_character(uint8_t code, char quote, Buffer *out) {
    static const char meanings[] = "\n\r\t\\", escapes[] = "nrt\\0";
    const char *special = strchr(meanings, code);
    if (special)
        buffer_printf(out, "\\%c", escapes[special - meanings]);
    else if (code < ' ' || code > '~')
        buffer_printf(out, "\\x%02x", code);
    else
        buffer_printf(out, code == (uint8_t)quote ? "\\%c" : "%c", code);
}

static void append_string(const Formatter *formatter, Address start, uint32_t size) {
    const Machine *machine = target_machine(formatter->target);
    buffer_append_byte(formatter->out, '"');
    uint32_t length = 0;
    for (; length < size && machine_peek(machine, start) != 0; length++) {
        if (length == MAX_STRING) {
            buffer_append_text(formatter->out, "\"...");
            return;
        }
        append_character(machine_peek(machine, start), '"', formatter->out);
        start = address_add(start, 1);
    }
    buffer_append_byte(formatter->out, '"');
}

// SDCC's char is its uint8_t too, so only what reads as text is shown as text.
static bool holds_text(const Formatter *formatter, const Value *array) {
    if (array->kind != VALUE_C || array->type->target->kind != C_CHAR ||
        formatter->radix == VALUE_HEX)
        return false;
    const Machine *machine = target_machine(formatter->target);
    for (int i = 0; i < (int)MIN(array->size, MAX_STRING); i++) {
        uint8_t code = machine_peek(machine, address_add(array->address, i));
        if (code == 0)
            return i > 0;
        if ((code < ' ' || code > '~') && !strchr("\n\r\t", code))
            return false;
    }
    return array->size > 0;
}

// The fewest digits that read back as the same float.
static void append_float(float number, Buffer *out) {
    size_t start = out->size;
    for (int digits = FLOAT_LEAST_DIGITS; digits <= FLOAT_EXACT_DIGITS; digits++) {
        buffer_truncate(out, start);
        buffer_printf(out, "%.*g", digits, (double)number);
        if (out->failed || strtof(buffer_text(out) + start, NULL) == number)
            return;
    }
}

static void append_address(const Formatter *formatter, Address address) {
    const DebugInfo *info = target_debug_info(formatter->target);
    uint16_t offset = address_offset(address);
    if (address_bank(address) == NO_BANK)
        address = bus_locate(&target_machine(formatter->target)->bus, offset);
    buffer_printf(formatter->out, "0x%04x", offset);
    const Symbol *symbol = offset != 0 ? debug_info_symbol_at(info, address) : NULL;
    if (!symbol)
        return;
    buffer_printf(formatter->out, " <%s", symbol->name);
    if (offset != address_offset(symbol->address))
        buffer_printf(formatter->out, "+%u", (uint16_t)(offset - address_offset(symbol->address)));
    buffer_append_byte(formatter->out, '>');
}

static void append_pointer(const Formatter *formatter, const Value *value) {
    Address address = 0;
    value_memory_reference(formatter->target, value, &address);
    append_address(formatter, address);
    if (value_pointee_type(value)->kind == C_CHAR && address_offset(address) != 0) {
        buffer_append_byte(formatter->out, ' ');
        append_string(formatter, address, ADDRESS_SPACE);
    }
}

static void append_integer(const Formatter *formatter, const Value *value, int64_t number) {
    bool is_raw = value->kind == VALUE_REGISTER || value->kind == VALUE_DATA;
    bool is_hex = formatter->radix == VALUE_HEX || (formatter->radix == VALUE_NATURAL && is_raw);
    unsigned bits = MIN(value_bit_count(value), NUMBER_BITS);
    if (!is_hex || (bits < HEX_DIGIT_BITS && value->kind != VALUE_C)) {
        if (value_is_signed(value))
            buffer_printf(formatter->out, "%" PRId64, number);
        else
            buffer_printf(formatter->out, "%" PRIu64, (uint64_t)number);
    } else if (value->kind == VALUE_NUMBER) {
        buffer_printf(formatter->out, "%s0x%" PRIx64, number < 0 ? "-" : "",
                      number < 0 ? -(uint64_t)number : (uint64_t)number);
    } else {
        buffer_printf(formatter->out, "0x%0*" PRIx64,
                      (int)(bits + HEX_DIGIT_BITS - 1) / HEX_DIGIT_BITS,
                      (uint64_t)number & UINT64_MAX >> (NUMBER_BITS - bits));
    }
}

static void append_scalar(const Formatter *formatter, const Value *value, int64_t number,
                          unsigned depth) {
    CTypeKind kind = value->kind == VALUE_C ? value->type->kind : C_INTEGER;
    if (value_pointee_type(value))
        append_pointer(formatter, value);
    else if (kind == C_FLOAT)
        append_float(value_float_from_bits(number), formatter->out);
    else if (kind == C_BOOL && (number == 0 || number == 1))
        buffer_append_text(formatter->out, number ? "true" : "false");
    else
        append_integer(formatter, value, number);
    bool is_visible = number >= ' ' && number <= '~';
    bool has_escape = number == '\n' || number == '\r' || number == '\t';
    if (kind == C_CHAR && !value->bit_count && depth == 0 && (is_visible || has_escape)) {
        buffer_append_text(formatter->out, " '");
        append_character((uint8_t)number, '\'', formatter->out);
        buffer_append_byte(formatter->out, '\'');
    }
}

static void append_value(const Formatter *formatter, const Value *value, unsigned depth) {
    Buffer *out = formatter->out;
    int64_t number = 0;
    if (value->place == VALUE_UNAVAILABLE) {
        buffer_append_text(out, "<unavailable>");
    } else if (value_read(formatter->target, value, &number)) {
        append_scalar(formatter, value, number, depth);
    } else if (value->size == 0) {
        append_address(formatter, value->address);
    } else if (value_is_array(value) && holds_text(formatter, value)) {
        append_string(formatter, value->address, value->size);
    } else {
        bool has_names = !value_is_array(value);
        size_t count = value_child_count(formatter->target, value);
        buffer_append_byte(out, '{');
        for (size_t i = 0; i < count; i++) {
            buffer_append_text(out, i > 0 ? ", " : "");
            if (depth == MAX_SUMMARY_DEPTH || out->size >= formatter->limit) {
                buffer_append_text(out, "...");
                break;
            }
            Value child = value_child(formatter->target, value, i, has_names ? out : NULL);
            buffer_append_text(out, has_names ? " = " : "");
            append_value(formatter, &child, depth + 1);
        }
        buffer_append_byte(out, '}');
    }
}

void value_format(const Target *target, const Value *value, ValueRadix radix, Buffer *out) {
    append_value(&(Formatter){target, radix, out, out->size + SUMMARY_WIDTH}, value, 0);
}

static bool is_derived(const CType *type) {
    return type->kind == C_POINTER || type->kind == C_ARRAY || type->kind == C_FUNCTION;
}

static bool needs_brackets(const CType *type) {
    return type->kind == C_POINTER && is_derived(type->target) && type->target->kind != C_POINTER;
}

// What C writes to the left of a declared name.
static void append_type_start(const CType *type, bool is_outermost, Buffer *out) {
    if (is_derived(type)) {
        append_type_start(type->target, false, out);
        if (type->kind == C_POINTER)
            buffer_append_text(out, needs_brackets(type) ? "(*" : "*");
        return;
    }
    const char *keyword = type->kind == C_STRUCT  ? "struct "
                          : type->kind == C_UNION ? "union "
                                                  : "";
    const char *fallback = type->kind == C_VOID ? "void" : "{...}";
    buffer_printf(out, "%s%s%s", keyword, type->name ? type->name : fallback,
                  is_outermost ? "" : " ");
}

static void append_c_type(const CType *type, Buffer *out) {
    append_type_start(type, true, out);
    for (; is_derived(type); type = type->target) {
        if (type->kind == C_ARRAY)
            buffer_printf(out, "[%" PRIu32 "]", type->count);
        else if (type->kind == C_FUNCTION)
            buffer_append_text(out, "()");
        else if (needs_brackets(type))
            buffer_append_byte(out, ')');
    }
}

void value_append_type(const Value *value, Buffer *out) {
    if (value->kind == VALUE_C)
        append_c_type(value->type, out);
    else if (value->kind == VALUE_ADDRESS)
        append_c_type(&(CType){.kind = C_POINTER, .target = value->type}, out);
    else if (value->kind == VALUE_NUMBER || value->kind == VALUE_FLAG)
        buffer_append_text(out, value->kind == VALUE_FLAG ? "flag" : "number");
    else if (value_is_array(value))
        buffer_printf(out, "byte[%" PRIu32 "]", value->size);
    else
        buffer_append_text(out, value->size == 1 ? "byte" : "word");
}
