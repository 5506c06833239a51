#include "machines/nc/firmware/disk.h"

#include <string.h>

#include "machines/nc/firmware/routine.h"
#include "machines/nc/firmware/variables.h"
#include "machines/storage/fat.h"

enum {
    DISK_ROM_BASE = 0xC000,
    ROUTINE_SPACING = 3,
    DTA_POINTER = 0xB7F1,
    DEFAULT_DTA = 0xB7C0,
    ROUTINE_T_STATES = 2000,
};

// The one code that is known, NO_MORE_FILES, is MS-DOS's, so the others are too.
typedef enum Outcome {
    DONE,
    INVALID_FUNCTION = 0x01,
    NO_MORE_FILES = 0x12,
    NOT_READY = 0x15,
    UNKNOWN_MEDIA = 0x1A,
    READ_FAULT = 0x1E,
} Outcome;

typedef struct Routine {
    const char *name;
    Outcome (*run)(Machine *machine);
} Routine;

static Outcome log_failure(Machine *machine, Outcome outcome, const Error *error) {
    machine_log(machine, "diskservice: %s", error->message);
    return outcome;
}

static Outcome open_volume(Machine *machine, Disk *disk, FatVolume *volume) {
    Error error;
    if (!nc_floppy_view(machine, disk))
        return NOT_READY;
    return fat_open_floppy(disk, volume, &error) ? DONE
                                                 : log_failure(machine, UNKNOWN_MEDIA, &error);
}

static Outcome test_drive(Machine *machine) {
    return nc_is_200(machine) || nc_floppy_disk(machine) ? DONE : NOT_READY;
}

static Outcome check_disk(Machine *machine) {
    Disk disk;
    FatVolume volume;
    return open_volume(machine, &disk, &volume);
}

static Outcome finish(Machine *machine) {
    if (nc_is_200(machine))
        nc_floppy_set_motor(machine, false);
    return test_drive(machine);
}

static Outcome set_dta(Machine *machine) {
    nc_set_word(machine, DTA_POINTER, nc_cpu(machine)->hl);
    return DONE;
}

// A found file is its name as text, and then the rest of its directory entry.
static void fill_dta(Machine *machine, const uint8_t entry[ENTRY_SIZE]) {
    uint8_t found[FAT_NAME_SIZE + ENTRY_SIZE - ENTRY_NAME_SIZE];
    fat_unpack_name(entry, (char *)found);
    memcpy(found + FAT_NAME_SIZE, entry + ENTRY_NAME_SIZE, ENTRY_SIZE - ENTRY_NAME_SIZE);
    uint16_t dta = nc_get_word(machine, DTA_POINTER);
    for (size_t i = 0; i < sizeof found; i++) {
        if (dta == DEFAULT_DTA)
            nc_set(machine, dta + i, found[i]);
        else
            bus_write(&machine->bus, dta + i, found[i]);
    }
}

static Outcome find_next(Machine *machine) {
    NcDiskService *state = &nc_firmware(machine)->disk;
    Disk disk;
    FatVolume volume;
    Error error;
    Outcome outcome = open_volume(machine, &disk, &volume);
    if (outcome != DONE)
        return outcome;
    FatSearch search = {state->pattern, state->attributes, state->next_slot, {0}, false};
    if (!fat_search(&disk, &volume, &search, &error))
        return log_failure(machine, READ_FAULT, &error);
    state->next_slot = search.next_slot;
    if (!search.found)
        return NO_MORE_FILES;
    fill_dta(machine, search.entry);
    return DONE;
}

static Outcome find_first(Machine *machine) {
    const Z80 *z80 = nc_cpu(machine);
    NcDiskService *state = &nc_firmware(machine)->disk;
    *state = (NcDiskService){.attributes = high_byte(z80->af)};
    for (size_t i = 0; i + 1 < sizeof state->pattern; i++) {
        state->pattern[i] = (char)bus_read(&machine->bus, z80->hl + i);
        if (state->pattern[i] == '\0')
            break;
    }
    return find_next(machine);
}

// In order of their numbers.
static const Routine routines[] = {
    {"r_test", test_drive},       {"r_begin", check_disk},      {"r_change_disk", check_disk},
    {"r_check_disk", check_disk}, {"r_get_cd", NULL},           {"r_set_cd", NULL},
    {"r_set_dta", set_dta},       {"r_find_first", find_first}, {"r_find_next", find_next},
    {"r_save_file", NULL},        {"r_retrieve_file", NULL},    {"r_set_attrib", NULL},
    {"r_create_directory", NULL}, {"r_remove_directory", NULL}, {"r_delete_file", NULL},
    {"r_rename_file", NULL},      {"r_finish", finish},         {"r_disk_space", NULL},
    {"r_install", NULL},          {"r_park_heads", finish},     {"r_format_track", NULL},
    {"r_format_done", NULL},      {"r_save_wordstar", NULL},    {"r_save_ascii", NULL},
    {"r_begin_program", NULL},    {"r_load_program", NULL},
};

static const Routine *find_routine(unsigned number) {
    unsigned index = number / ROUTINE_SPACING;
    return number % ROUTINE_SPACING == 0 && index < COUNT_OF(routines) ? &routines[index] : NULL;
}

// False, with the code in A, if the routine fails.
static bool call(Machine *machine, unsigned number) {
    const Routine *routine = find_routine(number);
    Z80 *z80 = nc_cpu(machine);
    Outcome outcome = INVALID_FUNCTION;
    if (!routine)
        machine_log(machine, "diskservice: there is no routine 0x%02x", number);
    else if (!routine->run)
        machine_log(machine,
                    "diskservice: %s (0x%02x) fails, since its arguments are not published; to "
                    "call it, give a ROM with --rom",
                    routine->name, number);
    else
        outcome = routine->run(machine);
    nc_charge(machine, ROUTINE_T_STATES);
    if (outcome != DONE)
        z80->af = make_pair(outcome, low_byte(z80->af));
    return outcome == DONE;
}

static void diskservice(Machine *machine) {
    nc_set_flag(machine, Z80_FLAG_C, call(machine, low_byte(nc_cpu(machine)->bc)));
}

void nc_disk_init(Machine *machine) {
    nc_set_word(machine, DTA_POINTER, DEFAULT_DTA);
    if (nc_is_200(machine))
        memset(nc_page(machine, NC_DISK_ROM_PAGE), TRAP_OPCODE, NC_PAGE_SIZE);
}

bool nc_disk_rom_trap(Machine *machine, uint16_t address) {
    if (address_bank(bus_locate(&machine->bus, address)) != NC_DISK_ROM_PAGE)
        return false;
    if (address >= DISK_ROM_BASE && find_routine(address - DISK_ROM_BASE)) {
        // Called directly, the routines set carry when they fail.
        nc_set_flag(machine, Z80_FLAG_C, !call(machine, address - DISK_ROM_BASE));
        cpu_return(machine->cpu, &machine->bus);
    } else {
        machine->cpu->pc = address;
        machine_notify(machine, NOTICE_FAULT,
                       "0x%04x is inside Amstrad's disk ROM; to call it, give a ROM with --rom",
                       address);
    }
    return true;
}

const NcEntry nc_disk_entries[] = {
    {"diskservice", 0xBA5E, diskservice, NULL, "C=routine A=a HL=hl DE=de",
     "carry=ok A=error HL=value", ""},
    {0},
};
