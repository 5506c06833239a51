#include "machines/nc/firmware/system.h"

#include <string.h>

#include "machines/nc/firmware/key_scan.h"
#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/text.h"
#include "machines/nc/firmware/ticker.h"
#include "machines/nc/firmware/variables.h"
#include "machines/nc/firmware/window.h"

enum {
    CARD_SIGNATURE_ADDRESS = 0xC200,
    EXTERNAL_PROGRAM = 128, // The value of mainprog.
    INTERRUPT_T_STATES = 600,
};

static void init_ports(Machine *machine) {
    static const uint8_t pages[NC_SLOTS] = {NC_RAM, NC_RAM + 1, NC_SYSTEM_PAGE, NC_CARD};
    for (unsigned slot = 0; slot < NC_SLOTS; slot++) {
        nc_out(machine, NC_PORT_MMU + slot, pages[slot]);
        nc_set(machine, NC_VAR_COPYOFMMU0 + slot, pages[slot]);
    }
    const uint8_t *bits = nc_model(machine)->interrupt_bits;
    uint8_t sources =
        bits[NC_INTERRUPT_RECEIVE] | bits[NC_INTERRUPT_KEY_SCAN] | bits[NC_INTERRUPT_POWER_BUTTON];
    if (!nc_is_200(machine))
        sources |= bits[NC_INTERRUPT_TRANSMIT] | bits[NC_INTERRUPT_PRINTER];
    nc_out(machine, NC_PORT_INTERRUPT_STATUS, 0);
    nc_out(machine, NC_PORT_INTERRUPT_MASK, sources);
}

void nc_system_init(Machine *machine) {
    Z80 *z80 = nc_cpu(machine);
    z80_reset(z80);
    z80->cpu.sp = NC_SYSTEM_END;
    z80->im = z80->iff1 = z80->iff2 = 1;

    memset(nc_firmware(machine), 0, sizeof(NcFirmware));
    memset(nc_system_byte(machine, NC_SYSTEM_START), 0, NC_SYSTEM_END - NC_SYSTEM_START);
    init_ports(machine);
    nc_keys_init(machine);
    nc_key_scan_init(machine);
    nc_window_init(machine);
}

void nc_system_enter(Machine *machine, uint16_t entry) {
    // A program from a floppy has a page of its own in the second slot, which hides the heap there.
    if (nc_board(machine)->mmu[1] != NC_RAM + 1)
        nc_heap_avoid(machine, NC_PAGE_SIZE, 2 * NC_PAGE_SIZE);
    nc_set(machine, NC_VAR_MAINPROG, EXTERNAL_PROGRAM);
    nc_guards_enter(machine);
    cpu_call(machine->cpu, &machine->bus, entry, NC_EXIT_ADDRESS);
}

static bool memory_holds(const Machine *machine, uint16_t address, const char *bytes) {
    while (*bytes && bus_peek(&machine->bus, address++) == (uint8_t)*bytes)
        bytes++;
    return *bytes == '\0';
}

void nc_system_enter_card(Machine *machine) {
    const char *jump_to_c220 = "\xC3\x20\xC2";
    if (memory_holds(machine, CARD_SIGNATURE_ADDRESS, "NC100PRG") &&
        memory_holds(machine, NC_CARD_ENTRY, jump_to_c220)) {
        nc_system_enter(machine, NC_CARD_ENTRY);
        return;
    }
    nc_text_print(machine, nc_model(machine)->name);
    nc_text_print(machine, " with z80dbg's built-in firmware\r\nThere is no program card.");
    machine->cpu->pc = NC_IDLE_ADDRESS;
}

void nc_system_exit(Machine *machine) {
    machine->cpu->pc = NC_EXIT_ADDRESS;
    machine_notify(machine, NOTICE_EXIT, "the program returned");
}

void nc_system_idle(Machine *machine) {
    uint16_t ignored;
    while (nc_keys_await(machine, &ignored)) {
    }
    machine_wait(machine, NC_IDLE_ADDRESS);
}

void nc_system_interrupt(Machine *machine) {
    const uint8_t *bits = nc_model(machine)->interrupt_bits;
    uint8_t status = nc_in(machine, NC_PORT_INTERRUPT_STATUS);
    nc_out(machine, NC_PORT_INTERRUPT_STATUS, status);
    bool switch_off = ~status & bits[NC_INTERRUPT_POWER_BUTTON];
    if (!(status & bits[NC_INTERRUPT_PRINTER]))
        nc_set(machine, NC_VAR_ACKIRQ, true);
    if (!(status & bits[NC_INTERRUPT_KEY_SCAN])) {
        nc_ticker_tick(machine);
        nc_key_scan(machine);
        nc_keys_tick(machine);
        nc_firmware_tick(machine);
        switch_off |= nc_power_tick(machine);
    }
    nc_io_interrupt(machine);
    nc_charge(machine, INTERRUPT_T_STATES);
    if (switch_off)
        nc_power_off(machine);
}

void nc_padgetversion(Machine *machine) {
    nc_cpu(machine)->hl = nc_firmware_version(machine);
}
