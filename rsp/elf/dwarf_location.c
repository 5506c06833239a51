#include "rsp/elf/dwarf_location.h"

#include "rsp/elf/encoding.h"
#include "rsp/elf/frame_record.h"

enum {
    DW_OP_ADDR = 0x03,
    DW_OP_DEREF = 0x06,
    DW_OP_CONSTS = 0x11,
    DW_OP_PLUS = 0x22,
    DW_OP_REG0 = 0x50,
    DW_OP_BREG0 = 0x70,
    DW_OP_PIECE = 0x93,
    DW_OP_CALL4 = 0x99,
    DW_OP_BIT_PIECE = 0x9d,
};

typedef struct RegisterHalf {
    I386Register pair;
    bool is_high;
} RegisterHalf;

static const RegisterHalf HALVES[C_REGISTER_COUNT] = {
    [C_REG_A] = {I386_EAX, true},  [C_REG_B] = {I386_ECX, true},   [C_REG_C] = {I386_ECX, false},
    [C_REG_D] = {I386_EDX, true},  [C_REG_E] = {I386_EDX, false},  [C_REG_H] = {I386_EBX, true},
    [C_REG_L] = {I386_EBX, false}, [C_REG_IYH] = {I386_EDI, true}, [C_REG_IYL] = {I386_EDI, false},
};

// With no location before it, a piece is unavailable.
static void write_piece(Buffer *out, uint32_t size) {
    buffer_append_byte(out, DW_OP_PIECE);
    encode_uleb128(out, size);
}

static bool starts_one_pair(const CLocation *location) {
    for (size_t i = 0; i < location->register_count; i++) {
        const RegisterHalf *half = &HALVES[location->registers[i]];
        if (half->pair != HALVES[location->registers[0]].pair || half->is_high != i)
            return false;
    }
    return true;
}

static void write_registers(Buffer *out, const CLocation *location, uint32_t size) {
    if (location->register_count == size && starts_one_pair(location)) {
        buffer_append_byte(out, DW_OP_REG0 + HALVES[location->registers[0]].pair);
        return;
    }
    for (size_t i = 0; i < location->register_count; i++) {
        const RegisterHalf *half = &HALVES[location->registers[i]];
        buffer_append_byte(out, DW_OP_REG0 + half->pair);
        buffer_append_byte(out, DW_OP_BIT_PIECE);
        encode_uleb128(out, 8);
        encode_uleb128(out, half->is_high ? 8 : 0);
    }
    // The rest is there even if it is empty. gdb turns pieces of registers into wrong bytecode for
    // a breakpoint's condition, but this makes it give up and test the condition itself.
    write_piece(out, size - MIN(size, location->register_count));
}

static void write_register_plus(Buffer *out, I386Register reg, int32_t offset) {
    buffer_append_byte(out, DW_OP_BREG0 + reg);
    encode_sleb128(out, offset);
}

static void write_location(const Dwarf *dwarf, Buffer *out, const CLocation *location,
                           uint32_t size) {
    switch (location->kind) {
    case C_NOWHERE:
        write_piece(out, size);
        break;
    case C_AT_ADDRESS:
        buffer_append_byte(out, DW_OP_ADDR);
        encode_u32(out, flat_from_address(dwarf->map, location->address));
        break;
    case C_AT_IX:
        write_register_plus(out, I386_ESI, location->offset);
        break;
    case C_AT_ENTRY_SP:
        write_register_plus(out, I386_EBP, FRAME_RECORD_ENTRY_SP);
        buffer_append_byte(out, DW_OP_DEREF);
        buffer_append_byte(out, DW_OP_CONSTS);
        encode_sleb128(out, location->offset);
        buffer_append_byte(out, DW_OP_PLUS);
        break;
    case C_IN_REGISTERS:
        write_registers(out, location, size);
        break;
    }
}

static void write_list_entry(Dwarf *dwarf, uint32_t flat, uint32_t size, const CLocation *location,
                             const CType *type) {
    Buffer expression = {0};
    write_location(dwarf, &expression, location, type->size);
    encode_u32(dwarf->locations, flat);
    encode_u32(dwarf->locations, flat + size);
    encode_u16(dwarf->locations, expression.size);
    buffer_append(dwarf->locations, buffer_text(&expression), expression.size);
    dwarf->locations->failed |= expression.failed;
    buffer_free(&expression);
}

// Returns its offset. It leaves no gaps, because gdb reports an error where a procedure has one.
static uint32_t write_list(Dwarf *dwarf, const CVariable *variable) {
    static const CLocation nowhere = {.kind = C_NOWHERE};
    uint32_t offset = dwarf->locations->size, covered = 0;
    for (size_t i = 0; i < variable->range_count; i++) {
        const CRange *range = &variable->ranges[i];
        uint32_t start = flat_from_address(dwarf->map, range->start);
        if (start > covered)
            write_list_entry(dwarf, covered, start - covered, &nowhere, variable->type);
        write_list_entry(dwarf, start, range->size, &range->location, variable->type);
        covered = start + range->size;
    }
    write_list_entry(dwarf, covered, CODE_END - covered, &nowhere, variable->type);
    buffer_extend(dwarf->locations, 2 * DWARF_ADDRESS_SIZE);
    return offset;
}

static DwarfAttribute location_attribute(Dwarf *dwarf, const Buffer *expression) {
    dwarf->writer.info->failed |= expression->failed;
    return (DwarfAttribute){DW_AT_LOCATION, DW_FORM_EXPRLOC, expression->size,
                            buffer_text(expression)};
}

DwarfAttribute dwarf_locate_address(Dwarf *dwarf, Address address, Buffer *expression) {
    write_location(dwarf, expression, &(CLocation){.kind = C_AT_ADDRESS, .address = address}, 0);
    return location_attribute(dwarf, expression);
}

// If any variable of a unit has a location list, gdb puts `break f` before the prologue. So the
// list belongs to a procedure, and the variable calls that.
DwarfAttribute dwarf_locate_variable(Dwarf *dwarf, const CVariable *variable, Buffer *expression) {
    if (variable->range_count == 1 && variable->ranges[0].size == ADDRESS_SPACE)
        return dwarf_locate_address(dwarf, variable->ranges[0].location.address, expression);
    if (variable->range_count > 0 && dwarf->has_i386_registers) {
        DwarfAttribute list =
            number_attribute(DW_AT_LOCATION, DW_FORM_SEC_OFFSET, write_list(dwarf, variable));
        buffer_append_byte(expression, DW_OP_CALL4);
        encode_u32(expression,
                   dwarf_add_entry(&dwarf->writer, DW_TAG_DWARF_PROCEDURE, false, &list, 1));
    }
    return location_attribute(dwarf, expression);
}
