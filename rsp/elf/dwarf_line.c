// The line table: a sequence of rows for each unbroken run of code.
#include "rsp/elf/code_flow.h"
#include "rsp/elf/dwarf.h"
#include "rsp/elf/encoding.h"

enum {
    DW_LNS_EXTENDED = 0,
    DW_LNS_COPY = 1,
    DW_LNS_ADVANCE_PC = 2,
    DW_LNS_ADVANCE_LINE = 3,
    DW_LNS_SET_FILE = 4,
    DW_LNE_END_SEQUENCE = 1,
    DW_LNE_SET_ADDRESS = 2,
};

// The line machine's state after the last row, with its address moved to that row's end.
typedef struct Sequence {
    bool is_open;
    uint32_t address, file, line;
} Sequence;

static void write_header(const DebugInfo *info, Buffer *out) {
    static const uint8_t operand_counts[] = {0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1};
    static const uint8_t parameters[] = {
        1, // The least length of an instruction.
        1, // The most operations in one.
        1, // Rows are statements.
        0, // The line base and range, which serve only the special opcodes.
        1, sizeof operand_counts + 1,
    };
    encode_u16(out, DWARF_VERSION);
    size_t header = encode_length_begin(out);
    buffer_append(out, parameters, sizeof parameters);
    buffer_append(out, operand_counts, sizeof operand_counts);
    buffer_append_byte(out, 0); // There are no folders, because paths are absolute.
    for (size_t i = 0; i < debug_info_file_count(info); i++) {
        encode_string(out, debug_info_file(info, i)->path);
        buffer_extend(out, 3); // No folder, time or size.
    }
    buffer_append_byte(out, 0);
    encode_length_end(out, header);
}

static void begin_extended(Buffer *out, uint8_t opcode, uint32_t operand_size) {
    buffer_append_byte(out, DW_LNS_EXTENDED);
    encode_uleb128(out, 1 + operand_size);
    buffer_append_byte(out, opcode);
}

static void end_sequence(Sequence *sequence, Buffer *out) {
    if (sequence->is_open)
        begin_extended(out, DW_LNE_END_SEQUENCE, 0);
    sequence->is_open = false;
}

static void add_row(Sequence *sequence, const SourceLine *line, uint32_t flat, uint32_t size,
                    Buffer *out) {
    if (!sequence->is_open || sequence->address != flat) {
        end_sequence(sequence, out);
        begin_extended(out, DW_LNE_SET_ADDRESS, DWARF_ADDRESS_SIZE);
        encode_u32(out, flat);
        *sequence = (Sequence){.file = 0, .line = 1};
    }
    if (line->file != sequence->file) {
        buffer_append_byte(out, DW_LNS_SET_FILE);
        encode_uleb128(out, line->file + 1);
    }
    buffer_append_byte(out, DW_LNS_ADVANCE_LINE);
    encode_sleb128(out, (int64_t)line->line - sequence->line);
    buffer_append_byte(out, DW_LNS_COPY);
    buffer_append_byte(out, DW_LNS_ADVANCE_PC);
    encode_uleb128(out, size);
    *sequence = (Sequence){true, flat + size, line->file, line->line};
}

void dwarf_write_lines(const FlatMap *map, Buffer *out) {
    const DebugInfo *info = target_debug_info(map->target);
    size_t unit = encode_length_begin(out);
    write_header(info, out);

    Sequence sequence = {0};
    size_t count;
    const SourceLine *lines = debug_info_lines(info, &count);
    for (size_t i = 0; i < count; i++) {
        const SourceLine *line = &lines[i];
        if (!line->is_code)
            continue;
        // Inline data counts as part of the line before it, where gdb looks for a caller's line.
        uint32_t size = line->size;
        if (size > 0)
            size += inline_data_size(info, address_add(line->address, size));
        add_row(&sequence, line, flat_from_address(map, line->address), size, out);
    }
    end_sequence(&sequence, out);
    encode_length_end(out, unit);
}
