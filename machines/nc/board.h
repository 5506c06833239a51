// The Amstrad Notepad's board: its state, and what the built-in firmware may ask of it.
//
// Firmware drives the ports as a program does, with nc_out and nc_in, and may read any field here.
#pragma once

#include "machines/chips/mc146818.h"
#include "machines/chips/tc8521.h"
#include "machines/chips/upd71051.h"
#include "machines/cpu/z80.h"
#include "machines/machine.h"
#include "machines/nc/firmware/firmware.h"
#include "machines/nc/floppy.h"
#include "machines/nc/model.h"

enum {
    NC_HZ = 4606000,
    NC_TICK = NC_HZ / 100, // T-states from one keyboard scan to the next.

    NC_PAGE_SIZE = 0x4000,
    NC_SLOTS = 4, // The CPU sees four pages at once.

    // MMU values, which are also bank numbers: add the page's number.
    NC_ROM = 0x00,
    NC_RAM = 0x40,
    NC_CARD = 0x80,
    NC_BANK_LIMIT = 0xC0,

    NC_FLOATING = 0xFF, // What a read gives where nothing drives the bus.

    NC_SCREEN_WIDTH = 480,
    NC_SCREEN_STRIDE = 64, // Bytes from one line of pixels to the next. Bit 7 is leftmost.

    NC_CARD_BASE = 0xC000,  // Where Function-X maps the card's first page.
    NC_CARD_ENTRY = 0xC210, // And where it calls.
};

typedef enum NcPort {
    NC_PORT_DISPLAY = 0x00,
    NC_PORT_MMU = 0x10, // One for each slot.
    NC_PORT_CARD_WAIT = 0x20,
    NC_PORT_CONTROL = 0x30,
    NC_PORT_PRINTER = 0x40,
    NC_PORT_SOUND = 0x50, // Channel A low and high, then channel B.
    NC_PORT_INTERRUPT_MASK = 0x60,
    NC_PORT_POWER = 0x70,
    NC_PORT_PRINTER_STATUS = 0x80,   // NC200 only.
    NC_PORT_INTERRUPT_STATUS = 0x90, // A latch that is set reads 0; writing 0 clears it.
    NC_PORT_STATUS = 0xA0,
    NC_PORT_KEYS = 0xB0, // One for each row. The last clears the NC100's key-scan latch.
    NC_PORT_UART_DATA = 0xC0,
    NC_PORT_UART_CONTROL = 0xC1,
    NC_PORT_RTC = 0xD0,
} NcPort;

// The bits of NC_PORT_CONTROL, NC_PORT_POWER and a sound channel's high byte.
enum {
    NC_CONTROL_BAUD = 0x07, // 150 shifted left by this.
    NC_CONTROL_UART_OFF = 1 << 3,
    NC_CONTROL_LINE_DRIVER_OFF = 1 << 4,
    NC_CONTROL_STROBE = 1 << 6, // Prints when it falls.
    NC_CONTROL_CARD_COMMON = 1 << 7,
    NC_POWER_ON = 1 << 0,
    NC_POWER_BACKLIGHT_OFF = 1 << 2,
    NC_SOUND_OFF = 1 << 7,
};

// The bits of the NC100's NC_PORT_STATUS, and of NcBoard.status in either model.
enum {
    NC_STATUS_PRINTER_ACK = 1 << 0,
    NC_STATUS_PRINTER_BUSY = 1 << 1,
    NC_STATUS_LITHIUM_LOW = 1 << 2,
    NC_STATUS_ALKALINE_LOW = 1 << 3,
    NC_STATUS_CARD_BATTERY_GOOD = 1 << 4,
    NC_STATUS_VOLTAGE_GOOD = 1 << 5,
    NC_STATUS_CARD_PROTECTED = 1 << 6,
    NC_STATUS_NO_CARD = 1 << 7,
    NC_STATUS_DISK_POWER_LOW = 1 << 8, // These two are for the NC200 only.
    NC_STATUS_DISK_PROTECTED = 1 << 9,
};

typedef struct NcKeyboard {
    uint8_t held[NC_KEY_ROWS];      // By KEY_DOWN.
    uint8_t tapped[NC_KEY_ROWS];    // By the tap in progress.
    uint8_t modifiers[NC_KEY_ROWS]; // For the last stroke.
    KeyStroke stroke;
    uint8_t scans_left; // Until that stroke is over.
    uint8_t scans_seen; // How long the program has been reading the matrix.
    bool was_read;      // Since the last tick.
    bool paused; // Firmware sets this at each scan while its buffer is full, and typing waits.
} NcKeyboard;

typedef struct NcSerial {
    Upd71051 uart;
    bool rx_ready, tx_ready; // The pins as last seen: the latches are set by their rising edges.
    bool uses_rts;           // The program has raised RTS, so lowering it asks the sender to wait.
} NcSerial;

// Where the program went: `size` bytes from `file_offset` in the file are at `offset` in the card.
typedef struct NcImage {
    uint32_t file_offset;
    uint32_t offset;
    uint32_t size;
    uint16_t entry;
    bool load_at; // `offset` is a CPU address instead, in the map that programs are entered with.
} NcImage;

typedef struct NcBoard {
    Z80 z80;
    uint8_t model; // An NcModelId.
    bool builtin_firmware;
    bool powered;
    bool backlight;
    uint8_t file_region; // Which of the machine's regions holds the built-in firmware's files.

    // The values last written to the ports.
    uint8_t display;
    uint8_t mmu[NC_SLOTS];
    uint8_t card_wait;
    uint8_t control;
    uint8_t printer_data;
    uint8_t sound[4];
    uint8_t interrupt_mask;

    uint8_t interrupt_latches; // 1 is pending.
    uint16_t status;           // As the controls have set it.
    uint64_t next_tick;

    NcKeyboard keyboard;
    NcSerial serial;
    Tc8521 rtc; // Each model uses one of these two.
    Mc146818 rtc200;
    NcFloppy floppy;
    NcImage image;
    NcFirmware firmware;
} NcBoard;

static inline NcBoard *nc_board(const Machine *machine) {
    return machine->board;
}

static inline const NcModel *nc_model(const Machine *machine) {
    return &nc_models[nc_board(machine)->model];
}

static inline bool nc_is_200(const Machine *machine) {
    return nc_board(machine)->model == NC_MODEL_200;
}

extern const MachineType nc100_type, nc200_type;

// Sets an interrupt's latch.
static inline void nc_raise(Machine *machine, NcInterrupt source) {
    nc_board(machine)->interrupt_latches |= nc_model(machine)->interrupt_bits[source];
}

// Ports, with all their side effects. Port breakpoints do not see these; bus_in and bus_out are
// the same accesses as the program's own.
uint8_t nc_in(Machine *machine, uint16_t port);
void nc_out(Machine *machine, uint16_t port, uint8_t value);

// The model's clock chip. It holds a real date only if the program has left one there, and years
// from 1990 to 2089. Setting it starts a new second.
DateTime nc_clock_date(const Machine *machine);
void nc_clock_set_date(Machine *machine, const DateTime *date);

// Physical memory, each kind in one piece.
uint8_t *nc_rom(const Machine *machine);
uint8_t *nc_ram(const Machine *machine);

// The page that an MMU value selects, or NULL if there is none.
uint8_t *nc_page(const Machine *machine, uint8_t mmu_value);

// The bytes that the LCD shows now.
uint8_t *nc_frame_buffer(const Machine *machine);

// The keyboard. A key is an NcKey or an unshifted character; nc_model(machine)->matrix gives the
// key at a row and a bit.

typedef struct NcKeyPosition {
    uint8_t row;
    uint8_t mask;
    bool shifted; // The character needs Shift as well.
} NcKeyPosition;

// Finds an NcKey or any Latin-1 character that the keyboard can type.
bool nc_key_find(const NcModel *model, uint16_t key, NcKeyPosition *position);

// The Latin-1 character that a character key types with Shift.
uint8_t nc_key_shifted(uint8_t character);

// True while a stroke has left the machine's queue and is still on its way through the matrix.
bool nc_keyboard_busy(const Machine *machine);
