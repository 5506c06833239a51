// One unwinding rule for all addresses: follow the frame record that `ebp` points at.
#include <stdlib.h>

#include "rsp/elf/code_flow.h"
#include "rsp/elf/dwarf.h"
#include "rsp/elf/encoding.h"
#include "rsp/elf/frame_record.h"

enum {
    CIE_VERSION = 1,
    DW_CFA_OFFSET_EXTENDED = 0x05,
    DW_CFA_UNDEFINED = 0x07,
    DW_CFA_DEF_CFA = 0x0c,
};

static void write_rule(Buffer *out, uint8_t opcode, I386Register reg, uint32_t offset) {
    buffer_append_byte(out, opcode);
    encode_uleb128(out, reg);
    encode_uleb128(out, offset);
}

static void write_undefined(Buffer *out, I386Register reg) {
    buffer_append_byte(out, DW_CFA_UNDEFINED);
    encode_uleb128(out, reg);
}

// Nothing records what a caller had in these. Left alone, gdb would show the callee's values.
static const I386Register UNSAVED[] = {I386_EAX, I386_ECX, I386_EDX, I386_EBX, I386_EDI};

static const char ORDINARY_FRAMES[] = "";
static const char SIGNAL_FRAMES[] = "S";

// Returns the entry's offset.
static uint32_t write_common_entry(Buffer *out, const char *augmentation) {
    uint32_t offset = out->size;
    size_t entry = encode_length_begin(out);
    encode_u32(out, UINT32_MAX); // Marks it as common.
    buffer_append_byte(out, CIE_VERSION);
    encode_string(out, augmentation);
    encode_uleb128(out, 1); // Code and data are both counted in bytes.
    encode_sleb128(out, 1);
    buffer_append_byte(out, I386_EIP);
    write_rule(out, DW_CFA_DEF_CFA, I386_EBP, 0);
    write_rule(out, DW_CFA_OFFSET_EXTENDED, I386_EBP, FRAME_RECORD_CALLER);
    write_rule(out, DW_CFA_OFFSET_EXTENDED, I386_EIP, FRAME_RECORD_RETURN_ADDRESS);
    write_rule(out, DW_CFA_OFFSET_EXTENDED, I386_ESP, FRAME_RECORD_CALLER_SP);
    write_rule(out, DW_CFA_OFFSET_EXTENDED, I386_ESI, FRAME_RECORD_CALLER_FRAME_POINTER);
    for (size_t i = 0; i < COUNT_OF(UNSAVED); i++)
        write_undefined(out, UNSAVED[i]);
    encode_padding(out, DWARF_ADDRESS_SIZE);
    encode_length_end(out, entry);
    return offset;
}

static void write_range(Buffer *out, uint32_t common, uint32_t start, uint32_t end,
                        bool is_outermost) {
    if (start == end)
        return;
    size_t entry = encode_length_begin(out);
    encode_u32(out, common);
    encode_u32(out, start);
    encode_u32(out, end - start);
    if (is_outermost)
        write_undefined(out, I386_EIP);
    encode_padding(out, DWARF_ADDRESS_SIZE);
    encode_length_end(out, entry);
}

static int compare_addresses(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

// gdb ends a backtrace cleanly only at code that is declared to have no caller; nothing in a record
// can do it. A backtrace that ends anywhere else shows the outside routine as its last frame.
void dwarf_write_frames(const FlatMap *map, Buffer *out) {
    size_t count;
    Address *outermost = find_outermost_code(map->target, &count);
    if (!outermost) {
        out->failed = true;
        return;
    }
    for (size_t i = 0; i < count; i++)
        outermost[i] = flat_from_address(map, outermost[i]);
    qsort(outermost, count, sizeof *outermost, compare_addresses);

    uint32_t ordinary = write_common_entry(out, ORDINARY_FRAMES);
    uint32_t signal = write_common_entry(out, SIGNAL_FRAMES);
    uint32_t covered = 0;
    for (size_t i = 0; i < count;) {
        uint32_t start = outermost[i];
        write_range(out, ordinary, covered, start, false);
        for (covered = start; i < count && outermost[i] == covered; i++)
            covered++;
        write_range(out, ordinary, start, covered, true);
    }
    write_range(out, ordinary, covered, FLAT_INTERRUPTS_START, false);
    write_range(out, signal, FLAT_INTERRUPTS_START, FLAT_INTERRUPTS_END, false);
    write_range(out, ordinary, FLAT_INTERRUPTS_END, CODE_END, false);
    free(outermost);
}
