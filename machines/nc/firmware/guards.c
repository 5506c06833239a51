#include "machines/nc/firmware/guards.h"

#include <string.h>

#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/variables.h"

enum {
    GUARDED_START = NC_VAR_COPYOFMMU0 + NC_SLOTS,
    GUARDED_END = NC_PAUSE_ADDRESS + 2, // The stack lies above the firmware's last code.
};

// The variables that are settings, or buffers that a program may borrow.
static const char *const open_variables[] = {
    "caps_state",      "disablexonxoff",      "rptdelay",
    "rptrate",         "soundcounter",        "soundptr",
    "soundrepcount",   "soundrepptr",         "poweroffminutes",
    "minutesleft",     "minutecounter",       "eventhappened",
    "preservecontext", "dontpreservecontext", "__savepearlmmu",
    "alarmhappened",   "alarmhappenedgotmsg", "ackirq",
    "currentprinter",  "currentcfg",          "sdumpname",
    "def_fname",       "d_findinfobuf",       "d_thisstream",
    "d_sticky",        "d_calcmode",          "d_yellow",
    "fs_showsizes",    "fs_showsys",          "tickcount",
    "countdowntimer",
};

// What lies at an address.
typedef struct Owner {
    uint16_t address;
    const char *name;
    bool is_open;
} Owner;

static void find_owner(void *context, const FirmwareSymbol *symbol) {
    Owner *owner = context;
    if ((uint16_t)(owner->address - address_offset(symbol->address)) >= symbol->size)
        return;
    if (!owner->name)
        owner->name = symbol->name;
    for (size_t i = 0; i < COUNT_OF(open_variables); i++)
        owner->is_open |= strcmp(symbol->name, open_variables[i]) == 0;
}

static bool is_system_ram(const Machine *machine, uint16_t address, uint16_t start, uint16_t end) {
    return address >= start && address < end &&
           address_bank(bus_locate(&machine->bus, address)) == NC_SYSTEM_PAGE;
}

// A program that keeps the firmware from its interrupt has taken the machine over, or is doing so.
static bool firmware_is_in_charge(const Machine *machine) {
    const Z80 *z80 = nc_cpu(machine);
    return z80->iff1 && z80->im == 1 && nc_firmware_has_interrupt(machine);
}

void nc_guards_mark(Machine *machine) {
    bus_mark(&machine->bus, GUARDED_START, GUARDED_END - GUARDED_START, ACCESS_WRITE);
}

void nc_guards_check_access(Machine *machine, Access access, uint16_t address, uint8_t value) {
    if (access != ACCESS_WRITE || !nc_firmware(machine)->guards.program_runs ||
        !is_system_ram(machine, address, GUARDED_START, GUARDED_END) ||
        !firmware_is_in_charge(machine))
        return;
    Owner owner = {.address = address};
    nc_firmware_symbols(machine, find_owner, &owner);
    if (!owner.is_open)
        nc_misuse(machine, "firmware-ram",
                  "0x%02x was written to 0x%04x (%s), which belongs to the firmware; programs have "
                  "0xa000-0xa3ff and 0xa800-0xafff",
                  value, address, owner.name ? owner.name : "reserved");
}

// Empty RAM is all NOPs, and the first variable above it holds the trap's opcode. So this is where
// a return to a wrong address usually ends.
void nc_guards_check_stray(Machine *machine, uint16_t address) {
    if (is_system_ram(machine, address, NC_SYSTEM_START, GUARDED_START) &&
        firmware_is_in_charge(machine))
        nc_misuse(machine, "runaway",
                  "the program has run into the firmware's variables at 0x%04x with SP=0x%04x; "
                  "look for a RET with an unbalanced stack",
                  address, machine->cpu->sp);
}

void nc_guards_enter(Machine *machine) {
    NcGuards *guards = &nc_firmware(machine)->guards;
    memcpy(guards->entry_pages, nc_board(machine)->mmu, sizeof guards->entry_pages);
    guards->entry_sp = machine->cpu->sp;
    guards->end_was_checked = false;
}

void nc_guards_check_return(Machine *machine) {
    NcGuards *guards = &nc_firmware(machine)->guards;
    if (guards->end_was_checked)
        return;
    guards->end_was_checked = true;
    if (machine->cpu->sp != guards->entry_sp)
        nc_misuse(machine, "unbalanced-stack", "the program returned with SP=0x%04x, not 0x%04x",
                  machine->cpu->sp, guards->entry_sp);
    for (unsigned slot = 0; slot < COUNT_OF(guards->entry_pages); slot++) {
        uint8_t page = nc_board(machine)->mmu[slot];
        if (nc_page(machine, page) != nc_page(machine, guards->entry_pages[slot]))
            nc_misuse(machine, "wrong-bank",
                      "the program returned with page 0x%02x at 0x%04x; write 0x%02x to port "
                      "0x%02x first",
                      page, slot * NC_PAGE_SIZE, guards->entry_pages[slot], NC_PORT_MMU + slot);
    }
}
