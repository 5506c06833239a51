// Decides which labels are routines, which are places inside them and which are data.
#include "debug/symbols/draft.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    INTERRUPT_VECTOR = 0x38,
    LOWEST_LIKELY_ADDRESS = 0x100, // Below this, an operand is far more often a count.
    LONGEST_LOOP = 0x100,          // How far on to look for the test of a loop.
};

static const char entry_name[] = "_entry";

static bool is_label(const DraftSymbol *draft) {
    return draft->role == ROLE_LABEL || draft->role == ROLE_LOCAL_LABEL;
}

static bool is_program_place(const DraftSymbol *draft) {
    return draft->role < ROLE_CONSTANT && !draft->symbol.is_firmware;
}

static unsigned marks_of(const Builder *builder, const DraftSymbol *draft) {
    return code_map_marks(&builder->code, draft->symbol.address);
}

static bool is_mentioned(const Builder *builder, const DraftSymbol *draft) {
    return code_map_marks(&builder->code, address_offset(draft->symbol.address)) & MARK_MENTIONED;
}

static bool has_lower_case(const char *name) {
    while (*name && !islower((uint8_t)*name))
        name++;
    return *name != '\0';
}

// A ROM's routines may be called only by programs or by an interrupt, so that no trace from its
// entry reaches them. A lower-case name for a place within the ROM is taken for a label.
static bool is_rom_label(const DraftSymbol *draft) {
    Address address = draft->symbol.address;
    return draft->role == ROLE_VALUE && draft->in_rom && address_bank(address) != NO_BANK &&
           address_offset(address) >= LOWEST_LIKELY_ADDRESS && has_lower_case(draft->symbol.name);
}

static void trace_code(Builder *builder, Address entry) {
    code_map_trace(&builder->code, entry);
    for (size_t i = 0; i < builder->symbol_count; i++)
        if (is_program_place(&builder->symbols[i]) && builder->symbols[i].role == ROLE_ROUTINE)
            code_map_trace(&builder->code, builder->symbols[i].symbol.address);
    if (builder->line_count == 0 && builder->request->rom_path)
        code_map_trace(&builder->code, code_map_place(&builder->code, INTERRUPT_VECTOR));
    // With no lines to go by, a label that no instruction loads from or points at is code.
    for (size_t i = 0; builder->line_count == 0 && i < builder->symbol_count; i++)
        if ((is_label(&builder->symbols[i]) || is_rom_label(&builder->symbols[i])) &&
            !is_mentioned(builder, &builder->symbols[i]))
            code_map_trace(&builder->code, builder->symbols[i].symbol.address);
    code_map_finish(&builder->code, entry);
    builder->failed |= builder->code.failed;
}

// Constants come last, out of the way.
static int compare_drafts(const void *left, const void *right) {
    const DraftSymbol *a = left;
    const DraftSymbol *b = right;
    int order = (a->role == ROLE_CONSTANT) - (b->role == ROLE_CONSTANT);
    if (order == 0)
        order = compare_numbers(a->symbol.address, b->symbol.address);
    if (order == 0)
        order = a->symbol.is_firmware - b->symbol.is_firmware;
    if (order == 0)
        order = (int)a->role - (int)b->role;
    return order ? order : compare_numbers(a->order, b->order);
}

static size_t group_end(const DraftSymbol *drafts, size_t first, size_t count) {
    size_t end = first;
    while (end < count && drafts[end].symbol.address == drafts[first].symbol.address)
        end++;
    return end;
}

// Sorts, and returns how many are not constants.
static size_t sort_drafts(Builder *builder) {
    size_t count = builder->symbol_count;
    sort_array(builder->symbols, count, sizeof(DraftSymbol), compare_drafts);
    while (count > 0 && builder->symbols[count - 1].role == ROLE_CONSTANT)
        count--;
    return count;
}

// A bare value is an address only if the code uses it as one and nothing surer has that address.
// Where names share a value, those in capitals are taken for the constants.
static void settle_values(Builder *builder, DraftSymbol *group, size_t count) {
    unsigned marks = marks_of(builder, group);
    bool is_entered = (marks & (MARK_ENTERED | MARK_JUMPED_TO)) != 0;
    for (size_t i = 0; i < count; i++)
        is_entered |= is_rom_label(&group[i]);
    bool is_code = (marks & MARK_INSTRUCTION) && is_entered;
    bool is_data = !(marks & MARK_CODE) && is_mentioned(builder, group) &&
                   address_bank(group->symbol.address) != NO_BANK &&
                   address_offset(group->symbol.address) >= LOWEST_LIKELY_ADDRESS;
    bool is_address = (is_code || is_data) && !is_program_place(group);
    bool any_lower_case = false;
    for (size_t i = 0; i < count; i++)
        any_lower_case |= group[i].role == ROLE_VALUE && has_lower_case(group[i].symbol.name);
    for (size_t i = 0; i < count; i++) {
        if (group[i].role != ROLE_VALUE)
            continue;
        if (is_address && has_lower_case(group[i].symbol.name) == any_lower_case) {
            group[i].role = ROLE_LABEL;
        } else {
            group[i].role = ROLE_CONSTANT;
            group[i].symbol.address = address_offset(group[i].symbol.address);
        }
    }
}

// Variables in RAM are often declared with `equ`. The code shows it by loading or storing there.
static void settle_constant(Builder *builder, DraftSymbol *draft) {
    Symbol *symbol = &draft->symbol;
    if (draft->role != ROLE_CONSTANT || symbol->address < LOWEST_LIKELY_ADDRESS ||
        symbol->address >= ADDRESS_SPACE)
        return;
    unsigned marks = marks_of(builder, draft);
    if (marks & (MARK_BYTE_VARIABLE | MARK_WORD_VARIABLE)) {
        draft->role = ROLE_DATA;
        symbol->size = marks & MARK_WORD_VARIABLE ? 2 : 1;
    }
}

// A debugger needs a function to stand in, and a card's header seldom has a label.
static void name_entry(Builder *builder, Address entry) {
    if (builder->line_count == 0 || !(code_map_marks(&builder->code, entry) & MARK_INSTRUCTION))
        return;
    for (size_t i = 0; i < builder->symbol_count; i++)
        if (builder->symbols[i].role < ROLE_CONSTANT &&
            address_matches(builder->symbols[i].symbol.address, entry))
            return;
    if (builder_reserve(builder, &builder->symbols, &builder->symbol_capacity,
                        builder->symbol_count + 1, sizeof(DraftSymbol)))
        builder->symbols[builder->symbol_count++] =
            (DraftSymbol){.symbol = {.name = entry_name, .address = entry}, .role = ROLE_ROUTINE};
}

// The routine that the labels being walked may belong to.
typedef struct OpenRoutine {
    Symbol *symbol;
    Address limit; // It cannot reach this far.
    bool has_size;
} OpenRoutine;

// Where the next routine that is beyond doubt starts, or the bank's code ends.
static Address find_limit(const CodeMap *code, Address start) {
    Address end = address_in_bank(address_bank(start), 0) + code_map_end(code, address_bank(start));
    Address at = start + 1;
    while (at < end && !(code_map_marks(code, at) & MARK_ENTERED))
        at++;
    return at;
}

// The body of a loop that is entered at its test is reached only from further on.
static bool is_jumped_over(const CodeMap *code, const OpenRoutine *routine, Address label,
                           Address first_source) {
    for (Address at = label + 1; at <= first_source; at++) {
        Address lowest, highest;
        if ((code_map_marks(code, at) & MARK_JUMPED_TO) &&
            code_map_sources(code, at, &lowest, &highest) && lowest >= routine->symbol->address &&
            lowest < label)
            return true;
    }
    return false;
}

static bool starts_routine(const CodeMap *code, const OpenRoutine *routine,
                           const DraftSymbol *draft) {
    Address address = draft->symbol.address;
    if (draft->role == ROLE_ROUTINE || !routine->symbol || address >= routine->limit)
        return true;
    if (routine->has_size || draft->role == ROLE_LOCAL_LABEL ||
        (code_map_marks(code, address) & MARK_FALLEN_INTO))
        return false;
    Address lowest, highest;
    if (!code_map_sources(code, address, &lowest, &highest) || lowest < routine->symbol->address ||
        highest >= routine->limit)
        return true;
    return lowest >= address &&
           !is_jumped_over(code, routine, address, MIN(lowest, address + LONGEST_LOOP));
}

static void close_routine(const CodeMap *code, OpenRoutine *routine, Address next) {
    if (!routine->symbol || routine->has_size)
        return;
    Address end = MIN(routine->limit, next);
    while (end > routine->symbol->address && !(code_map_marks(code, end - 1) & MARK_CODE))
        end--;
    routine->symbol->size = end - routine->symbol->address;
}

static void open_routine(const CodeMap *code, OpenRoutine *routine, Symbol *symbol) {
    close_routine(code, routine, symbol->address);
    if (symbol->size > 0)
        routine->limit = symbol->address + symbol->size;
    else if (routine->has_size || symbol->address >= routine->limit)
        routine->limit = find_limit(code, symbol->address);
    routine->symbol = symbol;
    routine->has_size = symbol->size > 0;
    symbol->kind = SYMBOL_ROUTINE;
}

// Of several labels in a row, the last names the routine, since the others mark the end of what
// went before. But if the routine loops to its start, the last is the loop's.
static DraftSymbol *choose_name(const CodeMap *code, DraftSymbol *group, size_t count) {
    Address address = group->symbol.address;
    Address lowest, highest;
    if (group->role == ROLE_ROUTINE ||
        ((code_map_marks(code, address) & MARK_JUMPED_TO) &&
         code_map_sources(code, address, &lowest, &highest) && highest >= address))
        return group;
    size_t last = 0;
    while (last + 1 < count && group[last + 1].role == group->role &&
           !group[last + 1].symbol.is_firmware)
        last++;
    return &group[last];
}

static uint32_t measure(const CodeMap *code, Address start, Address next, CodeMark kind) {
    Address at = start;
    for (; at < next && address_bank(at) == address_bank(start); at++) {
        unsigned marks = code_map_marks(code, at);
        if (!(marks & kind) ||
            (at > start && (marks & (kind == MARK_DATA ? MARK_SPACE | MARK_CODE : MARK_ENTERED))))
            break;
    }
    return at - start;
}

static void classify_group(const CodeMap *code, OpenRoutine *routine, DraftSymbol *group,
                           size_t count, Address next) {
    Address address = group->symbol.address;
    bool is_code = group->role == ROLE_ROUTINE || code_map_marks(code, address) & MARK_CODE;
    uint32_t size = measure(code, address, next, is_code ? MARK_CODE : MARK_DATA);
    if (is_code && group->role != ROLE_DATA && starts_routine(code, routine, group))
        open_routine(code, routine, &choose_name(code, group, count)->symbol);
    for (size_t i = 0; i < count; i++) {
        Symbol *symbol = &group[i].symbol;
        if (symbol->is_firmware || symbol == routine->symbol)
            continue;
        symbol->kind = is_code && group[i].role != ROLE_DATA ? SYMBOL_LABEL : SYMBOL_DATA;
        symbol->size = symbol->size ? symbol->size : size;
    }
}

static void classify_places(Builder *builder, size_t count) {
    DraftSymbol *drafts = builder->symbols;
    OpenRoutine routine = {0};
    for (size_t first = 0, end; first < count; first = end) {
        end = group_end(drafts, first, count);
        if (!drafts[first].symbol.is_firmware)
            classify_group(&builder->code, &routine, drafts + first, end - first,
                           end < count ? drafts[end].symbol.address : UINT32_MAX);
    }
    close_routine(&builder->code, &routine, UINT32_MAX);
}

// At one address the best name comes first. For data, that is the last label, as for routines.
static int compare_finished(const void *left, const void *right) {
    const DraftSymbol *a = left;
    const DraftSymbol *b = right;
    int order = compare_numbers(a->symbol.address, b->symbol.address);
    if (order == 0)
        order = a->symbol.is_firmware - b->symbol.is_firmware;
    if (order == 0)
        order = (int)a->symbol.kind - (int)b->symbol.kind;
    if (order == 0) // A linker knows a C name with an underscore before it.
        order = (a->symbol.name[0] == '_') - (b->symbol.name[0] == '_');
    if (order == 0)
        order = (int)a->role - (int)b->role;
    if (order == 0 && a->symbol.kind == SYMBOL_DATA && !a->symbol.is_firmware)
        order = compare_numbers(b->order, a->order);
    return order ? order : compare_numbers(a->order, b->order);
}

void classify_symbols(Builder *builder) {
    Address entry = code_map_place(&builder->code, builder->request->machine->cpu->pc);
    // The firmware's symbols alone need no study of the code.
    if (builder->reading.path) {
        trace_code(builder, entry);
        size_t count = sort_drafts(builder);
        for (size_t first = 0, end; first < count; first = end) {
            end = group_end(builder->symbols, first, count);
            settle_values(builder, builder->symbols + first, end - first);
        }
        for (size_t i = 0; i < builder->symbol_count; i++)
            settle_constant(builder, &builder->symbols[i]);
        name_entry(builder, entry);
        classify_places(builder, sort_drafts(builder));
    }
    sort_array(builder->symbols, builder->symbol_count, sizeof(DraftSymbol), compare_finished);
    DebugInfo *info = builder->info;
    info->symbols = calloc(builder->symbol_count + 1, sizeof(Symbol));
    builder->failed |= !info->symbols;
    for (size_t i = 0; info->symbols && i < builder->symbol_count; i++)
        info->symbols[info->symbol_count++] = builder->symbols[i].symbol;
}
