#include "rsp/elf/flat_address.h"

// An owner is a bank's number, NO_BANK, or this.
enum { SEVERAL_BANKS = -2 };

// Returns true if it changed the map.
typedef bool ExtentVisitor(FlatMap *map, Address start, uint32_t size);

static bool visit_extents(FlatMap *map, ExtentVisitor *visit) {
    const DebugInfo *info = target_debug_info(map->target);
    bool changed = false;
    size_t count;
    const Symbol *symbols = debug_info_symbols(info, &count);
    for (size_t i = 0; i < count; i++) {
        if (symbols[i].kind != SYMBOL_CONSTANT && address_bank(symbols[i].address) != NO_BANK)
            changed |= visit(map, symbols[i].address, MAX(symbols[i].size, 1));
    }
    const SourceLine *lines = debug_info_lines(info, &count);
    for (size_t i = 0; i < count; i++) {
        if (address_bank(lines[i].address) != NO_BANK)
            changed |= visit(map, lines[i].address, lines[i].size);
    }
    return changed;
}

static uint32_t extent_end(Address start, uint32_t size) {
    return address_offset(start) + MIN(size, (uint32_t)ADDRESS_SPACE - address_offset(start));
}

static bool claim(FlatMap *map, Address start, uint32_t size) {
    int bank = address_bank(start);
    uint32_t end = extent_end(start, size);
    for (uint32_t at = address_offset(start); at < end; at++)
        map->owner[at] = map->owner[at] == NO_BANK || map->owner[at] == bank ? bank : SEVERAL_BANKS;
    return true;
}

// A routine, a line or a variable must be in one piece, so it is shared whole or not at all.
static bool share_whole(FlatMap *map, Address start, uint32_t size) {
    uint32_t end = extent_end(start, size);
    uint32_t shared = 0;
    for (uint32_t at = address_offset(start); at < end; at++)
        shared += map->owner[at] == SEVERAL_BANKS;
    if (shared == 0 || shared == end - address_offset(start))
        return false;
    for (uint32_t at = address_offset(start); at < end; at++)
        map->owner[at] = SEVERAL_BANKS;
    return true;
}

void flat_map_init(FlatMap *map, const Target *target) {
    map->target = target;
    for (size_t at = 0; at < ADDRESS_SPACE; at++)
        map->owner[at] = NO_BANK;
    visit_extents(map, claim);
    while (visit_extents(map, share_whole))
        continue;

    // gdb looks a caller up at the byte before its return address, which may lie just past the end.
    for (size_t at = ADDRESS_SPACE - 1; at > 0; at--) {
        if (map->owner[at] == NO_BANK && map->owner[at - 1] == SEVERAL_BANKS)
            map->owner[at] = SEVERAL_BANKS;
    }
}

uint32_t flat_from_address(const FlatMap *map, Address address) {
    int owner = map->owner[address_offset(address)];
    return owner == NO_BANK || owner == address_bank(address) ? address_offset(address) : address;
}

bool flat_to_address(const FlatMap *map, uint32_t flat, Address *address) {
    const Machine *machine = target_machine(map->target);
    int number = address_bank(flat);
    Bank bank;
    if (number != NO_BANK &&
        (number >= machine->type->bank_limit || !machine->type->bank(machine, number, &bank)))
        return false;
    *address = flat;
    return true;
}

bool flat_to_breakpoint_address(const FlatMap *map, uint32_t flat, Address *address) {
    if (flat >= FLAT_INTERRUPTS_START && flat < FLAT_INTERRUPTS_END)
        flat -= FLAT_INTERRUPTS_START;
    if (address_bank(flat) != NO_BANK || map->owner[flat] == SEVERAL_BANKS)
        return flat_to_address(map, flat, address);
    *address = address_in_bank(map->owner[flat], (uint16_t)flat);
    return true;
}
