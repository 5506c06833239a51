// The Notepad's built-in firmware, as the board calls it. Only the symbols apply to a user's ROM.
//
// State that has a documented system variable lives there, in RAM. The rest is here.
#pragma once

#include "machines/nc/firmware/clock.h"
#include "machines/nc/firmware/disk.h"
#include "machines/nc/firmware/files.h"
#include "machines/nc/firmware/guards.h"
#include "machines/nc/firmware/heap.h"
#include "machines/nc/firmware/io.h"
#include "machines/nc/firmware/page_mode.h"
#include "machines/nc/firmware/power.h"

typedef struct NcTextCursor {
    bool enabled;
    bool drawn; // The cell below is inverted now.
    uint8_t row, column;
} NcTextCursor;

// The editbuf or readbuf call in progress. Its text is in the caller's buffer.
typedef struct NcEditor {
    uint16_t buffer;
    uint8_t capacity, length, caret;
    uint8_t flags;
    uint8_t painted;    // The most cells that the field has covered.
    int16_t first_cell; // Counted along the window's rows; negative once it has scrolled off.
    bool cursor_was_enabled;
} NcEditor;

// How long the program has been asking for a key without getting one.
typedef struct NcKeyWatch {
    bool asking;
    uint64_t since, latest;
} NcKeyWatch;

typedef struct NcFirmware {
    NcTextCursor cursor;
    NcEditor editor;
    NcKeyWatch key_watch;
    NcGuards guards;
    NcFiles files;
    NcHeap heap;
    NcClock clock;
    NcPageMode page_mode;
    NcPower power;
    NcIo io;
    NcDiskService disk;
    NcDiskProgram disk_program;
    uint8_t yellow_high; // The system variable holds only the token's low byte.
    bool escape_seen;    // testescape is waiting for its second key.
} NcFirmware;

// Fills the ROM pages, which start as FF bytes. It is called once. After a reset or at power-on the
// CPU starts at 0000 with ROM page 0 in every slot, so the code there decides what happens next.
void nc_firmware_install(Machine *machine);

// Starts cold, at once, on a board that has just been reset, and enters the program at `entry` as
// Function-X or BASIC's CALL does: pages 40, 41, 42 and 80 mapped, and a return address pushed.
// Bytes given with --load-at are copied in after this returns. With no program it is not called.
void nc_firmware_boot(Machine *machine, uint16_t entry);

// The same for the program on the NC200's floppy.
void nc_firmware_boot_disk(Machine *machine);

// TRAP_OPCODE has run at `address`, which may well be the program's own LD B,B.
void nc_firmware_trap(Machine *machine, uint16_t address);

// True while the interrupt handler at 0038 is mapped, and as the firmware left it.
bool nc_firmware_has_interrupt(const Machine *machine);

// Gives the groups of routines their share of each 10 ms interrupt.
void nc_firmware_tick(Machine *machine);

// A routine of the jump table has just returned to its caller.
void nc_firmware_after_call(Machine *machine);

// As in MachineType. They do nothing under a user's ROM.
void nc_firmware_mark_guards(Machine *machine);
void nc_firmware_check_access(Machine *machine, Access access, uint16_t address, uint8_t value);
bool nc_firmware_save(const Machine *machine, const Saver *saver, Error *error);

void nc_firmware_symbols(const Machine *machine, FirmwareSymbolVisitor *visit, void *context);
bool nc_firmware_describe_call(const Machine *machine, Address address, FirmwareCall *call);
