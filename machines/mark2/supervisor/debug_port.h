// The supervisor PIC's serial debug protocol, through which a host reads and writes memory and
// ports, holds the Z80 and updates the BIOS. All zeroes is an idle port.
//
// A request is carried out and answered on its last byte. As on the real PIC, there is no timeout
// and no way to resynchronise. The line is perfect, so the PIC's bare NAK never occurs.
#pragma once

#include "machines/report.h"

enum { DEBUG_PORT_MAX_PACKET = 258 };

typedef enum DebugAction {
    DEBUG_HOLD_RESET = 1, // Stop the Z80. When it is next released it starts at 0000.
    DEBUG_HOLD_BUS,       // Stop the Z80 where it is.
    DEBUG_RELEASE,        // Let it run, without copying the BIOS again.
    DEBUG_SYSTEM_RESET,   // Comes after the reply has been sent.
} DebugAction;

// What the board does for the PIC.
typedef struct DebugPortBoard {
    uint8_t (*read_memory)(void *context, uint16_t address);
    void (*write_memory)(void *context, uint16_t address, uint8_t value);
    uint8_t (*in)(void *context, uint16_t port);
    void (*out)(void *context, uint16_t port, uint8_t value);
    void (*act)(void *context, DebugAction action);
    void (*send)(void *context, uint8_t byte); // To the host.
    void *context;
    uint8_t *flash; // The Supervisor's.
} DebugPortBoard;

typedef struct DebugPort {
    uint8_t packet[DEBUG_PORT_MAX_PACKET];
    uint16_t size;
    uint32_t requests, errors;
} DebugPort;

void debug_port_receive(DebugPort *port, const DebugPortBoard *board, uint8_t byte);

void debug_port_report(const DebugPort *port, DeviceReport *report);
