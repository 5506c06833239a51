#include "machines/nc/firmware/io_uart.h"

#include "machines/nc/firmware/variables.h"

enum {
    BUFFER_SIZE = 32,
    PAUSE_AT = 24, // Bytes in the buffer. The rest is for a sender that is slow to stop.
    RESUME_AT = 8,
    XON = 0x11,
    XOFF = 0x13,
    BAUD_9600 = 6,
    POWER_OFF = NC_CONTROL_UART_OFF | NC_CONTROL_LINE_DRIVER_OFF,
    COMMAND_PAUSED = UPD71051_COMMAND_TX_ENABLE | UPD71051_COMMAND_DTR | UPD71051_COMMAND_RX_ENABLE,
};

static const Upd71051 *uart_of(const Machine *machine) {
    return &nc_board(machine)->serial.uart;
}

static bool status_has(Machine *machine, uint8_t bit) {
    return nc_in(machine, NC_PORT_UART_CONTROL) & bit;
}

static bool uses_xon_xoff(const Machine *machine) {
    return !nc_get(machine, NC_VAR_DISABLEXONXOFF);
}

static unsigned index_in(const Machine *machine, NcVariable variable) {
    return nc_get(machine, variable) % BUFFER_SIZE;
}

static unsigned buffered_count(const Machine *machine) {
    if (!nc_uart_has_input(machine))
        return 0;
    unsigned gap = index_in(machine, NC_VAR_PADSERNEXTIN) - index_in(machine, NC_VAR_PADSERNEXTOUT);
    return gap == 0 ? BUFFER_SIZE : gap % BUFFER_SIZE;
}

static void clear_buffer(Machine *machine) {
    nc_set(machine, NC_VAR_PADSERNEXTIN, 0);
    nc_set(machine, NC_VAR_PADSERNEXTOUT, 0);
    nc_set(machine, NC_VAR_PADSERBUFEMPTY, true);
    nc_set(machine, NC_VAR_PADSERIN_XOFF, false);
    nc_set(machine, NC_VAR_PADSEROUT_XOFF, false);
}

void nc_uart_init(Machine *machine) {
    clear_buffer(machine);
    nc_set(machine, NC_VAR_DISABLEXONXOFF, true);
}

bool nc_uart_has_power(const Machine *machine) {
    return !(nc_board(machine)->control & POWER_OFF);
}

bool nc_uart_is_sending(const Machine *machine) {
    return machine->core->sending;
}

void nc_uart_open(Machine *machine) {
    const Upd71051 *uart = uart_of(machine);
    uint8_t control = (nc_board(machine)->control & ~(POWER_OFF | NC_CONTROL_BAUD)) | BAUD_9600;
    // A reset would lose the byte that is coming in.
    bool needs_reset = !uart->has_mode || uart->mode != UPD71051_MODE_8N1;
    if (needs_reset)
        nc_out(machine, NC_PORT_CONTROL, control | POWER_OFF);
    nc_out(machine, NC_PORT_CONTROL, control);
    if (needs_reset)
        nc_out(machine, NC_PORT_UART_CONTROL, UPD71051_MODE_8N1);
    nc_out(machine, NC_PORT_UART_CONTROL,
           COMMAND_PAUSED | UPD71051_COMMAND_RTS | UPD71051_COMMAND_CLEAR_ERRORS);
    nc_firmware(machine)->io.serial_is_open = true;
    nc_uart_poll(machine);
}

void nc_uart_close(Machine *machine) {
    nc_out(machine, NC_PORT_CONTROL, nc_board(machine)->control | POWER_OFF);
    nc_firmware(machine)->io.serial_is_open = false;
    clear_buffer(machine);
}

static void receive(Machine *machine, uint8_t byte) {
    if (uses_xon_xoff(machine) && (byte == XON || byte == XOFF)) {
        nc_set(machine, NC_VAR_PADSEROUT_XOFF, byte == XOFF);
        return;
    }
    unsigned index = index_in(machine, NC_VAR_PADSERNEXTIN);
    nc_set(machine, NC_VAR_PADSERBUF + index, byte);
    nc_set(machine, NC_VAR_PADSERNEXTIN, (index + 1) % BUFFER_SIZE);
    nc_set(machine, NC_VAR_PADSERBUFEMPTY, false);
}

static void regulate_sender(Machine *machine) {
    bool was_paused = !(uart_of(machine)->command & UPD71051_COMMAND_RTS);
    unsigned count = buffered_count(machine);
    bool paused = was_paused ? count > RESUME_AT : count >= PAUSE_AT;
    if (paused != was_paused)
        nc_out(machine, NC_PORT_UART_CONTROL, COMMAND_PAUSED | (paused ? 0 : UPD71051_COMMAND_RTS));

    // If the transmitter is busy, its interrupt brings another chance.
    bool wants_xoff = paused && uses_xon_xoff(machine);
    bool sent_xoff = nc_get(machine, NC_VAR_PADSERIN_XOFF);
    if (wants_xoff != sent_xoff && status_has(machine, UPD71051_STATUS_TX_READY)) {
        nc_out(machine, NC_PORT_UART_DATA, wants_xoff ? XOFF : XON);
        nc_set(machine, NC_VAR_PADSERIN_XOFF, wants_xoff);
    }
}

void nc_uart_poll(Machine *machine) {
    // A program that is setting a mode of its own would have a command taken for that mode.
    if (!nc_uart_has_power(machine) || !(uart_of(machine)->command & UPD71051_COMMAND_RX_ENABLE))
        return;
    if (buffered_count(machine) < BUFFER_SIZE && status_has(machine, UPD71051_STATUS_RX_READY))
        receive(machine, nc_in(machine, NC_PORT_UART_DATA));
    regulate_sender(machine);
}

bool nc_uart_has_input(const Machine *machine) {
    return !nc_get(machine, NC_VAR_PADSERBUFEMPTY);
}

uint8_t nc_uart_take(Machine *machine) {
    unsigned index = index_in(machine, NC_VAR_PADSERNEXTOUT);
    uint8_t byte = nc_get(machine, NC_VAR_PADSERBUF + index);
    index = (index + 1) % BUFFER_SIZE;
    nc_set(machine, NC_VAR_PADSERNEXTOUT, index);
    nc_set(machine, NC_VAR_PADSERBUFEMPTY, index == index_in(machine, NC_VAR_PADSERNEXTIN));
    nc_uart_poll(machine);
    return byte;
}

bool nc_uart_can_send(Machine *machine) {
    return !(uses_xon_xoff(machine) && nc_get(machine, NC_VAR_PADSEROUT_XOFF)) &&
           status_has(machine, UPD71051_STATUS_TX_READY);
}
