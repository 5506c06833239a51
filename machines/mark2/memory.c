#include "machines/mark2/memory.h"

#include <stdio.h>
#include <string.h>

// The RAM's region follows the core's and the board's.
enum { REGION_RAM = 2 };

static uint32_t bank_size(const Mark2Board *board) {
    return board->banked ? MARK2_BANK_SIZE : ADDRESS_SPACE;
}

bool mark2_memory_create(Machine *machine) {
    const Mark2Board *board = mark2_board(machine);
    // The data lines are pulled down.
    memset(machine->bus.open_bus, 0, sizeof machine->bus.open_bus);
    return machine_add_region(machine, (size_t)board->bank_count * bank_size(board)) != NULL;
}

static uint8_t *bank_bytes(const Machine *machine, int number) {
    const Mark2Board *board = mark2_board(machine);
    if (number < 0 || number >= board->bank_count)
        return NULL;
    return machine->regions[REGION_RAM].bytes + (size_t)number * bank_size(board);
}

static int bank_at(const Mark2Board *board, uint16_t address) {
    return board->paging ? board->windows[address / MARK2_BANK_SIZE] : 0;
}

void mark2_map_memory(Machine *machine) {
    const Mark2Board *board = mark2_board(machine);
    uint32_t size = bank_size(board);
    for (uint32_t start = 0; start < ADDRESS_SPACE; start += size) {
        int number = bank_at(board, start);
        bus_map(&machine->bus, start, size, bank_bytes(machine, number), number, true);
    }
}

bool mark2_bank(const Machine *machine, int number, Bank *bank) {
    const Mark2Board *board = mark2_board(machine);
    uint8_t *bytes = bank_bytes(machine, number);
    if (!bytes)
        return false;
    *bank = (Bank){.name = "ram", .bytes = bytes, .size = bank_size(board)};
    if (board->banked)
        snprintf(bank->name, sizeof bank->name, "ram %d", number);
    return true;
}

uint8_t *mark2_byte(Machine *machine, uint16_t address) {
    const Mark2Board *board = mark2_board(machine);
    uint8_t *bytes = bank_bytes(machine, bank_at(board, address));
    return bytes ? bytes + address % bank_size(board) : NULL;
}

uint16_t mark2_bios_address(const Mark2Board *board, uint16_t offset) {
    bool is_split = !board->banked || board->builtin_firmware;
    if (!is_split || offset < MARK2_BIOS_VECTORS)
        return offset;
    return offset - MARK2_BIOS_VECTORS + MARK2_BIOS_BODY;
}

void mark2_reset_paging(Machine *machine) {
    Mark2Board *board = mark2_board(machine);
    // The built-in firmware keeps the manual's addresses, so it needs 64K of distinct memory.
    board->paging = board->banked && board->builtin_firmware;
    for (unsigned window = 0; board->paging && window < MARK2_WINDOWS; window++)
        board->windows[window] = window;
    mark2_map_memory(machine);
}

void mark2_bios_copy(Machine *machine) {
    const Mark2Board *board = mark2_board(machine);
    for (unsigned offset = 0; offset < MARK2_BIOS_SIZE; offset++)
        *mark2_byte(machine, mark2_bios_address(board, offset)) = board->pic.flash[offset];
}
