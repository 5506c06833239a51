// The Notepad's floppy disk, and the NC200's controller and drive.
//
// The disk is a copy of the user's image, in the machine's state. The NC100 has only the disk,
// which its firmware reaches as it would an external drive. The board keeps an NcFloppy as
// `floppy`.
#pragma once

#include "machines/chips/upd765.h"
#include "machines/machine.h"

enum {
    NC_PORT_FLOPPY_STATUS = 0xE0,
    NC_PORT_FLOPPY_DATA = 0xE1,
};

typedef struct NcFloppy {
    Upd765 controller;
    uint8_t region;                 // The disk's place in the machine's regions, or 0 with no disk.
    bool terminal_count, interrupt; // The lines as last seen: their rising edges count.
} NcFloppy;

// Copies in the configuration's disk, if there is one. Refuses any but a 720K image.
bool nc_floppy_create(Machine *machine, Error *error);

// The disk's UPD765_DISK_SIZE bytes, or NULL with no disk.
uint8_t *nc_floppy_disk(const Machine *machine);

// The same, for a file system to read. False with no disk.
bool nc_floppy_view(const Machine *machine, Disk *disk);

bool nc_floppy_save(const Machine *machine, const Saver *saver, Error *error);

// The rest is for the NC200 alone.

void nc_floppy_reset(Machine *machine);

// Only the lowest bit of the port matters.
uint8_t nc_floppy_in(Machine *machine, uint16_t port);
void nc_floppy_out(Machine *machine, uint16_t port, uint8_t value);

// To be called when the board's `card_wait` or `control` has changed: they hold the terminal count
// and motor lines.
void nc_floppy_update_lines(Machine *machine);

// Drives the motor line as firmware does.
void nc_floppy_set_motor(Machine *machine, bool on);

// Brings the controller up to the clock and raises its interrupt. Returns the next deadline.
uint64_t nc_floppy_service(Machine *machine);

void nc_floppy_report(const Machine *machine, DeviceReport *report);
