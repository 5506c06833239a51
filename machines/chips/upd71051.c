#include "machines/chips/upd71051.h"

#include <string.h>

enum {
    MODE_DIVISOR = 0x03, // 0 selects synchronous mode.
    MODE_LENGTH = 0x0C,
    MODE_LENGTH_SHIFT = 2,
    MODE_PARITY = 0x10,
    MODE_EVEN = 0x20,
    MODE_STOP_SHIFT = 6,
    MODE_SINGLE_SYNC = 0x80,
};

enum { SHORTEST_CHARACTER = 5, USUAL_DIVISOR = 16, INITIAL_BAUD = 9600 };

static bool is_asynchronous(const Upd71051 *uart) {
    return uart->mode & MODE_DIVISOR;
}

static unsigned divisor(const Upd71051 *uart) {
    static const uint8_t divisors[] = {1, 1, 16, 64};
    return divisors[uart->mode & MODE_DIVISOR];
}

static unsigned data_bits(const Upd71051 *uart) {
    return SHORTEST_CHARACTER + ((uart->mode & MODE_LENGTH) >> MODE_LENGTH_SHIFT);
}

static unsigned stop_half_bits(const Upd71051 *uart) {
    return MAX(uart->mode >> MODE_STOP_SHIFT, 1) + 1;
}

// Rounds up, so that nothing takes no time.
static uint64_t half_bits_time(const Upd71051 *uart, unsigned half_bits) {
    uint64_t pulses_in_two_seconds = (uint64_t)uart->baud * USUAL_DIVISOR * 2;
    return ((uint64_t)uart->hz * divisor(uart) * half_bits + pulses_in_two_seconds - 1) /
           pulses_in_two_seconds;
}

uint64_t upd71051_character_time(const Upd71051 *uart) {
    unsigned bits = 1 + data_bits(uart) + ((uart->mode & MODE_PARITY) != 0);
    return half_bits_time(uart, 2 * bits + stop_half_bits(uart));
}

static void start_character(const Upd71051 *uart, Upd71051Stage *shifter, uint64_t start,
                            uint8_t byte) {
    shifter->due = start + upd71051_character_time(uart);
    shifter->byte = byte & ((1U << data_bits(uart)) - 1);
    shifter->full = true;
}

static bool may_transmit(const Upd71051 *uart) {
    return uart->cts && (uart->command & UPD71051_COMMAND_TX_ENABLE) && is_asynchronous(uart);
}

// A character that has been cleared to go is sent even if the transmitter is then turned off. It
// waits a bit's time for an idle shifter, which gives TxRDY an edge for every character.
static void release_tx_buffer(Upd71051 *uart, uint64_t now) {
    if (uart->tx_buffer.full && uart->tx_buffer.due == UINT64_MAX && may_transmit(uart))
        uart->tx_buffer.due =
            uart->tx_shifter.full ? uart->tx_shifter.due : now + half_bits_time(uart, 2);
}

static uint64_t due(const Upd71051Stage *stage) {
    return stage->full ? stage->due : UINT64_MAX;
}

// Empties the stage if its character is due.
static bool finish(Upd71051Stage *stage, uint64_t now) {
    if (due(stage) == UINT64_MAX || stage->due > now)
        return false;
    stage->full = false;
    return true;
}

static void finish_sending(Upd71051 *uart, uint64_t now) {
    // A break holds the line low, so the character is not seen.
    if (finish(&uart->tx_shifter, now) && !(uart->command & UPD71051_COMMAND_BREAK) &&
        uart->sent_count < sizeof uart->sent)
        uart->sent[uart->sent_count++] = uart->tx_shifter.byte;
}

void upd71051_advance(Upd71051 *uart, uint64_t now) {
    finish_sending(uart, now);
    if (finish(&uart->tx_buffer, now)) {
        start_character(uart, &uart->tx_shifter, uart->tx_buffer.due, uart->tx_buffer.byte);
        finish_sending(uart, now);
    }
    if (finish(&uart->rx_shifter, now)) {
        uart->overrun |= uart->rx_full;
        uart->rx_buffer = uart->rx_shifter.byte;
        uart->rx_full = true;
    }
}

uint64_t upd71051_deadline(const Upd71051 *uart) {
    uint64_t transmitter = MIN(due(&uart->tx_buffer), due(&uart->tx_shifter));
    return MIN(transmitter, due(&uart->rx_shifter));
}

void upd71051_init(Upd71051 *uart, uint32_t hz) {
    memset(uart, 0, sizeof *uart);
    uart->hz = hz;
    uart->baud = INITIAL_BAUD;
    uart->cts = uart->dsr = true;
}

void upd71051_reset(Upd71051 *uart, uint64_t now) {
    upd71051_advance(uart, now);
    uart->tx_buffer.full = uart->tx_shifter.full = uart->rx_shifter.full = false;
    uart->has_mode = uart->rx_full = uart->overrun = false;
    uart->mode = uart->command = uart->sync_bytes_left = 0;
}

void upd71051_set_baud(Upd71051 *uart, uint64_t now, uint32_t baud) {
    upd71051_advance(uart, now);
    uart->baud = MAX(baud, 1);
}

void upd71051_set_lines(Upd71051 *uart, uint64_t now, bool cts, bool dsr) {
    upd71051_advance(uart, now);
    uart->cts = cts;
    uart->dsr = dsr;
    release_tx_buffer(uart, now);
}

uint8_t upd71051_read_data(Upd71051 *uart, uint64_t now) {
    upd71051_advance(uart, now);
    uart->rx_full = false;
    return uart->rx_buffer;
}

uint8_t upd71051_read_status(Upd71051 *uart, uint64_t now) {
    upd71051_advance(uart, now);
    bool tx_empty = !uart->tx_buffer.full && !uart->tx_shifter.full;
    return (uart->tx_buffer.full ? 0 : UPD71051_STATUS_TX_READY) |
           (uart->rx_full ? UPD71051_STATUS_RX_READY : 0) |
           (tx_empty ? UPD71051_STATUS_TX_EMPTY : 0) |
           (uart->overrun ? UPD71051_STATUS_OVERRUN : 0) | (uart->dsr ? UPD71051_STATUS_DSR : 0);
}

void upd71051_write_data(Upd71051 *uart, uint64_t now, uint8_t byte) {
    upd71051_advance(uart, now);
    if (!uart->tx_buffer.full)
        uart->tx_buffer.due = UINT64_MAX;
    uart->tx_buffer.full = true;
    uart->tx_buffer.byte = byte;
    release_tx_buffer(uart, now);
}

void upd71051_write_control(Upd71051 *uart, uint64_t now, uint8_t value) {
    upd71051_advance(uart, now);
    if (!uart->has_mode) {
        uart->has_mode = true;
        uart->mode = value;
        if (!is_asynchronous(uart))
            uart->sync_bytes_left = value & MODE_SINGLE_SYNC ? 1 : 2;
    } else if (uart->sync_bytes_left) {
        uart->sync_bytes_left--;
    } else if (value & UPD71051_COMMAND_RESET) {
        upd71051_reset(uart, now);
    } else {
        uart->command = value;
        if (value & UPD71051_COMMAND_CLEAR_ERRORS)
            uart->overrun = false;
        if (!(value & UPD71051_COMMAND_RX_ENABLE))
            uart->rx_shifter.full = false;
        release_tx_buffer(uart, now);
    }
}

bool upd71051_take_sent(Upd71051 *uart, uint8_t *byte) {
    if (uart->sent_count == 0)
        return false;
    *byte = uart->sent[0];
    uart->sent[0] = uart->sent[1];
    uart->sent[1] = 0;
    uart->sent_count--;
    return true;
}

bool upd71051_can_receive(const Upd71051 *uart) {
    return (uart->command & UPD71051_COMMAND_RX_ENABLE) && is_asynchronous(uart) &&
           !uart->rx_shifter.full;
}

void upd71051_receive(Upd71051 *uart, uint64_t now, uint8_t byte) {
    upd71051_advance(uart, now);
    if (upd71051_can_receive(uart))
        start_character(uart, &uart->rx_shifter, now, byte);
}

bool upd71051_rx_ready(const Upd71051 *uart) {
    return uart->rx_full && (uart->command & UPD71051_COMMAND_RX_ENABLE);
}

bool upd71051_tx_ready(const Upd71051 *uart) {
    return !uart->tx_buffer.full && may_transmit(uart);
}

static void report_format(const Upd71051 *uart, DeviceReport *report) {
    if (!is_asynchronous(uart)) {
        report_field(report, "format", uart->has_mode ? "synchronous" : "waiting for a mode");
        return;
    }
    const char *parity = uart->mode & MODE_EVEN ? "E" : "O";
    report_field(report, "format", "%g baud, %u%s%g",
                 (double)uart->baud * USUAL_DIVISOR / divisor(uart), data_bits(uart),
                 uart->mode & MODE_PARITY ? parity : "N", stop_half_bits(uart) / 2.0);
}

void upd71051_report(const Upd71051 *uart, uint64_t now, DeviceReport *report) {
    Upd71051 copy = *uart;
    uint8_t status = upd71051_read_status(&copy, now);
    report_format(&copy, report);
    report_field(report, "command", "0x%02x", copy.command);
    report_field(report, "status", "0x%02x", status);
    report_field(report, "transmitter", "%s, %s",
                 copy.command & UPD71051_COMMAND_TX_ENABLE ? "on" : "off",
                 status & UPD71051_STATUS_TX_EMPTY ? "empty" : "busy");
    report_field(report, "receiver", "%s, %s 0x%02x%s",
                 copy.command & UPD71051_COMMAND_RX_ENABLE ? "on" : "off",
                 copy.rx_full ? "holding" : "last read", copy.rx_buffer,
                 copy.overrun ? ", overrun" : "");
    report_field(report, "lines", "RTS %d, DTR %d, CTS %d, DSR %d",
                 (copy.command & UPD71051_COMMAND_RTS) != 0,
                 (copy.command & UPD71051_COMMAND_DTR) != 0, copy.cts, copy.dsr);
}
