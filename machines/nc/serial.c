#include "machines/nc/serial.h"

enum { SLOWEST_BAUD = 150 };

static void follow_pin(Machine *machine, bool *last, bool level, NcInterrupt source) {
    if (level && !*last)
        nc_raise(machine, source);
    *last = level;
}

static bool sender_may_start(NcBoard *board) {
    NcSerial *serial = &board->serial;
    bool rts = serial->uart.command & UPD71051_COMMAND_RTS;
    serial->uses_rts |= rts;
    return !(board->control & NC_CONTROL_LINE_DRIVER_OFF) && (rts || !serial->uses_rts) &&
           upd71051_can_receive(&serial->uart) && !upd71051_rx_ready(&serial->uart);
}

void nc_serial_update(Machine *machine) {
    NcBoard *board = nc_board(machine);
    NcSerial *serial = &board->serial;
    Upd71051 *uart = &serial->uart;
    uint8_t byte;
    upd71051_advance(uart, machine->cpu->clock);
    while (upd71051_take_sent(uart, &byte))
        if (!(board->control & NC_CONTROL_LINE_DRIVER_OFF))
            machine_emit(machine, CHANNEL_SERIAL, byte);
    follow_pin(machine, &serial->rx_ready, upd71051_rx_ready(uart), NC_INTERRUPT_RECEIVE);
    follow_pin(machine, &serial->tx_ready, upd71051_tx_ready(uart), NC_INTERRUPT_TRANSMIT);
    if (sender_may_start(board) && machine_take_serial(machine, &byte))
        upd71051_receive(uart, machine->cpu->clock, byte);
    machine->core->sending =
        (uart->tx_shifter.full || uart->tx_buffer.full) && upd71051_deadline(uart) != NEVER;
}

void nc_serial_control_changed(Machine *machine, uint8_t changed_bits) {
    NcBoard *board = nc_board(machine);
    Upd71051 *uart = &board->serial.uart;
    uint64_t now = machine->cpu->clock;
    bool connected = !(board->control & NC_CONTROL_LINE_DRIVER_OFF);
    if (changed_bits & NC_CONTROL_UART_OFF) {
        upd71051_reset(uart, now);
        board->serial.uses_rts = false;
    }
    upd71051_set_baud(uart, now, SLOWEST_BAUD << (board->control & NC_CONTROL_BAUD));
    upd71051_set_lines(uart, now, connected, connected);
    nc_serial_update(machine);
}

// Each access updates first as well, because an edge may have come during this instruction.

uint8_t nc_serial_in(Machine *machine, bool control) {
    Upd71051 *uart = &nc_board(machine)->serial.uart;
    nc_serial_update(machine);
    if (control)
        return upd71051_read_status(uart, machine->cpu->clock);
    uint8_t byte = upd71051_read_data(uart, machine->cpu->clock);
    nc_serial_update(machine);
    return byte;
}

void nc_serial_out(Machine *machine, bool control, uint8_t value) {
    NcBoard *board = nc_board(machine);
    if (board->control & NC_CONTROL_UART_OFF)
        return;
    nc_serial_update(machine);
    if (control) {
        upd71051_write_control(&board->serial.uart, machine->cpu->clock, value);
    } else {
        upd71051_write_data(&board->serial.uart, machine->cpu->clock, value);
        // TxRDY falls even if the byte moves straight on to the shift register.
        board->serial.tx_ready = false;
    }
    nc_serial_update(machine);
}

void nc_serial_drain(Machine *machine) {
    const Upd71051 *uart = &nc_board(machine)->serial.uart;
    while (machine->core->sending) {
        machine->cpu->clock = MAX(machine->cpu->clock, upd71051_deadline(uart));
        nc_serial_update(machine);
    }
}
