#include "machines/nc/firmware/disk_boot.h"

#include <stdlib.h>
#include <string.h>

#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/text.h"
#include "machines/nc/firmware/variables.h"
#include "machines/nc/memory.h"
#include "machines/storage/fat.h"

enum {
    PROGRAM_SLOT = 1,
    ROM_SLOT = 3,
    PROGRAM_BASE = PROGRAM_SLOT * NC_PAGE_SIZE,
    ROM_BASE = ROM_SLOT * NC_PAGE_SIZE,
    PROGRAM_PAGE = NC_RAM + 7,
    NAME_ADDRESS_AT = 4, // In LOADaaaa.pp and CALLaaaa.pp.
    NAME_PAGE_AT = 9,
};

// An address, with the page that is at 4000.
typedef struct Spot {
    uint16_t address;
    uint8_t page;
} Spot;

typedef struct Boot {
    Machine *machine;
    Disk disk;
    FatVolume volume;
    Error *error;
} Boot;

static void map_page(Machine *machine, unsigned slot, uint8_t page) {
    nc_out(machine, NC_PORT_MMU + slot, page);
    nc_set(machine, NC_VAR_COPYOFMMU0 + slot, page);
}

// No card was given, so a disk that loads into one gets a blank card.
static void map_program_page(Machine *machine, uint8_t page) {
    if (page >= NC_CARD) {
        nc_board(machine)->status &= ~NC_STATUS_NO_CARD;
        nc_map_memory(machine);
    }
    map_page(machine, PROGRAM_SLOT, page);
}

static bool parse_name(const Boot *boot, const char *name, Spot *spot) {
    const char *digits = "0123456789ABCDEF";
    if (strspn(name + NAME_ADDRESS_AT, digits) != 4 || strspn(name + NAME_PAGE_AT, digits) != 2)
        return FAIL(boot->error,
                    "%s: the name needs a hexadecimal address and page, as in %.4s4000.80", name,
                    name);
    *spot =
        (Spot){strtoul(name + NAME_ADDRESS_AT, NULL, 16), strtoul(name + NAME_PAGE_AT, NULL, 16)};
    return (spot->page >= NC_RAM && spot->page < NC_BANK_LIMIT) ||
           FAIL(boot->error, "%s: the page must be RAM or card, from 40 to BF", name);
}

static void store(Machine *machine, uint16_t address, uint8_t value) {
    int bank = address_bank(bus_locate(&machine->bus, address));
    uint16_t offset = address % NC_PAGE_SIZE;
    NcExtent *extent = &nc_firmware(machine)->disk_program.loaded[bank];
    extent->start = extent->end == 0 ? offset : MIN(extent->start, offset);
    extent->end = MAX(extent->end, offset + 1);
    nc_page(machine, bank)[offset] = value;
}

static bool load(const Boot *boot, const char *name, Spot spot, size_t end) {
    Buffer bytes = {0};
    FatFile file;
    if (!fat_find(&boot->disk, &boot->volume, name, &file, boot->error))
        return false;
    if (spot.address + (uint64_t)file.size > end)
        return FAIL(boot->error, "%s: its %lu bytes at 0x%04X would run past 0x%04zX", name,
                    (unsigned long)file.size, spot.address, end - 1);
    bool ok = fat_read(&boot->disk, &boot->volume, &file, end, &bytes, boot->error);
    map_program_page(boot->machine, spot.page);
    for (size_t i = 0; i < bytes.size; i++)
        store(boot->machine, spot.address + i, bytes.bytes[i]);
    buffer_free(&bytes);
    return ok && (file.size > 0 || FAIL(boot->error, "%s: the file is empty", name));
}

// Gives the next match's name, which is empty if there is none, and the spot that it spells.
static bool next_spot(const Boot *boot, FatSearch *search, char name[FAT_NAME_SIZE], Spot *spot) {
    name[0] = '\0';
    if (!fat_search(&boot->disk, &boot->volume, search, boot->error))
        return false;
    if (search->found)
        fat_unpack_name(search->entry, name);
    return !search->found || parse_name(boot, name, spot);
}

static bool load_named_files(const Boot *boot, const char *call_name) {
    FatSearch search = {.pattern = "LOAD????.??",
                        .attributes = ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM};
    char name[FAT_NAME_SIZE];
    Spot spot;
    for (bool any = false; next_spot(boot, &search, name, &spot); any = true) {
        if (!search.found)
            return any || FAIL(boot->error, "there is %s, but no LOADaaaa.pp file", call_name);
        if (!load(boot, name, spot, ROM_BASE))
            return false;
    }
    return false;
}

// The AUTO.PRG that goes with a CALL file needs Amstrad's ROM, so its work is done here instead.
static bool load_program(Boot *boot, Spot *entry) {
    FatSearch call = {.pattern = "CALL????.??", .attributes = ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM};
    char name[FAT_NAME_SIZE];
    if (!fat_open_floppy(&boot->disk, &boot->volume, boot->error) ||
        !next_spot(boot, &call, name, entry))
        return false;
    nc_floppy_set_motor(boot->machine, !call.found);
    if (call.found)
        return load_named_files(boot, name);
    *entry = (Spot){PROGRAM_BASE, PROGRAM_PAGE};
    return load(boot, "AUTO.PRG", *entry, PROGRAM_BASE + NC_PAGE_SIZE);
}

bool nc_disk_boot_wanted(const Machine *machine) {
    return nc_is_200(machine) && nc_board(machine)->builtin_firmware && nc_floppy_disk(machine) &&
           !machine->config.program;
}

void nc_disk_boot(Machine *machine) {
    Error error;
    Boot boot = {.machine = machine, .error = &error};
    Spot entry = {0};
    nc_floppy_view(machine, &boot.disk);
    if (!load_program(&boot, &entry)) {
        nc_floppy_set_motor(machine, false);
        nc_text_print(machine, "The NC200 cannot start a program from this disk.\r\n");
        nc_text_print(machine, error.message);
        machine->cpu->pc = NC_IDLE_ADDRESS;
        return;
    }
    map_program_page(machine, entry.page);
    map_page(machine, ROM_SLOT, NC_DISK_ROM_PAGE);
    nc_firmware(machine)->disk_program.entry_bank =
        address_bank(bus_locate(&machine->bus, PROGRAM_BASE));
    // The real disk routines leave the keyboard's interrupt masked until they are finished with.
    if (machine->config.strict && nc_board(machine)->floppy.controller.motor_on)
        nc_out(machine, NC_PORT_INTERRUPT_MASK,
               nc_board(machine)->interrupt_mask &
                   ~nc_model(machine)->interrupt_bits[NC_INTERRUPT_KEY_SCAN]);
    nc_system_enter(machine, entry.address);
}

int nc_disk_boot_place(const Machine *machine, int page, uint16_t address) {
    const NcFirmware *firmware = nc_firmware(machine);
    int slot = address / NC_PAGE_SIZE;
    int bank =
        slot == PROGRAM_SLOT ? firmware->disk_program.entry_bank + MAX(page, 0) : NC_RAM + slot;
    if (slot == ROM_SLOT || bank >= NC_BANK_LIMIT)
        return NO_BANK;
    const NcExtent *extent = &firmware->disk_program.loaded[bank];
    uint16_t offset = address % NC_PAGE_SIZE;
    return offset >= extent->start && offset < extent->end ? bank : NO_BANK;
}
