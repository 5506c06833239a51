// The NEC uPD71051 serial port, a CMOS Intel 8251.
//
// Modelled: the mode, sync and command sequence, status, one byte of buffering each way, overrun,
// CTS, and the time that a character takes. Not modelled: single bits, so there are no parity or
// framing errors and no received breaks; synchronous mode is set up but moves no data.
//
// `now` is in T-states and never goes back. Every function that takes it first brings the chip up
// to that time, and how often that happens makes no difference. After any of them, the board
// drains upd71051_take_sent and looks again at the ready lines and the deadline.
#pragma once

#include "machines/report.h"

enum {
    UPD71051_STATUS_TX_READY = 0x01,
    UPD71051_STATUS_RX_READY = 0x02,
    UPD71051_STATUS_TX_EMPTY = 0x04,
    UPD71051_STATUS_OVERRUN = 0x10,
    UPD71051_STATUS_DSR = 0x80,
};

enum {
    UPD71051_COMMAND_TX_ENABLE = 0x01,
    UPD71051_COMMAND_DTR = 0x02,
    UPD71051_COMMAND_RX_ENABLE = 0x04,
    UPD71051_COMMAND_BREAK = 0x08,
    UPD71051_COMMAND_CLEAR_ERRORS = 0x10,
    UPD71051_COMMAND_RTS = 0x20,
    UPD71051_COMMAND_RESET = 0x40,
};

enum { UPD71051_MODE_8N1 = 0x4E }; // With the clock divided by 16.

// A character on its way, and the time at which it gets there.
typedef struct Upd71051Stage {
    uint64_t due;
    uint8_t byte;
    bool full;
} Upd71051Stage;

typedef struct Upd71051 {
    Upd71051Stage tx_buffer, tx_shifter, rx_shifter;
    uint32_t hz, baud;
    uint8_t mode, command;
    uint8_t sync_bytes_left;
    bool has_mode;
    bool cts, dsr;
    bool rx_full, overrun;
    uint8_t rx_buffer;
    uint8_t sent[2]; // No more can finish between two writes.
    uint8_t sent_count;
} Upd71051;

// `hz` is T-states a second. The chip starts reset, at 9600 baud, with CTS and DSR asserted.
void upd71051_init(Upd71051 *uart, uint32_t hz);
// The reset pin. The baud rate and the input lines stay as they are.
void upd71051_reset(Upd71051 *uart, uint64_t now);
// The rate, above 0, that the clock pins give when the mode divides them by 16.
void upd71051_set_baud(Upd71051 *uart, uint64_t now, uint32_t baud);
void upd71051_set_lines(Upd71051 *uart, uint64_t now, bool cts, bool dsr);

void upd71051_advance(Upd71051 *uart, uint64_t now);
// When the chip next changes by itself, or UINT64_MAX.
uint64_t upd71051_deadline(const Upd71051 *uart);

uint8_t upd71051_read_data(Upd71051 *uart, uint64_t now);
uint8_t upd71051_read_status(Upd71051 *uart, uint64_t now);
void upd71051_write_data(Upd71051 *uart, uint64_t now, uint8_t byte);
void upd71051_write_control(Upd71051 *uart, uint64_t now, uint8_t value);

// Takes the oldest character that has left the transmitter.
bool upd71051_take_sent(Upd71051 *uart, uint8_t *byte);
// True if the receiver is on and no character is coming in. A sender that must never overrun also
// waits for upd71051_rx_ready to be false.
bool upd71051_can_receive(const Upd71051 *uart);
// Starts a character, which arrives one character time later. It is lost unless the chip can
// receive.
void upd71051_receive(Upd71051 *uart, uint64_t now, uint8_t byte);

// The RxRDY and TxRDY pins. Unlike its status bit, TxRDY also needs CTS and the transmitter on.
bool upd71051_rx_ready(const Upd71051 *uart);
bool upd71051_tx_ready(const Upd71051 *uart);

// T-states for one character, with its start, parity and stop bits.
uint64_t upd71051_character_time(const Upd71051 *uart);
void upd71051_report(const Upd71051 *uart, uint64_t now, DeviceReport *report);
