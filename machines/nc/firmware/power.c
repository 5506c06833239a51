#include "machines/nc/firmware/power.h"

#include <string.h>

#include "machines/nc/firmware/keys.h"
#include "machines/nc/firmware/variables.h"

enum {
    TICKS_PER_MINUTE = 60 * NC_HZ / NC_TICK,
    MAIN_MENU_EVENT = NC_TOKEN_YELLOW + (uint8_t)NC_TOKEN_MENU,
};

typedef enum Direction { SAVE, RESTORE } Direction;

static void copy_registers(Machine *machine, Direction direction) {
    Z80 *z80 = nc_cpu(machine);
    // In the order of the variables from saveaf to savehldash.
    uint16_t *const registers[] = {&z80->af,  &z80->bc,  &z80->de,     &z80->hl,
                                   &z80->ix,  &z80->iy,  &z80->cpu.pc, &z80->cpu.sp,
                                   &z80->af2, &z80->bc2, &z80->de2,    &z80->hl2};
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        uint16_t variable = NC_VAR_SAVEAF + i * sizeof(uint16_t);
        if (direction == SAVE)
            nc_set_word(machine, variable, *registers[i]);
        else
            *registers[i] = nc_get_word(machine, variable);
    }
}

static void save_cpu(Machine *machine, NcPower *power) {
    const Z80 *z80 = nc_cpu(machine);
    const CallStack *stack = &z80->cpu.stack;
    copy_registers(machine, SAVE);
    power->ir = z80->ir;
    power->im = z80->im;
    power->iff1 = z80->iff1;
    power->iff2 = z80->iff2;
    power->call_count = MIN(stack->depth, NC_SAVED_CALLS);
    memcpy(power->calls, stack->calls + 1 + stack->depth - power->call_count,
           power->call_count * sizeof(Call));
}

static void restore_cpu(Machine *machine, const NcPower *power) {
    Z80 *z80 = nc_cpu(machine);
    copy_registers(machine, RESTORE);
    z80->ir = power->ir;
    z80->im = power->im;
    z80->iff1 = power->iff1;
    z80->iff2 = power->iff2;
    for (unsigned i = 0; i < power->call_count; i++)
        call_stack_push(&z80->cpu.stack, power->calls[i]);
}

static void save_ports(const NcBoard *board, NcPower *power) {
    power->display = board->display;
    power->card_wait = board->card_wait;
    power->control = board->control;
    power->interrupt_mask = board->interrupt_mask;
    power->backlight = board->backlight;
    power->uart_running = board->serial.uart.has_mode;
    power->uart_mode = board->serial.uart.mode;
    power->uart_command = board->serial.uart.command;
}

static void restore_ports(Machine *machine, const NcPower *power) {
    for (unsigned slot = 0; slot < NC_SLOTS; slot++)
        nc_out(machine, NC_PORT_MMU + slot, nc_get(machine, NC_VAR_SAVEMMU0 + slot));
    nc_out(machine, NC_PORT_DISPLAY, power->display);
    nc_out(machine, NC_PORT_POWER, NC_POWER_ON | (power->backlight ? 0 : NC_POWER_BACKLIGHT_OFF));
    nc_out(machine, NC_PORT_CARD_WAIT, power->card_wait);
    // A strobe that fell again would print its byte twice.
    nc_out(machine, NC_PORT_CONTROL, power->control | NC_CONTROL_STROBE);
    if (power->uart_running) {
        nc_out(machine, NC_PORT_UART_CONTROL, power->uart_mode);
        nc_out(machine, NC_PORT_UART_CONTROL, power->uart_command);
    }
    nc_out(machine, NC_PORT_INTERRUPT_MASK, power->interrupt_mask);
}

static void switch_off(Machine *machine, const uint8_t pages[NC_SLOTS]) {
    NcPower *power = &nc_firmware(machine)->power;
    save_cpu(machine, power);
    save_ports(nc_board(machine), power);
    for (unsigned slot = 0; slot < NC_SLOTS; slot++)
        nc_set(machine, NC_VAR_SAVEMMU0 + slot, pages[slot]);
    nc_set(machine, NC_VAR_GOTCONTEXT, true);
    power->suspended = true;
    nc_out(machine, NC_PORT_POWER, (uint8_t)~NC_POWER_ON);
}

void nc_power_off(Machine *machine) {
    switch_off(machine, nc_board(machine)->mmu);
}

// The ROM stays in the top slot, and the code at `resume` puts the page in A there.
static void suspend(Machine *machine, uint16_t resume) {
    Z80 *z80 = nc_cpu(machine);
    uint8_t pages[NC_SLOTS] = {[NC_SLOTS - 1] = NC_ROM};
    for (unsigned slot = 0; slot < NC_SLOTS - 1; slot++)
        pages[slot] = nc_get(machine, NC_VAR_COPYOFMMU0 + slot);
    z80->af = make_pair(nc_get(machine, NC_VAR_SAVEPEARLMMU), low_byte(z80->af));
    z80->cpu.pc = resume;
    z80->iff1 = 0;
    switch_off(machine, pages);
}

void nc_power_suspend_100(Machine *machine) {
    suspend(machine, NC100_RESUME_ADDRESS);
}

void nc_power_suspend_200(Machine *machine) {
    suspend(machine, NC200_RESUME_ADDRESS);
}

bool nc_power_resume(Machine *machine) {
    NcPower *power = &nc_firmware(machine)->power;
    if (!power->suspended || !nc_get(machine, NC_VAR_GOTCONTEXT) ||
        nc_get(machine, NC_VAR_DONTPRESERVECONTEXT))
        return false;
    power->suspended = false;
    restore_ports(machine, power);
    restore_cpu(machine, power);
    nc_set(machine, NC_VAR_GOTCONTEXT, false);
    nc_set(machine, NC_VAR_JUSTSWITCHEDON, true);
    nc_set(machine, NC_VAR_EVENTHAPPENED, true);
    nc_clock_init(machine);
    if (!nc_get(machine, NC_VAR_PRESERVECONTEXT)) {
        nc_keys_set_yellow(machine, MAIN_MENU_EVENT);
        nc_keys_add(machine, NC_TOKEN_STOP);
    }
    return true;
}

void nc_power_init(Machine *machine) {
    nc_set(machine, NC_VAR_PRESERVECONTEXT, true);
}

bool nc_power_tick(Machine *machine) {
    uint8_t limit = nc_get(machine, NC_VAR_POWEROFFMINUTES);
    if (limit == 0)
        return false;
    uint8_t minutes = nc_get(machine, NC_VAR_MINUTESLEFT);
    uint16_t ticks = nc_get_word(machine, NC_VAR_MINUTECOUNTER);
    if (minutes == 0 || nc_get(machine, NC_VAR_EVENTHAPPENED)) {
        nc_set(machine, NC_VAR_EVENTHAPPENED, false);
        minutes = limit;
        ticks = 0;
    }
    if (++ticks >= TICKS_PER_MINUTE) {
        minutes--;
        ticks = 0;
    }
    nc_set(machine, NC_VAR_MINUTESLEFT, minutes);
    nc_set_word(machine, NC_VAR_MINUTECOUNTER, ticks);
    return minutes == 0;
}
