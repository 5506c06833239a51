#include "machines/nc/memory.h"

#include <stdio.h>
#include <string.h>

// The memories' regions follow the core's and the board's, in the order of their MMU values.
enum { REGION_ROM = 2, REGION_RAM, REGION_CARD };

enum {
    MMU_KIND_SHIFT = 6,
    MMU_PAGE_MASK = (1 << MMU_KIND_SHIFT) - 1,
    DISPLAY_SHIFT = 8,
    ERASED = 0xFF,
};

bool nc_memory_create(Machine *machine, size_t card_size) {
    const NcModel *model = nc_model(machine);
    size_t rom_size = (size_t)model->rom_pages * NC_PAGE_SIZE;
    if (!machine_add_region(machine, rom_size) ||
        !machine_add_region(machine, (size_t)model->ram_pages * NC_PAGE_SIZE) ||
        !machine_add_region(machine, card_size))
        return false;
    memset(nc_rom(machine), ERASED, rom_size);
    return true;
}

uint8_t *nc_rom(const Machine *machine) {
    return machine->regions[REGION_ROM].bytes;
}

uint8_t *nc_ram(const Machine *machine) {
    return machine->regions[REGION_RAM].bytes;
}

Region nc_card(const Machine *machine) {
    return machine->regions[REGION_CARD];
}

uint8_t *nc_frame_buffer(const Machine *machine) {
    unsigned size = nc_model(machine)->screen_height * NC_SCREEN_STRIDE;
    return nc_ram(machine) + (nc_board(machine)->display << DISPLAY_SHIFT & ~(size - 1));
}

static const Region *region_of(const Machine *machine, int mmu_value) {
    return &machine->regions[REGION_ROM + (mmu_value >> MMU_KIND_SHIFT)];
}

static int wrap(const Machine *machine, int mmu_value) {
    if (mmu_value >= NC_BANK_LIMIT)
        return NO_BANK;
    int last_page = (int)(region_of(machine, mmu_value)->size / NC_PAGE_SIZE) - 1;
    return mmu_value & (~MMU_PAGE_MASK | last_page);
}

static uint8_t *bank_bytes(const Machine *machine, int bank) {
    return region_of(machine, bank)->bytes + (bank & MMU_PAGE_MASK) * NC_PAGE_SIZE;
}

uint8_t *nc_page(const Machine *machine, uint8_t mmu_value) {
    const NcBoard *board = nc_board(machine);
    int bank = wrap(machine, mmu_value);
    bool card_answers =
        !(board->status & NC_STATUS_NO_CARD) && (board->control & NC_CONTROL_CARD_COMMON);
    if (bank == NO_BANK || (bank >= NC_CARD && !card_answers))
        return NULL;
    return bank_bytes(machine, bank);
}

void nc_map_slot(Machine *machine, unsigned slot) {
    const NcBoard *board = nc_board(machine);
    int bank = wrap(machine, board->mmu[slot]);
    bool writable = bank >= NC_CARD ? !(board->status & NC_STATUS_CARD_PROTECTED) : bank >= NC_RAM;
    bus_map(&machine->bus, slot * NC_PAGE_SIZE, NC_PAGE_SIZE, nc_page(machine, board->mmu[slot]),
            bank, writable);
}

void nc_map_memory(Machine *machine) {
    for (unsigned slot = 0; slot < NC_SLOTS; slot++)
        nc_map_slot(machine, slot);
}

bool nc_bank(const Machine *machine, int number, Bank *bank) {
    static const char *const kinds[] = {"rom", "ram", "card"};
    if (number < 0 || wrap(machine, number) != number)
        return false;
    *bank = (Bank){
        .bytes = bank_bytes(machine, number), .size = NC_PAGE_SIZE, .read_only = number < NC_RAM};
    snprintf(bank->name, sizeof bank->name, "%s %d", kinds[number >> MMU_KIND_SHIFT],
             number & MMU_PAGE_MASK);
    return true;
}
