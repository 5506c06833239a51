#include "machines/nc/ports.h"

#include <string.h>

#include "machines/nc/floppy.h"
#include "machines/nc/keyboard.h"
#include "machines/nc/memory.h"
#include "machines/nc/rtc.h"
#include "machines/nc/serial.h"

enum {
    DEVICE_MASK = 0xF0,
    REGISTER_MASK = 0x0F,
    ALL_SET = 0xFF,
    CARD_WAIT_ON = 1 << 7,
    SERIAL_CONTROLS = NC_CONTROL_BAUD | NC_CONTROL_UART_OFF | NC_CONTROL_LINE_DRIVER_OFF,
};

// Where the NC200's status ports differ from the NC100's.
enum {
    NC200_DISK_POWER_LOW = 1 << 0,
    NC200_ALKALINE_LOW = 1 << 2,
    NC200_SUPPLIES_GOOD =
        1 << 4, // The input voltage by one account, the card's battery by another.
    NC200_LITHIUM_LOW = 1 << 5,
    NC200_PRINTER_BUSY = 1 << 0, // In NC_PORT_PRINTER_STATUS.
};

const PortName nc_port_names[NC200_PORT_NAME_COUNT] = {
    {NC_PORT_DISPLAY, NC_PORT_DISPLAY, "display"},
    {NC_PORT_MMU, NC_PORT_MMU, "mmu0"},
    {NC_PORT_MMU + 1, NC_PORT_MMU + 1, "mmu1"},
    {NC_PORT_MMU + 2, NC_PORT_MMU + 2, "mmu2"},
    {NC_PORT_MMU + 3, NC_PORT_MMU + 3, "mmu3"},
    {NC_PORT_CARD_WAIT, NC_PORT_CARD_WAIT, "card_wait"},
    {NC_PORT_CONTROL, NC_PORT_CONTROL, "control"},
    {NC_PORT_PRINTER, NC_PORT_PRINTER, "printer"},
    {NC_PORT_SOUND, NC_PORT_SOUND + 1, "sound_a"},
    {NC_PORT_SOUND + 2, NC_PORT_SOUND + 3, "sound_b"},
    {NC_PORT_INTERRUPT_MASK, NC_PORT_INTERRUPT_MASK, "irq_mask"},
    {NC_PORT_POWER, NC_PORT_POWER, "power"},
    {NC_PORT_INTERRUPT_STATUS, NC_PORT_INTERRUPT_STATUS, "irq_status"},
    {NC_PORT_STATUS, NC_PORT_STATUS, "status"},
    {NC_PORT_KEYS, NC_PORT_KEYS + NC_KEY_ROWS - 1, "keyboard"},
    {NC_PORT_UART_DATA, NC_PORT_UART_DATA, "uart_data"},
    {NC_PORT_UART_CONTROL, NC_PORT_UART_CONTROL, "uart_control"},
    {NC_PORT_RTC, NC_PORT_RTC + REGISTER_MASK, "rtc"},
    {NC_PORT_PRINTER_STATUS, NC_PORT_PRINTER_STATUS, "printer_status"},
    {NC_PORT_FLOPPY_STATUS, NC_PORT_FLOPPY_STATUS, "floppy_status"},
    {NC_PORT_FLOPPY_DATA, NC_PORT_FLOPPY_DATA, "floppy_data"},
};

void nc_reset(Machine *machine) {
    NcBoard *board = nc_board(machine);
    z80_reset(&board->z80);
    board->z80.irq = board->z80.nmi = false;
    board->z80.irq_vector = NC_FLOATING;
    board->powered = true;
    board->backlight = false;
    board->display = 0;
    memset(board->mmu, NC_ROM, sizeof board->mmu);
    board->card_wait = CARD_WAIT_ON;
    board->control = ALL_SET;
    memset(board->sound, ALL_SET, sizeof board->sound);
    nc_serial_control_changed(machine, SERIAL_CONTROLS);
    if (nc_is_200(machine))
        nc_floppy_reset(machine);
    nc_keyboard_reset(&board->keyboard);
    board->interrupt_mask = board->interrupt_latches = 0;
    board->next_tick = machine->cpu->clock + NC_TICK;
    nc_map_memory(machine);
}

static bool wants_interrupt(const NcBoard *board) {
    return board->interrupt_latches & board->interrupt_mask;
}

uint64_t nc_service(Machine *machine) {
    NcBoard *board = nc_board(machine);
    Z80 *z80 = &board->z80;
    if (!board->powered) {
        // A halted CPU with no deadline does nothing, and costs nothing.
        z80->cpu.halted = true;
        z80->irq = z80->nmi = false;
        machine->core->sending = false;
        nc_keyboard_follow_while_off(machine);
        return NEVER;
    }
    if (z80->cpu.clock >= board->next_tick) {
        board->next_tick += ((z80->cpu.clock - board->next_tick) / NC_TICK + 1) * NC_TICK;
        nc_keyboard_tick(machine);
        nc_rtc_catch_up(machine);
        nc_raise(machine, NC_INTERRUPT_KEY_SCAN);
    }
    nc_serial_update(machine);
    uint64_t floppy_deadline = nc_is_200(machine) ? nc_floppy_service(machine) : NEVER;
    z80->irq = wants_interrupt(board);
    bool asleep_for_good = z80->cpu.halted && !z80->nmi && board->interrupt_mask == 0;
    uint64_t deadline = asleep_for_good ? NEVER : MIN(board->next_tick, floppy_deadline);
    return MIN(deadline, upd71051_deadline(&board->serial.uart));
}

// Leaves the CPU running unless an access has changed the interrupt line or the next deadline.
static void reschedule_if_needed(Machine *machine) {
    const NcBoard *board = nc_board(machine);
    if (wants_interrupt(board) != board->z80.irq ||
        upd71051_deadline(&board->serial.uart) < machine->core->deadline)
        machine_reschedule(machine);
}

static bool printer_is_busy(const NcBoard *board) {
    return board->status & NC_STATUS_PRINTER_BUSY || !(board->control & NC_CONTROL_STROBE);
}

uint8_t nc_status(const NcBoard *board) {
    unsigned status = board->status;
    if (board->model == NC_MODEL_100)
        return status | (printer_is_busy(board) ? NC_STATUS_PRINTER_BUSY : NC_STATUS_PRINTER_ACK);
    bool supplies_good = status & NC_STATUS_VOLTAGE_GOOD && status & NC_STATUS_CARD_BATTERY_GOOD;
    return (status & (NC_STATUS_NO_CARD | NC_STATUS_CARD_PROTECTED)) |
           (status & NC_STATUS_LITHIUM_LOW ? NC200_LITHIUM_LOW : 0) |
           (supplies_good ? NC200_SUPPLIES_GOOD : 0) |
           (status & NC_STATUS_ALKALINE_LOW ? NC200_ALKALINE_LOW : 0) |
           (status & NC_STATUS_DISK_POWER_LOW ? NC200_DISK_POWER_LOW : 0);
}

static uint8_t read_keys(Machine *machine, unsigned row) {
    NcBoard *board = nc_board(machine);
    if (row >= NC_KEY_ROWS)
        return NC_FLOATING;
    board->keyboard.was_read = true;
    if (row == NC_KEY_ROWS - 1 && !nc_is_200(machine)) {
        board->interrupt_latches &= ~nc_model(machine)->interrupt_bits[NC_INTERRUPT_KEY_SCAN];
        reschedule_if_needed(machine);
    }
    return nc_keyboard_row(&board->keyboard, row);
}

static bool is_uart_control(unsigned reg) {
    return reg & (NC_PORT_UART_CONTROL - NC_PORT_UART_DATA);
}

uint8_t nc_in(Machine *machine, uint16_t port) {
    NcBoard *board = nc_board(machine);
    unsigned reg = port & REGISTER_MASK;
    switch (port & DEVICE_MASK) {
    case NC_PORT_MMU:
        return board->mmu[reg % NC_SLOTS];
    case NC_PORT_PRINTER_STATUS:
        if (!nc_is_200(machine))
            return NC_FLOATING;
        return printer_is_busy(board) ? NC200_PRINTER_BUSY : 0;
    case NC_PORT_INTERRUPT_STATUS:
        return ~board->interrupt_latches;
    case NC_PORT_STATUS:
        return nc_status(board);
    case NC_PORT_KEYS:
        return read_keys(machine, reg);
    case NC_PORT_UART_DATA: {
        uint8_t value = nc_serial_in(machine, is_uart_control(reg));
        reschedule_if_needed(machine);
        return value;
    }
    case NC_PORT_RTC:
        return nc_rtc_in(machine, reg);
    case NC_PORT_FLOPPY_STATUS:
        return nc_is_200(machine) ? nc_floppy_in(machine, port) : NC_FLOATING;
    default:
        return NC_FLOATING;
    }
}

// The printer takes the byte when the strobe falls, and acknowledges as soon as it rises: the ROM
// sends the byte again if any other interrupt comes first.
static void strobe_printer(Machine *machine) {
    const NcBoard *board = nc_board(machine);
    if (board->status & NC_STATUS_PRINTER_BUSY)
        return;
    if (board->control & NC_CONTROL_STROBE)
        nc_raise(machine, NC_INTERRUPT_PRINTER);
    else
        machine_emit(machine, CHANNEL_PRINTER, board->printer_data);
}

static void update_floppy_lines(Machine *machine) {
    if (nc_is_200(machine))
        nc_floppy_update_lines(machine);
}

static void write_control(Machine *machine, uint8_t value) {
    NcBoard *board = nc_board(machine);
    uint8_t changed = board->control ^ value;
    board->control = value;
    update_floppy_lines(machine);
    if (changed & NC_CONTROL_CARD_COMMON)
        nc_map_memory(machine);
    if (changed & NC_CONTROL_STROBE)
        strobe_printer(machine);
    if (changed & SERIAL_CONTROLS)
        nc_serial_control_changed(machine, changed);
}

static void write_power(Machine *machine, uint8_t value) {
    NcBoard *board = nc_board(machine);
    board->backlight = nc_is_200(machine) && board->powered && value & NC_POWER_ON &&
                       !(value & NC_POWER_BACKLIGHT_OFF);
    if (value & NC_POWER_ON || !board->powered)
        return;
    speaker_catch_up(machine);
    board->powered = false;
    machine->core->wants_key = false;
    machine_notify(machine, NOTICE_POWER_OFF, "the %s switched itself off",
                   nc_model(machine)->name);
    machine_reschedule(machine);
}

void nc_out(Machine *machine, uint16_t port, uint8_t value) {
    NcBoard *board = nc_board(machine);
    unsigned reg = port & REGISTER_MASK;
    switch (port & DEVICE_MASK) {
    case NC_PORT_DISPLAY:
        board->display = value;
        return;
    case NC_PORT_MMU:
        board->mmu[reg % NC_SLOTS] = value;
        nc_map_slot(machine, reg % NC_SLOTS);
        return;
    case NC_PORT_CARD_WAIT:
        board->card_wait = value;
        update_floppy_lines(machine);
        return;
    case NC_PORT_PRINTER:
        board->printer_data = value;
        return;
    case NC_PORT_SOUND:
        speaker_catch_up(machine);
        board->sound[reg % sizeof board->sound] = value;
        return;
    case NC_PORT_POWER:
        write_power(machine, value);
        return;
    case NC_PORT_RTC:
        nc_rtc_out(machine, reg, value);
        return;
    case NC_PORT_FLOPPY_STATUS:
        if (nc_is_200(machine))
            nc_floppy_out(machine, port, value);
        return;
    case NC_PORT_CONTROL:
        write_control(machine, value);
        break;
    case NC_PORT_INTERRUPT_MASK:
        board->interrupt_mask = value;
        break;
    case NC_PORT_INTERRUPT_STATUS:
        board->interrupt_latches &= value;
        break;
    case NC_PORT_UART_DATA:
        nc_serial_out(machine, is_uart_control(reg), value);
        break;
    default:
        return;
    }
    reschedule_if_needed(machine);
}
