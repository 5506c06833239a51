// The code that the firmware has outside its jump table, and the way in from the board.
#include "machines/nc/firmware/firmware.h"

#include <stdio.h>
#include <string.h>

#include "machines/nc/firmware/disk_boot.h"
#include "machines/nc/firmware/jump_table.h"
#include "machines/nc/firmware/system.h"
#include "machines/nc/firmware/variables.h"

enum {
    INTERRUPT_ADDRESS = 0x0038,
    NMI_ADDRESS = 0x0066,
    BANNER_OFFSET = 0x0100,

    OPCODE_JP = 0xC3,
    OPCODE_OUT = 0xD3,
    OPCODE_POP_AF = 0xF1,
    OPCODE_EI = 0xFB,
    OPCODE_RET = 0xC9,
    PREFIX_ED = 0xED,
    OPCODE_RETN = 0x45,
    JP_SIZE = 3,
};

// A few bytes of real code around a trap.
typedef struct Stub {
    const char *name;
    uint8_t page;
    uint16_t address;
    uint8_t code[6];
    uint8_t size;
    uint8_t trap_offset;
    NcStart *run;
} Stub;

static void reset(Machine *machine);
static void leave(Machine *machine);

static const Stub stubs[] = {
    {"firmware_reset", NC_ROM, 0, {TRAP_OPCODE}, 1, 0, reset},
    // This opens with a jump so that a program can replace it and then chain to its target.
    {"firmware_interrupt",
     NC_RAM,
     INTERRUPT_ADDRESS,
     {OPCODE_JP, INTERRUPT_ADDRESS + JP_SIZE, 0, TRAP_OPCODE, OPCODE_EI, OPCODE_RET},
     6,
     JP_SIZE,
     nc_system_interrupt},
    {"firmware_nmi",
     NC_RAM,
     NMI_ADDRESS,
     {TRAP_OPCODE, PREFIX_ED, OPCODE_RETN},
     3,
     0,
     nc_power_off},
    {"firmware_suspend_nc100",
     NC_ROM,
     NC100_SUSPEND_ADDRESS,
     {TRAP_OPCODE},
     1,
     0,
     nc_power_suspend_100},
    {"firmware_suspend_nc200",
     NC_ROM,
     NC200_SUSPEND_ADDRESS,
     {TRAP_OPCODE},
     1,
     0,
     nc_power_suspend_200},
    // These two have no trap.
    {"firmware_resume_nc100",
     NC_RAM,
     NC100_RESUME_ADDRESS,
     {OPCODE_OUT, NC_PORT_MMU + NC_SLOTS - 1, OPCODE_POP_AF, PREFIX_ED, OPCODE_RETN},
     5,
     0,
     NULL},
    {"firmware_resume_nc200",
     NC_RAM,
     NC200_RESUME_ADDRESS,
     {OPCODE_JP, NC100_RESUME_ADDRESS, 0},
     JP_SIZE,
     0,
     NULL},
    {"firmware_pause",
     NC_SYSTEM_PAGE,
     NC_PAUSE_ADDRESS,
     {TRAP_OPCODE, OPCODE_RET},
     2,
     0,
     nc_page_mode_pause},
    {"firmware_exit", NC_SYSTEM_PAGE, NC_EXIT_ADDRESS, {TRAP_OPCODE, OPCODE_RET}, 2, 0, leave},
    {"firmware_idle",
     NC_SYSTEM_PAGE,
     NC_IDLE_ADDRESS,
     {TRAP_OPCODE, OPCODE_RET},
     2,
     0,
     nc_system_idle},
};

static uint8_t *stub_bytes(const Machine *machine, const Stub *stub) {
    return nc_page(machine, stub->page) + stub->address % NC_PAGE_SIZE;
}

static void install_stubs(Machine *machine) {
    for (const Stub *stub = stubs; stub < stubs + COUNT_OF(stubs); stub++)
        memcpy(stub_bytes(machine, stub), stub->code, stub->size);
}

// True if the trap at `address` is this stub's, and not the program's own code in its place.
static bool is_stub_trap(const Machine *machine, const Stub *stub, uint16_t address) {
    size_t skip = stub->trap_offset;
    return address == stub->address + skip &&
           address_bank(bus_locate(&machine->bus, address)) == stub->page &&
           memcmp(stub_bytes(machine, stub) + skip, stub->code + skip, stub->size - skip) == 0;
}

static void cold_start(Machine *machine) {
    nc_system_init(machine);
    install_stubs(machine);
    nc_jump_table_install(machine);
    nc_files_init(machine);
    nc_heap_init(machine);
    nc_clock_init(machine);
    nc_power_init(machine);
    nc_io_init(machine);
    nc_disk_init(machine);
}

static void reset(Machine *machine) {
    const NcImage *image = &nc_board(machine)->image;
    if (nc_power_resume(machine))
        return;
    cold_start(machine);
    if (image->load_at)
        nc_system_enter(machine, image->entry);
    else if (nc_disk_boot_wanted(machine))
        nc_disk_boot(machine);
    else
        nc_system_enter_card(machine);
}

// A misuse is told first, and the program ends when it is run on.
static void leave(Machine *machine) {
    nc_guards_check_return(machine);
    if (machine->notice.kind == NOTICE_MISUSE)
        machine->cpu->pc = NC_EXIT_ADDRESS;
    else
        nc_system_exit(machine);
}

void nc_firmware_install(Machine *machine) {
    // ZCN looks for this text in the first ROM page, and prints it up to the bracket.
    unsigned version = nc_firmware_version(machine);
    snprintf((char *)nc_rom(machine) + BANNER_OFFSET, NC_PAGE_SIZE - BANNER_OFFSET,
             "ROM v%u.%02u (z80dbg)", version / NC_VERSION_UNIT, version % NC_VERSION_UNIT);
    install_stubs(machine);
}

void nc_firmware_boot(Machine *machine, uint16_t entry) {
    cold_start(machine);
    nc_system_enter(machine, entry);
    nc_firmware(machine)->guards.program_runs = true;
}

void nc_firmware_boot_disk(Machine *machine) {
    cold_start(machine);
    nc_disk_boot(machine);
    nc_firmware(machine)->guards.program_runs = true;
}

static void run_trap(Machine *machine, uint16_t address) {
    for (const Stub *stub = stubs; stub < stubs + COUNT_OF(stubs); stub++) {
        if (is_stub_trap(machine, stub, address)) {
            stub->run(machine);
            return;
        }
    }
    nc_guards_check_stray(machine, address);
    if (!nc_disk_rom_trap(machine, address))
        nc_jump_table_trap(machine, address);
}

void nc_firmware_trap(Machine *machine, uint16_t address) {
    nc_firmware(machine)->guards.program_runs = false;
    run_trap(machine, address);
    nc_firmware(machine)->guards.program_runs = true;
}

bool nc_firmware_has_interrupt(const Machine *machine) {
    const Stub *stub = stubs;
    while (stub->address != INTERRUPT_ADDRESS)
        stub++;
    return address_bank(bus_locate(&machine->bus, stub->address)) == stub->page &&
           memcmp(stub_bytes(machine, stub), stub->code, stub->size) == 0;
}

void nc_firmware_tick(Machine *machine) {
    nc_clock_tick(machine);
}

void nc_firmware_after_call(Machine *machine) {
    nc_heap_after_call(machine);
    nc_page_mode_after_call(machine);
}

void nc_firmware_mark_guards(Machine *machine) {
    if (!nc_board(machine)->builtin_firmware)
        return;
    nc_guards_mark(machine);
    nc_heap_mark_guards(machine);
}

void nc_firmware_check_access(Machine *machine, Access access, uint16_t address, uint8_t value) {
    if (!nc_board(machine)->builtin_firmware)
        return;
    nc_guards_check_access(machine, access, address, value);
    nc_heap_check_access(machine, access, address, value);
}

bool nc_firmware_save(const Machine *machine, const Saver *saver, Error *error) {
    return !nc_board(machine)->builtin_firmware || nc_files_save(machine, saver, error);
}

void nc_firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context) {
    nc_jump_table_symbols(visit, context);
    for (const Stub *stub = stubs; stub < stubs + COUNT_OF(stubs); stub++) {
        // The CPU fixes the other addresses, but a user's ROM has its own use for these.
        if (stub->address > NMI_ADDRESS && !nc_board(machine)->builtin_firmware)
            continue;
        visit(context, &(FirmwareSymbol){stub->name, address_in_bank(stub->page, stub->address),
                                         stub->size, true});
    }
    nc_variable_symbols(visit, context);
}
