// The Z80 Project Mark 2's board: its state, and what the built-in firmware may ask of it.
//
// Firmware drives the ports as a program does, with mark2_in and mark2_out, and may read any field
// here. It reaches memory through the bus (bus_read, bus_write, bus_peek), all of which is RAM. On
// the 2011 board it starts with banks 0 to 3 paged in, so both revisions look alike to it.
#pragma once

#include "machines/chips/bq4845.h"
#include "machines/chips/im6402.h"
#include "machines/cpu/z80.h"
#include "machines/machine.h"
#include "machines/mark2/devices/gpu.h"
#include "machines/mark2/devices/keyboard.h"
#include "machines/mark2/firmware/firmware.h"
#include "machines/mark2/storage/vinculum.h"
#include "machines/mark2/supervisor/debug_port.h"
#include "machines/mark2/supervisor/supervisor.h"

enum {
    MARK2_BIOS_SIZE = SUPERVISOR_FLASH_SIZE,
    // The 2010 PIC copies this much of its image to 0000, and the rest to MARK2_BIOS_BODY.
    MARK2_BIOS_VECTORS = 0x0100,
    MARK2_BIOS_BODY = 0x8000,

    MARK2_BANK_SIZE = 0x4000,
    MARK2_WINDOWS = 4,
    MARK2_BANK_LIMIT = 256,

    MARK2_KERNEL_BASE = 0x0000,  // Where a .z8b runs.
    MARK2_PROGRAM_BASE = 0x8000, // Where a .z8p runs, over the 2010 BIOS.
    MARK2_BODY_LIMIT = 0x8000,   // No more of either is loaded.
    MARK2_FILE_VERSION = 0x02,
    MARK2_MIN_HEADER = 3,
};

typedef enum Mark2Port {
    MARK2_PORT_UART_DATA = 0x00,
    MARK2_PORT_UART_STATUS = 0x01,
    MARK2_PORT_LEDS = 0x01,
    MARK2_PORT_PIC = 0x02,
    MARK2_PORT_KEYBOARD = 0x03,
    MARK2_PORT_GPU_COMMAND = 0x04,
    MARK2_PORT_GPU_DATA = 0x05,
    MARK2_PORT_INTERRUPTS = 0x06, // PIF when read and PIE when written. 0 is requesting or enabled.
    MARK2_PORT_USB = 0x07,
    MARK2_PORT_STATUS = 0x08,
    MARK2_PORT_RTC = 0x10,  // Sixteen registers.
    MARK2_PORT_BANK = 0x20, // One for each window, on the 2011 board.
    MARK2_PORT_PAGING = 0x24,
} Mark2Port;

enum { MARK2_LEDS_RESET_UART = 1 << 7, MARK2_PAGING_ON = 1 << 0 };

// The bits of MARK2_PORT_STATUS, each of which reads 0 when it is true.
enum {
    MARK2_STATUS_PIC_TAKES = 1 << 0,
    MARK2_STATUS_PIC_HAS_BYTE = 1 << 1,
    MARK2_STATUS_CARD_READY = 1 << 2,
    MARK2_STATUS_KEYS_READY = 1 << 3,
    MARK2_STATUS_KEYBOARD_SEEN = 1 << 4,
    MARK2_STATUS_GPU_READY = 1 << 5,
    MARK2_STATUS_USB_TAKES = 1 << 6,
    MARK2_STATUS_USB_HAS_BYTE = 1 << 7,
};

// The bits of MARK2_PORT_INTERRUPTS.
enum {
    MARK2_INTERRUPT_RTC = 1 << 0,
    MARK2_INTERRUPT_KEYBOARD = 1 << 1,
    MARK2_INTERRUPT_UART = 1 << 2,
    MARK2_INTERRUPT_GPU = 1 << 3,
    MARK2_INTERRUPT_PIC = 1 << 4,
    MARK2_INTERRUPT_USB = 1 << 5,
};

typedef enum Mark2ProgramKind {
    MARK2_PROGRAM_NONE,
    MARK2_PROGRAM_KERNEL,      // A .z8b, which is jumped to as the BIOS does.
    MARK2_PROGRAM_APPLICATION, // A .z8p, which is called.
    MARK2_PROGRAM_RAW,         // Bytes with an origin of their own, which are called.
} Mark2ProgramKind;

// The program's body: `size` bytes from `file_offset` in the file belong at `address`.
typedef struct Mark2Program {
    uint8_t kind; // A Mark2ProgramKind.
    uint16_t address;
    uint16_t entry;
    uint32_t file_offset;
    uint32_t size;
} Mark2Program;

typedef struct Mark2Board {
    Z80 z80;
    bool banked; // The 2011 revision.
    bool builtin_firmware;
    uint16_t bank_count;

    // The values last written to the ports.
    uint8_t leds;
    uint8_t pie;
    uint8_t windows[MARK2_WINDOWS];
    bool paging;

    bool reset_wanted;
    bool keyboard_unplugged;
    bool gpu_stalled;
    uint64_t typing_starts; // Strokes wait in the machine's queue until this clock.

    Im6402 uart;
    Bq4845 rtc;
    Gpu gpu;
    Keyboard keyboard;
    Supervisor pic;
    DebugPort debug_port;
    Vinculum usb;
    Mark2Program program;
    Mark2Firmware firmware;
} Mark2Board;

static inline Mark2Board *mark2_board(const Machine *machine) {
    return machine->board;
}

extern const MachineType mark2_type;

// Ports, with all their side effects. Port breakpoints do not see these; bus_in and bus_out are
// the same accesses as the program's own.
uint8_t mark2_in(Machine *machine, uint16_t port);
void mark2_out(Machine *machine, uint16_t port, uint8_t value);

// Copies the program's body to RAM, as it is mapped now. Firmware may use it again after a reset.
void mark2_program_load(Machine *machine);

// The card in the SD slot: the user's image, or one made to hold a kernel for the user's BIOS.
// False if the slot is empty. The USB stick is `machine->config.files`.
bool mark2_disk(const Machine *machine, Disk *disk);

// True while a stroke has left the machine's queue and the program has not read all of it.
bool mark2_keyboard_busy(const Machine *machine);
