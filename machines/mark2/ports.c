#include "machines/mark2/ports.h"

#include "machines/mark2/memory.h"

enum {
    FLOATING_BUS = 0xFF,
    ALL_MASKED = 0xFF,
    LAST_RTC_PORT = MARK2_PORT_RTC + BQ4845_REGISTERS - 1,
    LAST_BANK_PORT = MARK2_PORT_BANK + MARK2_WINDOWS - 1,
    // These come from outside at any time, so a CPU that waits for one is not stuck.
    OUTSIDE_SOURCES = MARK2_INTERRUPT_KEYBOARD | MARK2_INTERRUPT_UART,
    // Typing waits after a reset, for the program to set the controller up. The original BIOS also
    // needs its first clock tick before Delete opens a clean menu.
    BIOS_TYPING_DELAY_MS = 2000,
    FIRMWARE_TYPING_DELAY_MS = 10,
    MS_PER_SECOND = 1000,
};

const PortName mark2_port_names[MARK2_PORT_NAME_COUNT] = {
    {MARK2_PORT_UART_DATA, MARK2_PORT_UART_DATA, "UART data"},
    {MARK2_PORT_UART_STATUS, MARK2_PORT_UART_STATUS, "UART status, LEDs"},
    {MARK2_PORT_PIC, MARK2_PORT_PIC, "supervisor PIC"},
    {MARK2_PORT_KEYBOARD, MARK2_PORT_KEYBOARD, "keyboard"},
    {MARK2_PORT_GPU_COMMAND, MARK2_PORT_GPU_COMMAND, "GPU command"},
    {MARK2_PORT_GPU_DATA, MARK2_PORT_GPU_DATA, "GPU data"},
    {MARK2_PORT_INTERRUPTS, MARK2_PORT_INTERRUPTS, "PIF, PIE"},
    {MARK2_PORT_USB, MARK2_PORT_USB, "USB"},
    {MARK2_PORT_STATUS, MARK2_PORT_STATUS, "STATUS"},
    {MARK2_PORT_RTC, LAST_RTC_PORT, "clock"},
    {MARK2_PORT_BANK, LAST_BANK_PORT, "bank"},
    {MARK2_PORT_PAGING, MARK2_PORT_PAGING, "paging"},
};

uint32_t mark2_stored_speed(const Mark2Board *board) {
    static const uint32_t speeds[] = {250000, 2500000, 3333333, 5000000};
    return speeds[board->pic.eeprom[EEPROM_CLOCK_SPEED] % COUNT_OF(speeds)];
}

void mark2_pulse_reset(Machine *machine) {
    Mark2Board *board = mark2_board(machine);
    uint64_t delay_ms = board->builtin_firmware ? FIRMWARE_TYPING_DELAY_MS : BIOS_TYPING_DELAY_MS;
    z80_reset(&board->z80);
    keyboard_init(&board->keyboard);
    gpu_init(&board->gpu);
    vinculum_reset(&board->usb, machine->config.files);
    mark2_reset_paging(machine);
    board->typing_starts = machine->cpu->clock + delay_ms * machine->core->hz / MS_PER_SECOND;
    machine->core->wants_key = false;
}

void mark2_reset(Machine *machine) {
    Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    uint32_t hz = mark2_stored_speed(board);
    uint64_t *pause_end = &machine->core->input.pause_end;
    if (*pause_end > now)
        *pause_end = now + (*pause_end - now) * hz / machine->core->hz;
    machine->core->hz = hz;
    machine->core->cpu_held = false;
    im6402_set_rate(&board->uart, now, hz);
    bq4845_set_rate(&board->rtc, now, hz);
    supervisor_reset(&board->pic, now, hz);
    board->reset_wanted = false;
    board->pie = ALL_MASKED;
    mark2_pulse_reset(machine);
    mark2_bios_copy(machine);
}

static uint8_t bit_if(bool condition, uint8_t bit) {
    return condition ? bit : 0;
}

uint8_t mark2_requests(const Machine *machine) {
    const Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    return bit_if(bq4845_interrupt(&board->rtc, now), MARK2_INTERRUPT_RTC) |
           bit_if(keyboard_interrupt(&board->keyboard), MARK2_INTERRUPT_KEYBOARD) |
           bit_if(im6402_status(&board->uart, now) & IM6402_DATA_READY, MARK2_INTERRUPT_UART) |
           bit_if(!board->gpu_stalled, MARK2_INTERRUPT_GPU) |
           bit_if(supervisor_can_read(&board->pic), MARK2_INTERRUPT_PIC) |
           bit_if(vinculum_can_read(&board->usb), MARK2_INTERRUPT_USB);
}

uint8_t mark2_status(const Machine *machine) {
    const Mark2Board *board = mark2_board(machine);
    Disk disk;
    bool card_ready = supervisor_card_ready(&board->pic, mark2_disk(machine, &disk) ? &disk : NULL,
                                            machine->cpu->clock);
    uint8_t asserted = MARK2_STATUS_KEYS_READY |
                       bit_if(vinculum_can_write(&board->usb), MARK2_STATUS_USB_TAKES) |
                       bit_if(supervisor_can_write(&board->pic), MARK2_STATUS_PIC_TAKES) |
                       bit_if(supervisor_can_read(&board->pic), MARK2_STATUS_PIC_HAS_BYTE) |
                       bit_if(card_ready, MARK2_STATUS_CARD_READY) |
                       bit_if(!board->keyboard_unplugged, MARK2_STATUS_KEYBOARD_SEEN) |
                       bit_if(!board->gpu_stalled, MARK2_STATUS_GPU_READY) |
                       bit_if(vinculum_can_read(&board->usb), MARK2_STATUS_USB_HAS_BYTE);
    return (uint8_t)~asserted;
}

bool mark2_keyboard_busy(const Machine *machine) {
    return !keyboard_wants_stroke(&mark2_board(machine)->keyboard);
}

static uint64_t serve_keyboard(Machine *machine) {
    Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    if (now < board->typing_starts)
        return machine_keys_pending(machine) ? board->typing_starts : NEVER;
    KeyStroke stroke;
    while (keyboard_wants_stroke(&board->keyboard) && machine_take_key(machine, &stroke))
        if (!board->keyboard_unplugged)
            keyboard_stroke(&board->keyboard, stroke);
    uint64_t pause_end = machine->core->input.pause_end;
    return pause_end > now ? pause_end : NEVER;
}

static uint64_t serve_uart(Machine *machine) {
    Im6402 *uart = &mark2_board(machine)->uart;
    uint64_t now = machine->cpu->clock;
    uint8_t byte;
    while (im6402_take_sent(uart, now, &byte))
        machine_emit(machine, CHANNEL_SERIAL, byte);
    if (im6402_can_receive(uart, now) && machine_take_serial(machine, &byte))
        im6402_receive(uart, now, byte);
    machine->core->sending = uart->sending;
    return im6402_deadline(uart, now);
}

void mark2_serial_drain(Machine *machine) {
    for (uint64_t next = serve_uart(machine); machine->core->sending; next = serve_uart(machine))
        machine->cpu->clock = next;
}

uint64_t mark2_service(Machine *machine) {
    Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    if (board->reset_wanted)
        mark2_reset(machine);
    bq4845_advance(&board->rtc, now);
    uint64_t keyboard_due = serve_keyboard(machine);
    uint64_t uart_due = serve_uart(machine);
    uint64_t deadline = MIN(keyboard_due, uart_due);

    uint8_t enabled = (uint8_t)~board->pie;
    if (enabled & MARK2_INTERRUPT_RTC)
        deadline = MIN(deadline, bq4845_deadline(&board->rtc, now));
    if (enabled & OUTSIDE_SOURCES)
        deadline = MIN(deadline, now + machine->core->hz);
    board->z80.irq = (mark2_requests(machine) & enabled) != 0;
    board->z80.irq_vector = FLOATING_BUS;
    return deadline;
}

// A read that may release an interrupt line or make room for more input.
static uint8_t take(Machine *machine, uint8_t port) {
    Mark2Board *board = mark2_board(machine);
    machine_reschedule(machine);
    switch (port) {
    case MARK2_PORT_UART_DATA:
        return im6402_read(&board->uart, machine->cpu->clock);
    case MARK2_PORT_PIC:
        return supervisor_read(&board->pic);
    case MARK2_PORT_KEYBOARD:
        return keyboard_read(&board->keyboard);
    case MARK2_PORT_USB:
        return vinculum_read(&board->usb, machine->config.files);
    default:
        return bq4845_read(&board->rtc, machine->cpu->clock, port - MARK2_PORT_RTC);
    }
}

static bool is_rtc(uint8_t port) {
    return port >= MARK2_PORT_RTC && port <= LAST_RTC_PORT;
}

uint8_t mark2_in(Machine *machine, uint16_t port) {
    Mark2Board *board = mark2_board(machine);
    uint8_t decoded = low_byte(port);
    switch (decoded) {
    case MARK2_PORT_UART_DATA:
    case MARK2_PORT_PIC:
    case MARK2_PORT_KEYBOARD:
    case MARK2_PORT_USB:
        return take(machine, decoded);
    case MARK2_PORT_UART_STATUS:
        return im6402_status(&board->uart, machine->cpu->clock);
    case MARK2_PORT_GPU_COMMAND:
        return board->gpu_stalled ? FLOATING_BUS : gpu_read_reply(&board->gpu);
    case MARK2_PORT_GPU_DATA:
        return board->gpu_stalled ? FLOATING_BUS : gpu_read_data(&board->gpu);
    case MARK2_PORT_INTERRUPTS:
        return (uint8_t)~mark2_requests(machine) | board->pie;
    case MARK2_PORT_STATUS:
        return mark2_status(machine);
    default:
        return is_rtc(decoded) ? take(machine, decoded) : FLOATING_BUS;
    }
}

static void write_paging(Machine *machine, uint8_t port, uint8_t value) {
    Mark2Board *board = mark2_board(machine);
    if (port == MARK2_PORT_PAGING)
        board->paging = value & MARK2_PAGING_ON;
    else
        board->windows[port - MARK2_PORT_BANK] = value;
    mark2_map_memory(machine);
}

static void write_gpu(Mark2Board *board, uint8_t port, uint8_t value) {
    if (board->gpu_stalled)
        return;
    if (port == MARK2_PORT_GPU_COMMAND)
        gpu_write_command(&board->gpu, value);
    else
        gpu_write_data(&board->gpu, value);
}

void mark2_out(Machine *machine, uint16_t port, uint8_t value) {
    Mark2Board *board = mark2_board(machine);
    uint64_t now = machine->cpu->clock;
    uint8_t decoded = low_byte(port);
    Disk disk;
    switch (decoded) {
    case MARK2_PORT_GPU_COMMAND:
    case MARK2_PORT_GPU_DATA:
        write_gpu(board, decoded, value);
        return;
    case MARK2_PORT_UART_DATA:
        im6402_write(&board->uart, now, value);
        break;
    case MARK2_PORT_LEDS:
        board->leds = value;
        im6402_set_reset(&board->uart, now, value & MARK2_LEDS_RESET_UART);
        break;
    case MARK2_PORT_PIC:
        // The CPU cannot be reset in the middle of an instruction, so `service` does it.
        board->reset_wanted |=
            supervisor_write(&board->pic, mark2_disk(machine, &disk) ? &disk : NULL, now, value);
        break;
    case MARK2_PORT_KEYBOARD:
        keyboard_write(&board->keyboard, value);
        break;
    case MARK2_PORT_INTERRUPTS:
        board->pie = value;
        break;
    case MARK2_PORT_USB:
        vinculum_write(&board->usb, machine->config.files, value);
        break;
    default:
        if (is_rtc(decoded))
            bq4845_write(&board->rtc, now, decoded - MARK2_PORT_RTC, value);
        else if (board->banked && decoded >= MARK2_PORT_BANK && decoded <= MARK2_PORT_PAGING)
            write_paging(machine, decoded, value);
    }
    machine_reschedule(machine);
}
