#include "machines/nc/firmware/jump_table.h"

#include <string.h>

#include "machines/nc/firmware/call_checks.h"
#include "machines/nc/firmware/console.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"

enum {
    TABLE_START = 0xB800,
    TABLE_END = 0xBA61,
    ENTRY_SIZE = 3,
    RESUME_OFFSET = 1,
    CALL_T_STATES = 150, // Paging the ROM in and out, and returning.
};

static const NcEntry *const groups[] = {nc_console_entries, nc_files_entries,     nc_heap_entries,
                                        nc_clock_entries,   nc_page_mode_entries, nc_io_entries,
                                        nc_disk_entries};

void nc_jump_table_install(Machine *machine) {
    memset(nc_system_byte(machine, TABLE_START), TRAP_OPCODE, TABLE_END - TABLE_START);
}

const NcEntry *nc_jump_table_find(uint16_t address) {
    for (size_t group = 0; group < COUNT_OF(groups); group++)
        for (const NcEntry *entry = groups[group]; entry->name; entry++)
            if (entry->address == address)
                return entry;
    return NULL;
}

// A program that has taken this RAM for itself may hold an LD B,B there, but hardly three.
static bool is_intact(const Machine *machine, uint16_t address) {
    static const uint8_t traps[ENTRY_SIZE] = {TRAP_OPCODE, TRAP_OPCODE, TRAP_OPCODE};
    return address_bank(bus_locate(&machine->bus, address)) == NC_SYSTEM_PAGE &&
           memcmp(nc_system_byte(machine, address), traps, sizeof traps) == 0;
}

// The routine's own complaint is the more exact, so it replaces a general one.
static void start_entry(Machine *machine, const NcEntry *entry) {
    nc_check_arguments(machine, entry);
    Notice general = machine->notice;
    machine->notice.kind = NOTICE_NONE;
    nc_charge(machine, CALL_T_STATES);
    if (entry->start)
        entry->start(machine);
    if (machine->notice.kind == NOTICE_NONE)
        machine->notice = general;
}

// Tells a call that goes on waiting from the program's own call of the same address.
static bool is_resuming(const Machine *machine, const NcEntry *entry, uint16_t address) {
    const CallStack *stack = &machine->cpu->stack;
    return entry->finish && address == entry->address + RESUME_OFFSET &&
           (nc_firmware(machine)->guards.waiting_entry == entry->address ||
            stack->calls[stack->depth].entry != address);
}

static void run_entry(Machine *machine, const NcEntry *entry, uint16_t address) {
    NcGuards *guards = &nc_firmware(machine)->guards;
    if (!is_resuming(machine, entry, address)) {
        if (address != entry->address)
            nc_misuse(machine, "jump-table",
                      "0x%04x is inside the firmware entry %s; call 0x%04x instead", address,
                      entry->name, entry->address);
        start_entry(machine, entry);
    }
    bool finished = !entry->finish || entry->finish(machine);
    nc_ticker_catch_up(machine);
    if (!finished) {
        guards->waiting_entry = entry->address;
        machine_wait(machine, entry->address + RESUME_OFFSET);
        return;
    }
    if (guards->waiting_entry == entry->address)
        guards->waiting_entry = 0;
    if (machine->config.strict)
        nc_spoil_registers(machine, entry);
    cpu_return(machine->cpu, &machine->bus);
    nc_firmware_after_call(machine);
}

void nc_jump_table_trap(Machine *machine, uint16_t address) {
    if (address < TABLE_START || address >= TABLE_END)
        return;
    unsigned offset = (address - TABLE_START) % ENTRY_SIZE;
    uint16_t first = address - offset;
    if (!is_intact(machine, first))
        return;

    const NcEntry *entry = nc_jump_table_find(first);
    machine->cpu->pc = address;
    if (!entry)
        machine_notify(machine, NOTICE_FAULT,
                       "0x%04x is not a documented firmware entry; to call it, give a ROM with "
                       "--rom",
                       address);
    else
        run_entry(machine, entry, address);
}

void nc_jump_table_symbols(FirmwareSymbolVisitor *visit, void *context) {
    for (size_t group = 0; group < COUNT_OF(groups); group++)
        for (const NcEntry *at = groups[group]; at->name; at++)
            visit(context, &(FirmwareSymbol){at->name, address_in_bank(NC_SYSTEM_PAGE, at->address),
                                             ENTRY_SIZE, true});
}

bool nc_firmware_describe_call(const Machine *machine, Address address, FirmwareCall *call) {
    (void)machine;
    uint16_t offset = address_offset(address);
    if (address_bank(address) != NC_SYSTEM_PAGE || offset < TABLE_START || offset >= TABLE_END)
        return false;
    const NcEntry *entry = nc_jump_table_find(offset);
    if (entry)
        *call = (FirmwareCall){entry->name, entry->arguments, entry->results};
    return entry != NULL;
}
