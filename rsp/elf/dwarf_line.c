// A unit's line table: a sequence of rows for each unbroken run of code.
#include <string.h>

#include "rsp/elf/code_flow.h"
#include "rsp/elf/dwarf.h"
#include "rsp/elf/encoding.h"

enum {
    DW_LNS_EXTENDED = 0,
    DW_LNS_COPY = 1,
    DW_LNS_ADVANCE_PC = 2,
    DW_LNS_ADVANCE_LINE = 3,
    DW_LNS_SET_FILE = 4,
    DW_LNS_SET_PROLOGUE_END = 10,
    DW_LNE_END_SEQUENCE = 1,
    DW_LNE_SET_ADDRESS = 2,
};

// The line machine's state after the last row, with its address moved to that row's end.
typedef struct Sequence {
    bool is_open;
    uint32_t address, file, line;
} Sequence;

static const CUnit *unit_of(const Dwarf *dwarf, const SourceLine *line) {
    const CFunction *function = c_model_function_at(dwarf->info, line->address);
    return function ? function->unit : NULL;
}

// gdb looks for 'file.c'::name in any one unit that lists the file, so a unit lists only the files
// of its own code. The assembly unit also takes those that have no code.
static void number_files(Dwarf *dwarf, const CUnit *unit) {
    enum { UNUSED, USED_ELSEWHERE, USED_HERE };
    uint32_t *numbers = dwarf->file_numbers;
    size_t count, file_count = debug_info_file_count(dwarf->info);
    const SourceLine *lines = debug_info_lines(dwarf->info, &count);
    memset(numbers, UNUSED, file_count * sizeof *numbers);
    for (size_t i = 0; i < count; i++) {
        if (lines[i].is_code && numbers[lines[i].file] != USED_HERE)
            numbers[lines[i].file] = unit_of(dwarf, &lines[i]) == unit ? USED_HERE : USED_ELSEWHERE;
    }
    uint32_t listed = 0;
    for (size_t i = 0; i < file_count; i++)
        numbers[i] = numbers[i] == USED_HERE || (numbers[i] == UNUSED && !unit) ? ++listed : 0;
}

static void write_header(const Dwarf *dwarf, Buffer *out) {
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
    for (size_t i = 0; i < debug_info_file_count(dwarf->info); i++) {
        if (!dwarf->file_numbers[i])
            continue;
        encode_string(out, debug_info_file(dwarf->info, i)->path);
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

static void add_row(const Dwarf *dwarf, Sequence *sequence, const SourceLine *line, Address address,
                    uint32_t size) {
    Buffer *out = dwarf->lines;
    uint32_t flat = flat_from_address(dwarf->map, address);
    uint32_t file = dwarf->file_numbers[line->file];
    if (!sequence->is_open || sequence->address != flat) {
        end_sequence(sequence, out);
        begin_extended(out, DW_LNE_SET_ADDRESS, DWARF_ADDRESS_SIZE);
        encode_u32(out, flat);
        *sequence = (Sequence){.file = 1, .line = 1};
    }
    if (file != sequence->file) {
        buffer_append_byte(out, DW_LNS_SET_FILE);
        encode_uleb128(out, file);
    }
    const CFunction *function = c_model_function_at(dwarf->info, address);
    if (function && address_matches(function->prologue_end, address))
        buffer_append_byte(out, DW_LNS_SET_PROLOGUE_END);
    buffer_append_byte(out, DW_LNS_ADVANCE_LINE);
    encode_sleb128(out, (int64_t)line->line - sequence->line);
    buffer_append_byte(out, DW_LNS_COPY);
    buffer_append_byte(out, DW_LNS_ADVANCE_PC);
    encode_uleb128(out, size);
    *sequence = (Sequence){true, flat + size, file, line->line};
}

// Inline data counts as part of the line before it, where gdb looks for a caller's line.
static uint32_t row_size(const DebugInfo *info, const SourceLine *line) {
    if (line->size == 0)
        return 0;
    return line->size + inline_data_size(info, address_add(line->address, line->size));
}

// Only a row can mark the end of a prologue, so a line that goes on past it has two.
static void add_line(const Dwarf *dwarf, Sequence *sequence, const SourceLine *line) {
    const CFunction *function = c_model_function_at(dwarf->info, line->address);
    uint32_t size = row_size(dwarf->info, line);
    uint16_t prologue = function ? function->prologue_end - line->address : 0;
    if (prologue >= size)
        prologue = 0;
    if (prologue > 0)
        add_row(dwarf, sequence, line, line->address, prologue);
    add_row(dwarf, sequence, line, address_add(line->address, prologue), size - prologue);
}

// If the line invokes a macro from another file, gives the macro's first line.
static const SourceLine *foreign_body(const DebugInfo *info, const SourceLine *line) {
    const SourceLine *body = line->size == 0 ? debug_info_line_at(info, line->address) : NULL;
    return body && body->file != line->file ? body : NULL;
}

uint32_t dwarf_write_lines(Dwarf *dwarf, const CUnit *unit) {
    Buffer *out = dwarf->lines;
    uint32_t offset = out->size;
    size_t table = encode_length_begin(out);
    number_files(dwarf, unit);
    write_header(dwarf, out);

    Sequence sequence = {0};
    size_t count;
    const SourceLine *lines = debug_info_lines(dwarf->info, &count);
    for (size_t i = 0; i < count; i++) {
        const SourceLine *line = &lines[i];
        if (line->is_code && !foreign_body(dwarf->info, line) && unit_of(dwarf, line) == unit)
            add_line(dwarf, &sequence, line);
    }
    end_sequence(&sequence, out);

    // gdb drops an empty row when the file changes, so these share the bytes of the macro's line.
    for (size_t i = 0; i < count; i++) {
        const SourceLine *line = &lines[i];
        const SourceLine *body = foreign_body(dwarf->info, line);
        if (line->is_code && body && unit_of(dwarf, line) == unit) {
            add_row(dwarf, &sequence, line, line->address, row_size(dwarf->info, body));
            end_sequence(&sequence, out);
        }
    }
    encode_length_end(out, table);
    return offset;
}
